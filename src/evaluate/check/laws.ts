// One check for each of the six laws. Each throws LAW_BROKEN with what it found.

import { executorOf, type Feature } from "../../engine/feature.js";
import type { Outline } from "../../engine/outline.js";
import type { Blueprint } from "../../engine/step.js";
import { Frame, type Row } from "../../frame/frame.js";
import { toLabelKey } from "../../frame/labels.js";
import { indices, randomIndex } from "../../math/random.js";
import { isRecord } from "../../records.js";
import { listNames } from "../../wording.js";
import { labelLeaksOf } from "../subject.js";
import { alter, broken, disturb, joinFrames, pickFrameRows, requireSame, Trial } from "./trial.js";

const CUTS = 4;
const ADDED_GROUP = "checked group";
/** A state may vary in size, as a time window's does, but not keep pace with the rows. */
const ALLOWED_GROWTH = 1.5;
const GROWTH_ROUNDS = 3;

function noLookAhead(trial: Trial): void {
  const { later, random } = trial;
  const inputs = trial.numericInputs();
  const { whole } = trial.plainRun();
  for (let turn = 0; turn < CUTS; turn++) {
    const cut = trial.cutInLater(1 + randomIndex(random, later.length - 1));
    const early = trial.fitted().transform(later.slice(0, cut));
    const expected = whole.slice(0, early.length);
    const altered = alter(later, inputs, (cell, row) => (row < cut ? cell : disturb(cell, random)));
    requireSame(trial.fitted().transform(altered).slice(0, early.length), expected, "when later rows change");
    requireSame(early, expected, "when later rows are cut off");
  }
}

function anySplit(trial: Trial): void {
  const { whole } = trial.plainRun();
  const batched = trial.fitted();
  requireSame(
    joinFrames(trial.batches().map((batch) => batched.transform(batch))),
    whole,
    "in uneven batches",
  );

  if (!trial.blueprint.facts.comparesGroups && whole.length > 0)
    requireSame(rowByRow(trial, trial.fitted()), whole, "row by row");

  const previewed = trial.fitted();
  const inputs = trial.numericInputs();
  const pieces = trial.batches().map((batch) => {
    previewed.preview(alter(batch, inputs, (cell) => disturb(cell, trial.random)));
    const look = previewed.preview(batch);
    requireSame(look, previewed.transform(batch), "in a preview");
    return look;
  });
  requireSame(joinFrames(pieces), whole, "after previews");

  if (trial.blueprint.facts.learns) return;
  requireSame(
    trial.fresh().fit(trial.data).slice(trial.fresh().fit(trial.train).length),
    whole,
    "when fit gets all rows",
  );
}

function rowByRow({ blueprint, later }: Trial, feature: Feature): Frame {
  if (blueprint.facts.rows === "same") return Frame.from(later.toRows().map((row) => feature.update(row)));
  // One row may bring several out, and only a listener gets them all.
  const heard: Row[] = [];
  feature.onUpdate((row) => heard.push(row));
  for (const row of later.toRows()) feature.update(row);
  return Frame.from(heard);
}

function resume(trial: Trial): void {
  const { whole } = trial.plainRun();
  let feature = trial.fitted();
  const pieces = trial.batches().map((batch) => {
    feature = trial.reloaded(feature);
    return feature.transform(batch);
  });
  requireSame(joinFrames(pieces), whole, "after saving and loading");
  if (!trial.blueprint.facts.stateGrows) requireBoundedState(trial, feature);
}

/** Feeds the rows again and again with later times: first until every window is full, then as long again. */
function requireBoundedState({ data }: Trial, feature: Feature): void {
  const { clock } = executorOf(feature).outline.settings;
  const timeColumns = feature.inputs.flatMap(({ name, kind }) => (kind === "time" ? [name] : []));
  const times = timeColumns.flatMap((name) => [...data.column(name)].map((cell) => clock.read(cell, name)));
  const span =
    times.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY) -
    times.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const period = span + Math.max(1, Math.ceil(span / data.length));
  let round = 0;
  const feed = (rounds: number): number => {
    for (const last = round + rounds; round < last; ) {
      const shift = ++round * period;
      feature.transform(alter(data, timeColumns, (cell) => clock.toNumber(clock.read(cell, "time") + shift)));
    }
    return countValues(feature.toJSON().state);
  };
  let before = feed(1);
  // A window longer than the data needs more rounds to fill, so growth counts only if it never stops.
  for (let attempt = 0; attempt < GROWTH_ROUNDS; attempt++) {
    const after = feed(Math.max(3 * round, Math.ceil(feature.warmUpPeriod / data.length)));
    if (after <= ALLOWED_GROWTH * before) return;
    before = after;
  }
  throw broken(`the saved state keeps growing: it holds ${before} values after ${feature.rowsSeen()} rows`);
}

function countValues(json: unknown): number {
  if (!Array.isArray(json) && !isRecord(json)) return 1;
  return Object.values(json).reduce((total: number, part) => total + countValues(part), 0);
}

