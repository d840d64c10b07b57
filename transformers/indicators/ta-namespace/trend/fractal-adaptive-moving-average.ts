import { AdaptiveAverage, subtract } from "../../../../src/authoring.js";
import { defineIndicator, Lag, midpoint, PriceChannel, periodOption } from "../../common/index.js";

const SLOWEST_GAIN = 0.01;

/**
 * Starts from the nth median price `M = (H + L) / 2`, and then moves by `a (M - y)`. R is the range of the last
 * n bars, and R1 and R2 are the ranges of its two halves:
 *
 *     D = log2(2 (R1 + R2) / R)
 *     a = (2 / (longPeriod + 1)) ^ (D - 1), held between 0.01 and 1
 *
 * While both halves are flat, a is 1.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const frama = new ta.FractalAdaptiveMovingAverage({ n: 2, longPeriod: 3 }); // the last D is log2(3)
 * const bars = { high: [3, 3, 4], low: [0, 0, 1] };
 * frama.fit(bars).column("frama_2"); // => [NaN, 1.5, 1.5 + 2 / 3]
 */
export class FractalAdaptiveMovingAverage extends defineIndicator({
  type: "ta.FractalAdaptiveMovingAverage",
  summary: "An average that slows down as the bars' fractal dimension rises (FRAMA).",
  reads: ["high", "low"],
  options: {
    n: periodOption(16, "The bars in the window; an even number.", 2),
    longPeriod: periodOption(198, "The period of the average at a dimension of 2."),
  },
  check: ({ n }) => (n % 2 === 0 ? undefined : `"n" must be even, so that it has two halves, but is ${n}.`),
  name: ({ n }) => `frama_${n}`,
  warmUp: ({ n }) => n,
  state: ({ options: { n } }) => ({
    whole: new PriceChannel(n),
    half: new PriceChannel(n / 2),
    olderHalf: new Lag(n / 2),
    average: new AdaptiveAverage(),
  }),
  run(block, { whole, half, olderHalf, average }, { options }) {
    const [high, low] = block.inputs;
    const range = subtract(block, whole.highest(block, high), whole.lowest(block, low));
    const newer = subtract(block, half.highest(block, high), half.lowest(block, low));
    const older = olderHalf.run(block, newer);
    const logSlowest = Math.log(2 / (options.longPeriod + 1));
    const gains = block.scratch();
    for (let row = 0; row < block.length; row++) {
      const halves = newer[row] + older[row];
      const dimension = halves <= 0 ? 0 : Math.log2((2 * halves) / range[row]);
      gains[row] = Math.min(1, Math.max(SLOWEST_GAIN, Math.exp(logSlowest * (dimension - 1))));
    }
    average.run(block, midpoint(block, high, low), gains, block.outputs[0]);
  },
}) {}
