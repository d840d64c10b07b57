import { checkMinPeriods, defineFeature, History, option } from "../../src/authoring.js";
import { LONGEST_ARRAY } from "../common/limits.js";
import { convolve, filterOfValues } from "../filters/convolution.js";

function binomialWeights(d: number, length: number): Float64Array {
  const weights = new Float64Array(length);
  weights[0] = 1;
  for (let k = 1; k < length; k++) weights[k] = (weights[k - 1] * (k - 1 - d)) / k;
  return weights;
}

/**
 * The sum of `w[k] x[t - k]` over the last `window` rows, with `w[0] = 1` and `w[k] = w[k - 1] (k - 1 - d) / k`.
 * `d = 1` is the plain difference and `d = 0` the series itself; a `d` between them removes most of a trend and
 * keeps some memory of the level. Until the window is full, the sum covers the rows that exist.
 *
 * Warm-up: `minPeriods` rows.
 *
 * Missing values: the output is NaN while one is in the window.
 *
 * @example
 * const difference = new FractionalDifference({ d: 0.5, window: 3 }); // weights 1, -0.5, -0.125
 * difference.fit([8, 10, 12, 16]).column("value__fracdiff_0.5"); // => [NaN, NaN, 6, 8.75]
 */
export class FractionalDifference extends defineFeature({
  type: "FractionalDifference",
  summary: "A difference of fractional order, over a fixed window.",
  options: {
    d: option.number("The order. A negative one integrates.", { default: 0.5 }),
    window: option.count("The rows after which the weights are cut off.", {
      max: LONGEST_ARRAY,
      default: 50,
    }),
    minPeriods: option.count("The rows that a value needs. By default, `window`.", { optional: true }),
  },
  check: (options) => checkMinPeriods(options, "minPeriods", options.window),
  name: ({ d }) => `fracdiff_${d}`,
  warmUp: ({ window, minPeriods }) => minPeriods ?? window,
  infallible: true,
  fixedState: true,
  prepare: ({ options }) => filterOfValues(binomialWeights(options.d, options.window)),
  state: ({ options }) => ({ history: new History(options.window - 1) }),
  run(block, { history }, { options: { minPeriods }, prepared: filter }) {
    convolve(block, history.push(block, block.inputs[0]), filter, block.outputs[0], minPeriods);
  },
}) {}
