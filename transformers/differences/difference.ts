import { defineFeature, option, subtract } from "../../src/authoring.js";
import { shiftRows } from "../common/shift.js";
import { createBase, LAG_FACTS, LAG_OPTIONS } from "./base.js";

const HIGHEST_ORDER = 100;

/**
 * `x[t] - x[t - lag]`, applied `order` times. `inverseTransform` turns forecast differences back into values:
 * it takes them as the next rows of each group, and does not advance.
 *
 * A `lag` that is a duration reads the row at exactly that much earlier, as [Lags](Lags.md) does, and gives NaN if there
 * is none. `inverseTransform` then needs the times too.
 *
 * Warm-up: `lag * order + 1` rows.
 *
 * Missing values: a difference that reads one is NaN. In `inverseTransform`, so is every value built on it.
 *
 * @example
 * const difference = new Difference();
 * difference.fit([10, 12, 15]).column("value__diff_1"); // => [NaN, 2, 3]
 * difference.inverseTransform([1, 2]).column("value"); // => [16, 18]
 */
export class Difference extends defineFeature({
  type: "Difference",
  summary: "The change since an earlier row.",
  options: {
    ...LAG_OPTIONS,
    order: option.count("How many times to take the difference.", { max: HIGHEST_ORDER, default: 1 }),
  },
  name: ({ lag, order }) => (order === 1 ? `diff_${lag}` : `diff${order}_${lag}`),
  ...LAG_FACTS,
  warmUp: ({ lag, order }) => shiftRows({ shift: lag }) * order + 1,
  infallible: true,
  fixedState: true,
  // The last values of the series, of its first difference, and so on.
  state: ({ options: { lag, order }, clock }) => ({
    histories: Array.from({ length: order }, () => createBase(lag, clock)),
  }),
  run(block, { histories }) {
    let values = block.inputs[0];
    for (let level = 0; level < histories.length; level++)
      values = subtract(block, values, histories[level].earlier(block, values), block.outputs[0]);
  },
  invert(block, { histories }) {
    let changes = block.inputs[0];
    for (let level = histories.length - 1; level >= 0; level--) {
      histories[level].accumulate(block, changes, (base, change) => base + change, block.outputs[0]);
      changes = block.outputs[0];
    }
  },
}) {}
