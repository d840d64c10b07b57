import { createFeature, type Feature, type Frame, Pipeline } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { invalidOption } from "../../src/options/parse.js";
import { PipelineBlueprint } from "../../src/steps/pipeline/blueprint.js";
import { Selection } from "../../src/steps/pipeline/selection.js";
import { fileError } from "../faults.js";
import { Excerpt, GroupSizes } from "../report/excerpt.js";
import type { Report } from "../report/model.js";
import { type Layout, Summary } from "../report/summary.js";
import { audit, type ModelFlags, type Roles, rowsToScore, score } from "../report/verdict.js";
import { type Cut, cutAtShare, cutEachGroup, readTimes } from "./cut.js";
import { Feed } from "./feed.js";
import { fitFrames } from "./fit.js";
import type { InputFlags, WorkerFlags } from "./flags.js";
import type { LabelFlags } from "./label.js";
import { groupingsOf, needsOf, orderingsOf, targetsOf } from "./needs.js";

export const DEFAULT_SHARE = 0.7;
const SKIPPED = "Skipped with --no-checks.";
const NO_TARGET =
  'Name a "target" in the pipeline, or pass --label, to score the features against a baseline.';

export interface ReportFlags extends InputFlags, LabelFlags, WorkerFlags, ModelFlags {
  readonly checks: boolean;
  readonly output: string;
  readonly fitBefore?: number;
  readonly fitShare?: number;
  readonly groups?: readonly string[];
}

/** A pipeline that returns every column, the time and the groups among them, and the user's choice of those. */
interface Subject {
  readonly feature: Feature;
  readonly selection: Selection;
}

export function examine(
  given: Feature,
  dataPath: string,
  laterPath: string | undefined,
  flags: ReportFlags,
): Promise<Omit<Report, "pipeline" | "data">> {
  const subject = toSubject(given);
  const { feature } = subject;
  return Feed.use(dataPath, flags, { feature, forms: undefined }, async (feed) => {
    const roles = rolesIn(feature, feed);
    const groupSizes = await countGroups(feed, roles.groupBy);
    const isFit = laterPath === undefined ? await findCut(feature, feed, flags) : undefined;
    feed.isFed = isFit;
    const summary = await summariseFit(subject, feed, { groupSizes, wantedGroups: flags.groups });
    const columns = feed.plans.length + feature.outputNames.length;
    const extent = { columns, warmUp: feature.warmUpPeriod, groups: groupSizes.size };
    const excerpt = new Excerpt(rowsToScore(extent), roles, groupSizes);
    let inputRows = 0;
    const readAll = async (own: Feed): Promise<void> => {
      inputRows += own.file.rowCount;
      own.isFed = undefined;
      if (flags.checks) for await (const piece of own.pieces(usedPlans(feature, own))) excerpt.add(piece);
    };
    const resume = async (later: Feed): Promise<void> => {
      for await (const batch of later.batches()) summary.add("later", await later.transform(batch));
      await readAll(later);
    };
    feed.isFed = isFit && ((position) => !isFit(position));
    if (laterPath === undefined) await resume(feed);
    else {
      await readAll(feed);
      await Feed.use(laterPath, flags, { feature, forms: feed.forms }, resume);
    }

    // A label column that the user's pipeline drops is no leak.
    const warnings = feature.warnings
      .filter(({ code, column = "" }) => code !== "LABEL_LEAK" || subject.selection.mayKeep(column))
      .map(({ code, message }) => ({ code, message }));
    const findings = { ...summary.finish(), inputRows, warnings };
    if (!flags.checks) return { ...findings, audit: SKIPPED, score: SKIPPED };
    const rows = excerpt.rows();
    return {
      ...findings,
      audit: audit(given, rows, roles, extent),
      score: roles.target === undefined ? NO_TARGET : score(given, rows, roles, flags),
    };
  });
}

/** The time and the groups of the file's own rows. */
function rolesIn(feature: Feature, { plans }: Feed): Roles {
  const isInFile = (wanted: string): boolean => plans.some(({ name }) => name === wanted);
  return {
    time: orderingsOf(feature).find(({ time }) => isInFile(time))?.time,
    groupBy: groupingsOf(feature).find((names) => names.every(isInFile)) ?? [],
    target: targetsOf(feature).at(0),
  };
}