function allOrNothing(trial: Trial): void {
  const { later, train } = trial;
  const untouched = joinFrames([later]);
  const { whole } = trial.plainRun();
  const feature = trial.fitted();
  const before = JSON.stringify(feature);
  const requireNoTrace = (situation: string, call: () => unknown): void => {
    if (!throws(call)) throw broken(`${situation} did not throw`);
    if (JSON.stringify(feature) !== before) throw broken(`${situation} changed the state`);
  };

  const lastInput = trial.numericInputs().slice(-1);
  if (lastInput.length > 0) {
    const spoil = (frame: Frame): Frame =>
      alter(frame, lastInput, (cell, row) => (row < frame.length - 1 ? cell : "x"));
    requireNoTrace("a batch with text for a number", () => feature.transform(spoil(later)));
    requireNoTrace("a row with text for a number", () =>
      feature.update(spoil(later.slice(0, 1)).toRows()[0]),
    );
    // With one row, a default for `columns` would skip the text.
    if (train.length > 1) requireNoTrace("a fit with text for a number", () => feature.fit(spoil(train)));
  }
  const stopListening = feature.onUpdate(() => {
    throw new Error("refused");
  });
  // A listener fails a call only if the call returns a row.
  const [firstRow] = later.slice(0, 1).toRows();
  if (whole.length > 0) requireNoTrace("a batch that fails at its very end", () => feature.transform(later));
  if (feature.preview([firstRow]).length > 0)
    requireNoTrace("a row that fails at its very end", () => feature.update(firstRow));
  stopListening();
  requireSame(feature.transform(later), whole, "after calls that threw");
  requireSame(later, untouched, "in the input");
}

function throws(call: () => unknown): boolean {
  try {
    call();
    return false;
  } catch {
    return true;
  }
}

function groupsDoNotMix(given: Trial): void {
  if (given.blueprint.facts.comparesGroups) return;
  const trial = hasGroups(given.blueprint) ? given : withAddedGroups(given);
  const { fitted, whole } = trial.plainRun();
  const groupBy = fitted.inputs.flatMap(({ name, kind }) => (kind === "group" ? [name] : []));
  if (!groupsAgree(executorOf(fitted).outline, groupBy.length)) return;

  const { later } = trial;
  const keysOf = (frame: Frame): string[] =>
    Array.from({ length: frame.length }, (_, row) =>
      JSON.stringify(groupBy.map((name) => toLabelKey(frame.column(name)[row]))),
    );
  const keys = keysOf(later);
  const outputKeys = trial.blueprint.facts.rows !== "same" ? keysOf(whole) : keys;
  for (const key of [...new Set(keys)].slice(-CUTS)) {
    const rowsWith = (all: readonly string[]): number[] =>
      all.flatMap((each, row) => (each === key ? [row] : []));
    const alone = trial.fitted().transform(pickFrameRows(later, rowsWith(keys)));
    requireSame(pickFrameRows(whole, rowsWith(outputKeys)), alone, "among other groups");
  }
}

function hasGroups({ options, steps }: Blueprint): boolean {
  return options.groupBy !== undefined || steps.some(hasGroups);
}

/** Steps that are told to group rows differently are cross-sectional by design. */
function groupsAgree(outline: Outline, columnCount: number): boolean {
  if (outline.steps.length > 0) return outline.steps.every((step) => groupsAgree(step, columnCount));
  return outline.settings.groupBy.length === columnCount;
}

/** Deals the rows into two groups, and into a third that appears only after the fit. */
function withAddedGroups({ blueprint, data, train, random }: Trial): Trial {
  const groups = [...indices(data.length)].map(
    (row) => "ABC"[randomIndex(random, row < train.length ? 2 : 3)],
  );
  const grouped = Frame.from({ ...data.toColumns(), [ADDED_GROUP]: groups });
  return new Trial(blueprint.with({ groupBy: ADDED_GROUP }), grouped, random);
}

function noOwnLabel(trial: Trial): void {
  const tracked = trial.fresh();
  tracked.fit(trial.marked);
  const leaks = labelLeaksOf(tracked);
  const [reason] = leaks.values();
  if (reason) throw broken(`in ${listNames([...leaks.keys()])}, ${reason.slice(0, -1)}`);

  const { train, later, random } = trial;
  const { fitted, whole } = trial.plainRun();
  const reader = findTargetReader(executorOf(fitted).outline);
  const { target, time } = reader?.settings ?? {};
  if (!reader || target === undefined || trial.blueprint.facts.rows !== "same") return;

  // Only the first reader's outputs are compared: later steps learn from those of all rows.
  const outputs = reader.outputs.map(({ name }) => name).filter((name) => fitted.outputNames.includes(name));
  const original = trial.fresh().fit(train).select(outputs);
  for (let turn = 0; turn < CUTS; turn++) {
    const chosen = randomIndex(random, train.length);
    const relabelled = alter(train, [target], (cell, row) =>
      row === chosen ? disturb(Number(cell), random) : cell,
    );
    const from = time === undefined ? chosen : 0;
    const changed = trial.fresh().fit(relabelled).select(outputs);
    requireSame(
      changed.slice(from, chosen + 1),
      original.slice(from, chosen + 1),
      "when a training row's label changes",
    );
  }
  if (fitted.inputs.some(({ name }) => name === target)) return;
  const unlabelled = later.select(later.names.filter((name) => name !== target));
  const withLabels = whole.select(fitted.outputNames);
  requireSame(
    trial.fitted().transform(unlabelled).select(fitted.outputNames),
    withLabels,
    "without the target",
  );
}

function findTargetReader(outline: Outline): Outline | undefined {
  // A selector reads the target too, but writes nothing from it.
  if (!outline.blueprint.facts.readsTarget || outline.blueprint.facts.isSelector) return undefined;
  return outline.steps.length === 0 ? outline : outline.steps.map(findTargetReader).find(Boolean);
}

export const LAWS: readonly [name: string, check: (trial: Trial) => void][] = [
  ["no look-ahead", noLookAhead],
  ["any split", anySplit],
  ["resume", resume],
  ["all or nothing", allOrNothing],
  ["groups do not mix", groupsDoNotMix],
  ["no row sees its own label", noOwnLabel],
];
