// The label columns of a joined table, which stay labels in the rows that they are joined to.
import type * as v from "valibot";
import {
  Frame,
  isMissing,
  type LabelMark,
  labelList,
  labelTiming,
  listLabels,
  option,
  type Settings,
  type Table,
} from "../../src/authoring.js";
import { isRecord } from "../../src/records.js";
import type { Duration } from "../../src/time/duration.js";

type TableLabels = v.InferOutput<typeof labelList>;

export const LABEL_OPTIONS = {
  tableLabels: option.custom(
    "The table's label columns. A `Frame` brings its own.",
    "a list of { name, delay, groupBy }",
    labelList,
    { optional: true },
  ),
};

/** The option `table` keeps only the cells, so the marks of a frame move to an option of their own. */
export function labelsOfFrame(given: unknown): { tableLabels?: TableLabels } {
  if (!isRecord(given) || !(given.table instanceof Frame) || given.tableLabels !== undefined) return {};
  const { names, marks } = given.table;
  const tableLabels = listLabels(marks.labels).filter(({ name }) => names.includes(name));
  return tableLabels.length > 0 ? { tableLabels } : {};
}

export function findTableLabel(
  labels: TableLabels | undefined,
  output: string,
  stepName: string,
): TableLabels[number] | undefined {
  return labels?.find(({ name }) => output === `${name}__${stepName}`);
}

/** The longest wait for a label that is left after a join's delay; undefined if all are known by then. */
export function waitAfterDelay(
  table: Table,
  label: TableLabels[number],
  delay: Duration,
  keeping: Pick<Settings, "time" | "clock">,
): LabelMark | undefined {
  if (label.delay === undefined) return delay.amount > 0 ? undefined : { delay: undefined, groupBy: [] };
  const { now, knownAt } = labelTiming(table, { ...label, delay: label.delay }, keeping);
  const joinedAt = keeping.clock.shiftAll(now, delay);
  const cells = table.raw(label.name);
  // A slice of a frame keeps labels whose horizon lies beyond its last row.
  const waits = knownAt
    .map((time, row) => time - joinedAt[row])
    .filter((wait, row) => Number.isFinite(wait) && !isMissing(cells[row]));
  if (waits.length === 0) return { delay: Number.POSITIVE_INFINITY, groupBy: [] };
  const longest = waits.reduce((a, b) => Math.max(a, b));
  return longest > 0 ? { delay: `${Math.ceil(longest)}ms`, groupBy: [] } : undefined;
}
