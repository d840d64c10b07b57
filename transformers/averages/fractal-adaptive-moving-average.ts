import {
  AdaptiveAverage,
  checkMinPeriods,
  defineFeature,
  History,
  option,
  RollingWindow,
  subtract,
} from "../../src/authoring.js";

const SLOWEST_ALPHA = 0.01;
const STEEPNESS = 4.6;

function fractalAlpha(halfRanges: number, range: number, period: number): number {
  if (range === 0 || Number.isNaN(halfRanges)) return SLOWEST_ALPHA;
  const dimension = Math.log2(halfRanges / Math.floor(period / 2) / (range / period));
  return Math.max(SLOWEST_ALPHA, Math.exp(-STEEPNESS * (dimension - 1)));
}

function rescaledAlpha(alpha: number, period: number): number {
  const span = period / 2 + ((period / 2) * (2 / alpha - 2)) / (period - 1);
  return 2 / (span + 1);
}

/**
 * Starts at x, and then moves by `g (x - y)`. R is the range of the last n rows, and R1 and R2 are the ranges
 * of the last and the first `h = floor(n / 2)` of them:
 *
 *     D = log2(((R1 + R2) / h) / (R / n))
 *     A = max(0.01, exp(-4.6 (D - 1)))
 *
 * Without `rescale`, g is A. With it, g is `2 / (N + 1)`, where `N = n/2 + (n/2) (2/A - 2) / (n - 1)`. It is
 * never above 1. A is 0.01 on a flat window.
 *
 * Warm-up: `minPeriods` rows.
 *
 * Missing values: ranges cover the non-missing values, and A is 0.01 if a half has none. A row that is missing,
 * or whose window lacks `minPeriods`, repeats the last output.
 *
 * @example
 * const frama = new FractalAdaptiveMovingAverage({ lookbackPeriod: 4, minPeriods: 4, rescale: false });
 * frama.fit([1, 2, 3, 4, 5]).column("value__frama_4"); // => [NaN, NaN, NaN, 4, 5]
 */
export class FractalAdaptiveMovingAverage extends defineFeature({
  type: "FractalAdaptiveMovingAverage",
  summary: "An average that slows down as the input's fractal dimension rises (FRAMA).",
  options: {
    lookbackPeriod: option.count("The n of the formula.", { min: 2, default: 8 }),
    minPeriods: option.count("The non-missing values that the window needs.", { min: 0, default: 1 }),
    rescale: option.flag("Maps the speed onto spans from about n / 2 up.", { default: true }),
  },
  check: (options) => checkMinPeriods(options, "minPeriods", options.lookbackPeriod),
  name: ({ lookbackPeriod }) => `frama_${lookbackPeriod}`,
  warmUp: ({ minPeriods }) => Math.max(1, minPeriods),
  infallible: true,
  fixedState: true,
  state: ({ options: { lookbackPeriod, minPeriods } }) => ({
    whole: new RollingWindow(lookbackPeriod, minPeriods),
    half: new RollingWindow(Math.floor(lookbackPeriod / 2), 1),
    halfRanges: new History(lookbackPeriod - 1),
    average: new AdaptiveAverage(),
  }),
  run(block, { whole, half, halfRanges, average }, { options: { lookbackPeriod: period, rescale } }) {
    const input = block.inputs[0];
    const ranges = subtract(block, whole.push(block, input).max(), whole.min());
    const { values, first, oldest } = halfRanges.push(
      block,
      subtract(block, half.push(block, input).max(), half.min()),
    );
    const halfRows = Math.floor(period / 2);
    const gains = block.scratch();
    for (let row = 0; row < block.length; row++) {
      const now = first + row;
      // While the window is still short, its first half is the series' first rows.
      const firstHalfEnd = Math.max(now - period + halfRows, Math.min(now, oldest + halfRows - 1));
      const alpha = fractalAlpha(values[now] + values[firstHalfEnd], ranges[row], period);
      gains[row] = Number.isNaN(ranges[row])
        ? Number.NaN
        : Math.min(1, rescale ? rescaledAlpha(alpha, period) : alpha);
    }
    average.run(block, input, gains, block.outputs[0]);
  },
}) {}
