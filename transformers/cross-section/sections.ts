import { factorize, type RowBatch, timeOrder } from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { showInstant } from "../../src/time/instant.js";
import type { Comparison } from "./comparisons.js";

/** The latest time that has been compared. */
export type LastSection = { lastTime: number };

/** The rows of each time, split further by the column `within`. It refuses a time that an earlier batch had. */
export function listSections(
  { table, schedule, times, shared, partition, isFlush }: RowBatch<object, LastSection>,
  within?: string,
): number[][] {
  // A flushed bar may be of a time that has been compared without it. It is left out.
  const order = timeOrder(schedule, table.length).filter((row) => !isFlush || times[row] > shared.lastTime);
  if (times[order[0]] <= shared.lastTime) {
    const reason = `${showInstant(times[order[0]])} is late: the rows up to ${showInstant(shared.lastTime)} have been compared already. Pass all rows of a time to transform, in one batch.`;
    throw new NopeekError("TIME_ORDER", reason, { column: partition.settings.time, row: order[0] });
  }
  const classes = within === undefined ? undefined : factorize(table.raw(within));
  const sections: number[][] = [];
  const open = new Map<number, number[]>();
  for (const row of order) {
    if (times[row] !== shared.lastTime) open.clear();
    shared.lastTime = times[row];
    const code = classes ? classes.codes[row] : 0;
    if (classes && classes.labels[code] === undefined) continue;
    const section = open.get(code) ?? [];
    if (section.push(row) > 1) continue;
    open.set(code, section);
    sections.push(section);
  }
  return sections;
}

/** Compares the non-missing values of each section. Every other row gets NaN. */
export function compareInSections(
  input: Float64Array,
  sections: readonly number[][],
  compare: Comparison,
): Float64Array {
  const out = new Float64Array(input.length).fill(Number.NaN);
  for (const section of sections) {
    const rows = section.filter((row) => Number.isFinite(input[row]));
    const results = compare(new Float64Array(rows).map((row) => input[row]));
    for (let position = 0; position < rows.length; position++) out[rows[position]] = results[position];
  }
  return out;
}
