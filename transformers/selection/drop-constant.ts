import { defineSelector, option } from "../../src/authoring.js";
import { isConstant, presentValues } from "../../src/math/statistics.js";
import { requireRows } from "../common/fit-requirements.js";

/** The fraction of the most common value. It sorts the values. */
function commonestFraction(values: Float64Array): number {
  values.sort();
  let longest = 0;
  for (let at = 0, runStart = 0; at < values.length; at++) {
    if (values[at] !== values[runStart]) runStart = at;
    longest = Math.max(longest, at - runStart + 1);
  }
  return longest / values.length;
}

/**
 * Drops each column in which one value makes up at least the fraction `threshold` of the non-missing training values: by
 * default, all of them. Values are compared exactly, so a column of tiny numbers is not constant. The choice is
 * made at the first fit, over all groups, and is frozen. All other columns pass through, text included.
 *
 * Warm-up: none.
 *
 * Missing values: they are not counted. A column that has nothing else is dropped.
 *
 * @example
 * const selector = new DropConstant();
 * selector.fit({ a: [1, 2, 3], b: [NaN, 7, 7] }).names; // => ["a"]
 * selector.learned[0].values; // => { kept: ["a"], dropped: ["b"] }
 */
export class DropConstant extends defineSelector({
  type: "DropConstant",
  summary: "Drops the columns that do not vary over the training rows.",
  options: {
    threshold: option.number("The fraction of one value from which a column is dropped.", {
      above: 0,
      max: 1,
      default: 1,
    }),
  },
  choose: (sample, { options: { threshold } }) =>
    requireRows(sample).map((column) => {
      const values = presentValues(column);
      return !isConstant(values) && (threshold === 1 || commonestFraction(values) < threshold);
    }),
}) {}
