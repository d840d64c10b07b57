import { defineFeature, divide, subtract } from "../../src/authoring.js";
import { shiftRows } from "../common/shift.js";
import { createBase, LAG_FACTS, LAG_OPTIONS } from "./base.js";

/**
 * `x[t] / x[t - lag] - 1`, as a fraction. It is NaN where the earlier value is 0. `inverseTransform` turns forecast
 * changes back into values: it takes them as the next rows of each group, and does not advance.
 *
 * A `lag` that is a duration reads the row at exactly that much earlier, as [Lags](Lags.md) does, and gives NaN if there
 * is none. `inverseTransform` then needs the times too.
 *
 * Warm-up: `lag + 1` rows.
 *
 * Missing values: a change that reads one is NaN. Gaps are not filled first.
 *
 * @example
 * new PercentChange().fit([100, 110, 55, 0, 3]).column("value__pct_1"); // => [NaN, 0.1, -0.5, -1, NaN]
 */
export class PercentChange extends defineFeature({
  type: "PercentChange",
  summary: "The relative change since an earlier row.",
  options: LAG_OPTIONS,
  name: ({ lag }) => `pct_${lag}`,
  ...LAG_FACTS,
  warmUp: ({ lag }) => shiftRows({ shift: lag }) + 1,
  infallible: true,
  fixedState: true,
  state: ({ options, clock }) => ({ history: createBase(options.lag, clock) }),
  run(block, { history }) {
    const input = block.inputs[0];
    const base = history.earlier(block, input);
    // Subtracting first keeps the digits of a small change.
    divide(block, subtract(block, input, base), base, block.outputs[0]);
  },
  invert(block, { history }) {
    history.accumulate(block, block.inputs[0], (base, change) => base + base * change, block.outputs[0]);
  },
}) {}
