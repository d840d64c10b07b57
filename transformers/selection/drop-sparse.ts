import { defineSelector, option } from "../../src/authoring.js";
import { requireRows } from "../common/fit-requirements.js";

/** NaN if no row counts. */
function missingFraction(column: Float64Array, groups: Int32Array, skipWarmUp: boolean): number {
  const hasBegun = new Uint8Array(column.length);
  let rows = 0;
  let missing = 0;
  for (let row = 0; row < column.length; row++) {
    const isMissing = Number.isNaN(column[row]);
    if (!isMissing) hasBegun[groups[row]] = 1;
    if (skipWarmUp && !hasBegun[groups[row]]) continue;
    rows++;
    if (isMissing) missing++;
  }
  return missing / rows;
}

/**
 * Drops each column that is missing on more than the fraction `threshold` of the training rows. The choice is made at the
 * first fit, over all groups, and is frozen. All other columns pass through, text included.
 *
 * Warm-up: none.
 *
 * Missing values: they are what it counts. With `skipWarmUp` it leaves out the rows before a column's first value
 * in each group, so a long window is not taken for a sparse column; a column without any value is then dropped.
 *
 * @example
 * const table = { a: [1, NaN, 3, 4], late: [NaN, NaN, NaN, 4], rare: [1, NaN, NaN, NaN] };
 * new DropSparse().fit(table).names; // => ["a"]
 * new DropSparse({ skipWarmUp: true }).fit(table).names; // => ["a", "late"]
 */
export class DropSparse extends defineSelector({
  type: "DropSparse",
  summary: "Drops the columns that are missing on too many training rows.",
  options: {
    threshold: option.number("The largest fraction of missing values that a kept column has.", {
      min: 0,
      max: 1,
      default: 0.5,
    }),
    skipWarmUp: option.flag("Counts each group's rows only from the column's first value on.", {
      default: false,
    }),
  },
  choose: (sample, { options: { threshold, skipWarmUp } }) =>
    requireRows(sample).map((column) => missingFraction(column, sample.groups, skipWarmUp) <= threshold),
}) {}
