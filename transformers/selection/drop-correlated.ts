import { defineSelector, option } from "../../src/authoring.js";
import { sharedCorrelation } from "../../src/math/pearson.js";
import { requireRows } from "../common/fit-requirements.js";

/** Rounding may leave the correlation of a rescaled copy this far short of 1. */
const ROUNDING = 1e-12;

/**
 * Goes through the columns in order, and drops each one whose Pearson correlation with an earlier kept column
 * reaches `threshold` in absolute value. List the columns that you prefer first. The choice is made at the first fit, over
 * all groups, and is frozen. All other columns pass through, text included. A constant column correlates with
 * nothing, and is kept.
 *
 * Warm-up: none.
 *
 * Missing values: each pair is compared on the rows that both have, if there are at least `minPeriods`.
 *
 * @example
 * const table = { a: [1, 2, 3, 4], b: [8, 6, 4, 2], c: [1, -1, -1, 1] };
 * new DropCorrelated().fit(table).names; // => ["a", "c"]
 * new DropCorrelated({ columns: ["b", "*"] }).fit(table).names; // => ["b", "c"]
 */
export class DropCorrelated extends defineSelector({
  type: "DropCorrelated",
  summary: "Drops the columns that nearly repeat an earlier one over the training rows.",
  options: {
    threshold: option.number("The size of correlation from which a column is dropped.", {
      above: 0,
      max: 1,
      default: 0.95,
    }),
    minPeriods: option.count("The rows that two columns must share to be compared.", { min: 2, default: 3 }),
  },
  choose(sample, { options: { threshold, minPeriods } }) {
    const kept: Float64Array[] = [];
    return requireRows(sample).map((column) => {
      const isNew = !kept.some(
        (earlier) => Math.abs(sharedCorrelation(earlier, column, minPeriods)) >= threshold - ROUNDING,
      );
      if (isNew) kept.push(column);
      return isNew;
    });
  },
}) {}
