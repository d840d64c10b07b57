import { defineFeature, divide, History, option, subtract } from "../../src/authoring.js";

/**
 * `x[t] / x[t - lag] - 1`, as a fraction. It is NaN where the earlier value is 0. `inverseTransform` turns forecast
 * changes back into values: it takes them as the next rows of each group, and does not advance.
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
  options: { lag: option.count("How many rows back to read.", { default: 1 }) },
  name: ({ lag }) => `pct_${lag}`,
  warmUp: ({ lag }) => lag + 1,
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({ history: new History(options.lag) }),
  run(block, { history }, { options: { lag } }) {
    const input = block.inputs[0];
    const base = history.push(block, input).lag(block, lag);
    // Subtracting first keeps the digits of a small change.
    divide(block, subtract(block, input, base), base, block.outputs[0]);
  },
  invert(block, { history }, { options: { lag } }) {
    const earlier = history.save();
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) {
      const base = row >= lag ? out[row - lag] : (earlier.at(row - lag) ?? Number.NaN);
      out[row] = base + base * block.inputs[0][row];
    }
    history.push(block, out);
  },
}) {}
