import {
  averageOption,
  averageWarmUp,
  copy,
  createAverage,
  defineIndicator,
  multiplierOption,
  periodOption,
} from "../../common/index.js";

/**
 * With `q = width (H - L) / (H + L)`, `upperBand` is the moving average of `H (1 + q)` and `lowerBand` that of
 * `L (1 - q)`. The main output, also named `middleBand`, is that of the close. On flat bars the bands
 * meet at the price.
 *
 * Warm-up: that of the average; n rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bands = new ta.AccelerationBands({ period: 1 }).fit({ high: [11], low: [9], close: [10] }); // q is 0.4
 * bands.column("abands_1__upperBand"); // => [15.4]
 * bands.column("abands_1__lowerBand"); // => [5.4]
 */
export class AccelerationBands extends defineIndicator({
  type: "ta.AccelerationBands",
  summary: "Headley's bands, which widen with the bars' relative range (ABANDS).",
  reads: ["high", "low", "close"],
  options: {
    period: periodOption(20),
    width: multiplierOption(4, "The factor on each bar's relative range."),
    movingAverageType: averageOption("simple"),
  },
  name: ({ period }) => `abands_${period}`,
  warmUp: ({ period, movingAverageType }) => averageWarmUp(movingAverageType, period),
  outputs: () => ["", "middleBand", "upperBand", "lowerBand"],
  state: ({ options: { period, movingAverageType } }) => ({
    middle: createAverage(movingAverageType, period),
    upper: createAverage(movingAverageType, period),
    lower: createAverage(movingAverageType, period),
  }),
  run(block, averages, { options: { width } }) {
    const [high, low, close] = block.inputs;
    const [out, middle, upper, lower] = block.outputs;
    for (let row = 0; row < block.length; row++) {
      const level = high[row] + low[row];
      const stretch = level === 0 ? 0 : (width * (high[row] - low[row])) / level;
      upper[row] = high[row] * (1 + stretch);
      lower[row] = low[row] * (1 - stretch);
    }
    averages.upper.run(block, upper, upper);
    averages.lower.run(block, lower, lower);
    copy(block, averages.middle.run(block, close, middle), out);
  },
}) {}
