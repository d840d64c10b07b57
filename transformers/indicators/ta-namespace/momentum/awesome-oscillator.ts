import { subtract } from "../../../../src/authoring.js";
import {
  averageOption,
  averageWarmUp,
  createAverage,
  defineIndicator,
  midpoint,
  periodOption,
} from "../../common/index.js";

/**
 * `fastAo - slowAo`, two moving averages of the median price `(H + L) / 2`. A flat series gives 0.
 *
 * Warm-up: that of the slower average; 34 rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [3, 8], low: [1, 4] };
 * new ta.AwesomeOscillator({ fastPeriod: 1, slowPeriod: 2 }).fit(bars).column("ao_1_2"); // => [NaN, 2]
 */
export class AwesomeOscillator extends defineIndicator({
  type: "ta.AwesomeOscillator",
  summary: "A fast average of the bars' midpoints minus a slow one (AO).",
  reads: ["high", "low"],
  options: {
    fastPeriod: periodOption(5, "The period of the fast average."),
    slowPeriod: periodOption(34, "The period of the slow average."),
    type: averageOption("simple"),
  },
  name: ({ fastPeriod, slowPeriod }) => `ao_${fastPeriod}_${slowPeriod}`,
  warmUp: ({ type, fastPeriod, slowPeriod }) => averageWarmUp(type, Math.max(fastPeriod, slowPeriod)),
  outputs: () => ["", "fastAo", "slowAo"],
  state: ({ options }) => ({
    fast: createAverage(options.type, options.fastPeriod),
    slow: createAverage(options.type, options.slowPeriod),
  }),
  run(block, { fast, slow }) {
    const price = midpoint(block, block.inputs[0], block.inputs[1]);
    const [out, fastAo, slowAo] = block.outputs;
    subtract(block, fast.run(block, price, fastAo), slow.run(block, price, slowAo), out);
  },
}) {}
