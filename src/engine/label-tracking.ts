// Follows labels through the steps: what reads one before it is known is a label too.
import type { LabelMark, LabelMarks } from "../frame/marks.js";
import type { Table } from "../frame/table.js";
import { LabelEvidence } from "./label-evidence.js";
import { delaysOf, latestMark, markOfTarget, sizeOf } from "./label-timing.js";
import { lagOf, markOfOutput, Tracker } from "./label-tracker.js";
import { type Outline, type Output, withSteps } from "./outline.js";

/** A feature that made some of a frame's columns. */
export class Maker {
  constructor(readonly outline: Outline) {}
}

/** The targets of a feature and its steps, and the data's marked columns. */
export function declaredLabels(outline: Outline, marks: LabelMarks): Map<string, LabelMark> {
  const labels = new Map(marks);
  for (const { settings } of withSteps(outline))
    if (settings.target !== undefined) labels.set(settings.target, markOfTarget(settings, labels));
  addOrigins(outline, labels, marks);
  return labels;
}

/**
 * The declared labels, and the outputs that hold one before it is known. `table` is the feature's input; without it,
 * whatever the options leave in doubt counts as a label.
 */
export function followLabels(outline: Outline, marks: LabelMarks, table?: Table): Map<string, LabelMark> {
  const declared = declaredLabels(outline, new Map([...marks].filter(([name]) => table?.has(name) ?? true)));
  const labels = table ? withEarlierReaders(declared, marks, table) : declared;
  if (labels.size === 0 && !allOutputs(outline).some(({ ownLabel }) => ownLabel)) return labels;
  return new Map([...labels, ...readersOf(outline, labels, marks, table)]);
}

/** The table with further labels marked, and with them the columns that earlier features made from them. */
export function markLabels(table: Table, added: LabelMarks): Table {
  const { marks } = table;
  const labels = withEarlierReaders(new Map([...marks.labels, ...added]), marks.labels, table);
  return table.marked({ ...marks, labels });
}

/** The features that made the table have followed the labels that are `traced`, but knew nothing of the others. */
function withEarlierReaders(labels: LabelMarks, traced: LabelMarks, table: Table): Map<string, LabelMark> {
  const all = new Map(labels);
  const outlines = (table.marks.makers ?? []).flatMap((maker) =>
    maker instanceof Maker ? [maker.outline] : [],
  );
  const fresh = new Map([...labels].filter(([name, mark]) => !hasDelaysOf(traced.get(name), mark)));
  if (fresh.size === 0) return all;
  for (const outline of outlines.toReversed()) addOrigins(outline, fresh, new Map());
  for (const outline of outlines)
    for (const [name, mark] of readersOf(outline, fresh, traced, table)) addMark(fresh, name, mark);
  for (const [name, mark] of fresh) if (table.has(name) && mark !== all.get(name)) addMark(all, name, mark);
  return all;
}

function hasDelaysOf(mark: LabelMark | undefined, other: LabelMark): boolean {
  return mark !== undefined && delaysOf(mark).join() === delaysOf(other).join();
}

function addMark(labels: Map<string, LabelMark>, name: string, mark: LabelMark): void {
  labels.set(name, latestMark([labels.get(name) ?? mark, mark]));
}

function allOutputs(outline: Outline): Output[] {
  return withSteps(outline).flatMap(({ outputs }) => outputs);
}

/** A target that is a scaled or differenced column is no better known than that column. */
function addOrigins(outline: Outline, labels: Map<string, LabelMark>, passedOver: LabelMarks): void {
  for (const output of allOutputs(outline)) {
    const mark = markOfOutput(output, labels);
    const origin = mark && !passedOver.has(output.name) ? soleOrigin(output) : undefined;
    if (mark && origin !== undefined) addMark(labels, origin, mark);
  }
}

/** The one input column that an output is computed from, on its own row. */
function soleOrigin(output: Output): string | undefined {
  const { from, sources } = output;
  if (from.length !== 1 || sizeOf(lagOf(output, from[0])) > 0) return undefined;
  return sources.length > 0 ? soleOrigin(sources[0]) : from[0];
}

function readersOf(
  outline: Outline,
  labels: LabelMarks,
  marks: LabelMarks,
  table: Table | undefined,
): [string, LabelMark][] {
  const timed = withSteps(outline).find(({ settings }) => settings.time !== undefined) ?? outline;
  const tracker = new Tracker(labels, marks, table && new LabelEvidence(table, timed.settings));
  return outline.outputs.flatMap((output): [string, LabelMark][] => {
    const label = tracker.labelOf(output);
    return label ? [[output.name, latestMark([label])]] : [];
  });
}