function usedPlans(feature: Feature, { plans }: Feed): Feed["plans"] {
  const { spellings } = needsOf(feature);
  return plans.filter(({ name, isSetAside }) => !isSetAside || spellings.includes(name));
}

async function countGroups({ file, plans }: Feed, groupBy: readonly string[]): Promise<GroupSizes> {
  if (groupBy.length === 0) return new GroupSizes([["", file.rowCount]]);
  const sizes = new GroupSizes();
  for await (const batch of file.batches(plans.filter(({ name }) => groupBy.includes(name))))
    sizes.count(batch, groupBy);
  return sizes;
}

async function summariseFit(
  subject: Subject,
  feed: Feed,
  groups: Pick<Layout, "wantedGroups" | "groupSizes">,
): Promise<Summary> {
  let summary: Summary | undefined;
  for await (const frame of fitFrames(subject.feature, feed)) {
    if (frame.length === 0) continue;
    summary ??= new Summary({ ...layoutOf(subject, feed, frame), ...groups });
    summary.add("fit", frame);
  }
  if (summary) return summary;
  throw fileError(feed.file.name, "the fit returned no rows to report on. Fit on more of them.");
}

async function findCut(
  feature: Feature,
  feed: Feed,
  { fitBefore, fitShare = DEFAULT_SHARE }: ReportFlags,
): Promise<Cut> {
  const time = orderingsOf(feature).at(0)?.time;
  if (time === undefined) {
    if (fitBefore === undefined) return cutEachGroup(feed, groupingsOf(feature).at(0) ?? [], fitShare);
    throw invalidOption('--fit-before needs a pipeline with a "time". Set that, or use --fit-share.');
  }
  const times = await readTimes(feed, time);
  if (fitBefore === undefined) return cutAtShare(times, fitShare);
  if (times.some((instant) => instant < fitBefore)) return (position) => times[position] < fitBefore;
  throw fileError(feed.file.name, "no row lies before the time of --fit-before. Give a later one.");
}

function toSubject(given: Feature): Subject {
  const { blueprint } = executorOf(given);
  if (!(blueprint instanceof PipelineBlueprint))
    return { feature: new Pipeline({ steps: [given], onWarning: "ignore" }), selection: new Selection({}) };
  const { select, drop, ...options } = blueprint.options;
  // With `keepRows`, they choose among the held columns, and leave the input's alone.
  const [own, afterwards] = options.keepRows ? [{ select, drop }, {}] : [{}, { select, drop }];
  return {
    feature: createFeature({ type: given.type, options: { ...options, ...own, onWarning: "ignore" } }),
    selection: new Selection(afterwards),
  };
}

function layoutOf(
  { feature, selection }: Subject,
  feed: Feed,
  frame: Frame,
): Omit<Layout, "wantedGroups" | "groupSizes"> {
  const isReturned = (name: string): boolean => frame.names.includes(name);
  const time = orderingsOf(feature)
    .map((ordering) => ordering.time)
    .find(isReturned);
  const groupBy = groupingsOf(feature).find((names) => names.every(isReturned)) ?? [];
  const target = targetsOf(feature).find(isReturned);
  const kinds = new Map(feed.plans.map(({ name, form }) => [name, form.kind]));
  const holdsNumbers = (name: string): boolean =>
    (kinds.get(name) ?? "number") === "number" && frame.column(name) instanceof Float64Array;
  const chosen = selection
    .bind(frame.names)
    .choose(frame.names, new Set())
    .filter((name) => ![time, target, ...groupBy].includes(name));
  const names = chosen.filter(holdsNumbers);
  if (names.length === 0)
    throw fileError(feed.file.name, "the pipeline returns no column of numbers to report on.");
  const outputs = new Set(feature.outputNames);
  return {
    outline: executorOf(feature).outline,
    names: names.toSorted((a, b) => Number(outputs.has(b)) - Number(outputs.has(a))),
    textNames: chosen.filter((name) => !holdsNumbers(name)),
    time: time === undefined ? undefined : { name: time, isDate: kinds.get(time) !== "number" },
    groupBy,
    target,
  };
}
