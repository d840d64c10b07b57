import { defineFeature, History, option } from "../../src/authoring.js";
import { mean } from "../../src/math/statistics.js";
import { LONGEST_ARRAY } from "../common/limits.js";
import { convolve, filterOfChanges } from "./convolution.js";

function bandPassWeights(low: number, high: number, k: number): Float64Array {
  const slowest = (2 * Math.PI) / high;
  const fastest = (2 * Math.PI) / low;
  const ideal = new Float64Array(2 * k + 1).map((_, position) => {
    const distance = Math.abs(position - k);
    if (distance === 0) return (fastest - slowest) / Math.PI;
    return (Math.sin(fastest * distance) - Math.sin(slowest * distance)) / (Math.PI * distance);
  });
  const excess = mean(ideal);
  return ideal.map((weight) => weight - excess);
}

/**
 * Keeps the cycles whose period lies between `low` and `high` rows. With `a = 2π / high` and `b = 2π / low`, the
 * weights are `w[0] = (b - a) / π` and `w[±j] = (sin(bj) - sin(aj)) / (πj)` for j up to `k`, minus their mean.
 * The filter is centred, so row t gets the cycle of row `t - k`: it is delivered `k` rows late.
 *
 * Warm-up: `2k + 1` rows.
 *
 * Missing values: the output is NaN while one is among the last `2k + 1` rows.
 *
 * @example
 * const filter = new BaxterKingFilter({ low: 2, high: 4, k: 1 });
 * // A straight line has no cycle.
 * filter.fit([1, 2, 3, 4]).column("value__bk_2_4"); // => [NaN, NaN, 0, 0]
 * filter.update(8); // => -0.5 - 1 / Math.PI
 */
export class BaxterKingFilter extends defineFeature({
  type: "BaxterKingFilter",
  summary: "A band-pass filter for cycles, delivered late enough to read no later row.",
  options: {
    low: option.number("The shortest period to keep, in rows.", { min: 2, default: 6 }),
    high: option.number("The longest period to keep, in rows.", { above: 2, default: 32 }),
    k: option.count("The rows on each side of the centre, and so the delay.", {
      max: LONGEST_ARRAY,
      default: 12,
    }),
  },
  check: ({ low, high }) => (low < high ? undefined : `"low" is ${low}, but must be below "high", ${high}.`),
  name: ({ low, high }) => `bk_${low}_${high}`,
  warmUp: ({ k }) => 2 * k + 1,
  infallible: true,
  fixedState: true,
  prepare: ({ options: { low, high, k } }) => filterOfChanges(bandPassWeights(low, high, k)),
  state: ({ options }) => ({ history: new History(2 * options.k) }),
  run(block, { history }, { prepared: filter }) {
    convolve(block, history.push(block, block.inputs[0]), filter, block.outputs[0]);
  },
}) {}
