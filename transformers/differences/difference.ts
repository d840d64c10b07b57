import { type Block, defineFeature, History, option, subtract } from "../../src/authoring.js";

const HIGHEST_ORDER = 100;

/** Undoes one difference, carrying on from the values in the history. `out` may be `changes`. */
function accumulate(
  block: Block,
  changes: Float64Array,
  history: History,
  lag: number,
  out: Float64Array,
): void {
  const earlier = history.save();
  for (let row = 0; row < block.length; row++) {
    const base = row >= lag ? out[row - lag] : (earlier.at(row - lag) ?? Number.NaN);
    out[row] = base + changes[row];
  }
  history.push(block, out);
}

/**
 * `x[t] - x[t - lag]`, applied `order` times. `inverseTransform` turns forecast differences back into values:
 * it takes them as the next rows of each group, and does not advance.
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
    lag: option.count("How many rows back to read.", { default: 1 }),
    order: option.count("How many times to take the difference.", { max: HIGHEST_ORDER, default: 1 }),
  },
  name: ({ lag, order }) => (order === 1 ? `diff_${lag}` : `diff${order}_${lag}`),
  warmUp: ({ lag, order }) => lag * order + 1,
  infallible: true,
  fixedState: true,
  // The last values of the series, of its first difference, and so on.
  state: ({ options: { lag, order } }) => ({
    histories: Array.from({ length: order }, () => new History(lag)),
  }),
  run(block, { histories }, { options: { lag } }) {
    let values = block.inputs[0];
    for (let level = 0; level < histories.length; level++) {
      values = subtract(
        block,
        values,
        histories[level].push(block, values).lag(block, lag),
        block.outputs[0],
      );
    }
  },
  invert(block, { histories }, { options: { lag } }) {
    let changes = block.inputs[0];
    for (let level = histories.length - 1; level >= 0; level--) {
      accumulate(block, changes, histories[level], lag, block.outputs[0]);
      changes = block.outputs[0];
    }
  },
}) {}
