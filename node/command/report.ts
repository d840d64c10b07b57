import { basename } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { createFeature, type Feature, type Frame, Pipeline } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { invalidOption } from "../../src/options/parse.js";
import { PipelineBlueprint } from "../../src/steps/pipeline/blueprint.js";
import { Selection } from "../../src/steps/pipeline/selection.js";
import { parseIso } from "../../src/time/instant.js";
import { openSink } from "../disk/sink.js";
import { STANDARD_STREAM } from "../disk/source.js";
import { counted, fileError, withCommas } from "../faults.js";
import { toHtml } from "../report/html.js";
import { type Layout, Summary } from "../report/summary.js";
import { type Cut, cutAtShare, cutEachGroup, readTimes } from "./cut.js";
import { Feed } from "./feed.js";
import { fitFrames } from "./fit.js";
import {
  commaList,
  DATA_ARGUMENT,
  type InputFlags,
  requireDistinct,
  THREADS_FLAG,
  type WorkerFlags,
  withInputFlags,
} from "./flags.js";
import { type LabelFlags, withLabelFlags } from "./label.js";
import { withLabelledFiles } from "./labelled-files.js";
import { groupingsOf, orderingsOf, targetsOf } from "./needs.js";
import { say } from "./output.js";
import { readFeature } from "./state-file.js";

const DEFAULT_SHARE = 0.7;

interface ReportFlags extends InputFlags, LabelFlags, WorkerFlags {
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

export function defineReport(program: Command): void {
  const command = program
    .command("report")
    .description("fit a pipeline, carry on over later rows, and show its features in one HTML page")
    .argument("<pipeline>", "a JSON file with a Pipeline's options")
    .argument(...DATA_ARGUMENT)
    .argument("[later]", "the rows after the fit; without it, <data> is cut in two")
    .option("-o, --output <file>", "the page to write; - is standard output", "report.html")
    .option("--fit-before <time>", "fit on the rows before this time, such as 2024-01-01", toTime)
    .addOption(
      new Option("--fit-share <share>", `fit on this share of the rows; by default ${DEFAULT_SHARE}`)
        .argParser(toShare)
        .conflicts("fitBefore"),
    )
    .option("--groups <a,b>", "the groups to draw over time; by default the first few", commaList)
    .option(...THREADS_FLAG)
    .action(report);
  withInputFlags(withLabelFlags(command));
}

async function report(
  pipelinePath: string,
  dataPath: string,
  laterPath: string | undefined,
  flags: ReportFlags,
): Promise<void> {
  const dataPaths = laterPath === undefined ? [dataPath] : [dataPath, laterPath];
  requireDistinct([pipelinePath, ...dataPaths], [flags.output]);
  if (laterPath !== undefined && (flags.fitBefore ?? flags.fitShare) !== undefined)
    throw invalidOption(
      "with two files the fit ends where the first does, so leave out --fit-before and --fit-share.",
    );
  const { feature } = await readFeature(pipelinePath, "definition", flags);
  if (flags.groups && groupingsOf(feature).length === 0)
    throw fileError(pipelinePath, '--groups chooses among groups, and this pipeline has no "groupBy".');

  const sink = openSink(flags.output);
  try {
    const summary = await withLabelledFiles(feature, dataPaths, flags, async (told, [first, later], own) =>
      (await summarise(toSubject(told), first, later, own)).finish(),
    );
    const data = dataPaths.map((path) => basename(path));
    await sink.write(toHtml({ pipeline: basename(pipelinePath), data, ...summary }));
    await sink.finish();
    sink.commit();
    const { columns, rows } = summary;
    const extent = `${counted(rows.fit, "fit row")} and ${withCommas(rows.later)} later`;
    const place = flags.output === STANDARD_STREAM ? "" : ` The page is ${flags.output}.`;
    say(`Reported on ${counted(columns.length, "column")}, over ${extent}.${place}`);
  } finally {
    sink.discard();
  }
}

function summarise(
  subject: Subject,
  dataPath: string,
  laterPath: string | undefined,
  flags: ReportFlags,
): Promise<Summary> {
  const { feature } = subject;
  return Feed.use(dataPath, flags, { feature, forms: undefined }, async (feed) => {
    const isFit = laterPath === undefined ? await findCut(feature, feed, flags) : undefined;
    feed.isFed = isFit;
    const summary = await summariseFit(subject, feed, flags);
    const carryOn = async (later: Feed): Promise<void> => {
      for await (const batch of later.batches()) summary.add("later", await later.transform(batch));
    };
    feed.isFed = isFit && ((position) => !isFit(position));
    if (laterPath === undefined) await carryOn(feed);
    else await Feed.use(laterPath, flags, { feature, forms: feed.forms }, carryOn);
    return summary;
  });
}

async function summariseFit(subject: Subject, feed: Feed, flags: ReportFlags): Promise<Summary> {
  let summary: Summary | undefined;
  for await (const frame of fitFrames(subject.feature, feed)) {
    if (frame.length === 0) continue;
    summary ??= new Summary(layoutOf(subject, feed, frame, flags));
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
    return { feature: new Pipeline({ steps: [given] }), selection: new Selection({}) };
  // There, `select` and `drop` choose among the held columns, and leave the input's alone.
  if (blueprint.options.keepRows) return { feature: given, selection: new Selection({}) };
  const { select, drop, ...options } = blueprint.options;
  return {
    feature: createFeature({ type: given.type, options }),
    selection: new Selection({ select, drop }),
  };
}

function layoutOf({ feature, selection }: Subject, feed: Feed, frame: Frame, flags: ReportFlags): Layout {
  const isReturned = (name: string): boolean => frame.names.includes(name);
  const time = orderingsOf(feature)
    .map((ordering) => ordering.time)
    .find(isReturned);
  const groupBy = groupingsOf(feature).find((names) => names.every(isReturned)) ?? [];
  const target = targetsOf(feature).find(isReturned);
  const kinds = new Map(feed.plans.map(({ name, form }) => [name, form.kind]));
  const holdsNumbers = (name: string): boolean =>
    (kinds.get(name) ?? "number") === "number" && frame.column(name) instanceof Float64Array;
  const names = selection
    .bind(frame.names)
    .choose(frame.names, new Set())
    .filter((name) => holdsNumbers(name) && ![time, target, ...groupBy].includes(name));
  if (names.length === 0)
    throw fileError(feed.file.name, "the pipeline returns no column of numbers to report on.");
  const outputs = new Set(feature.outputNames);
  return {
    outline: executorOf(feature).outline,
    names: names.toSorted((a, b) => Number(outputs.has(b)) - Number(outputs.has(a))),
    time: time === undefined ? undefined : { name: time, isDate: kinds.get(time) !== "number" },
    groupBy,
    target,
    wantedGroups: flags.groups,
  };
}

function toTime(text: string): number {
  const time = /^-?[\d.]+$/.test(text) ? Number(text) : parseIso(text);
  if (Number.isFinite(time)) return time;
  throw new InvalidArgumentError("Use ISO text such as 2024-01-31, or a number where the times are counts.");
}

function toShare(text: string): number {
  const share = Number(text);
  if (share > 0 && share <= 1) return share;
  throw new InvalidArgumentError("Use a number above 0 and at most 1.");
}
