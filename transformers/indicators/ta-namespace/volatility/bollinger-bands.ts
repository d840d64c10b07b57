import { RollingWindow, writeBands } from "../../../../src/authoring.js";
import {
  averageOption,
  averageWarmUp,
  copy,
  createAverage,
  defineIndicator,
  keepsAny,
  multiplierOption,
  periodOption,
} from "../../common/index.js";

/**
 * `middleBand` is the moving average. `upperBand` and `lowerBand` lie k times `standardDeviation` either side of it;
 * that is the deviation of the last n values, divided by n.
 *
 *     bandWidth = 100 (upperBand - lowerBand) / middleBand, or 0 if that is 0
 *     percentB = (x - lowerBand) / (upperBand - lowerBand), or 0.5 on a flat window
 *
 * The main output and `price` are the input itself.
 *
 * Warm-up: that of the average; n rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bands = new ta.BollingerBands({ period: 2 }).fit({ close: [1, 3, 7] });
 * bands.column("close__bb_2__upperBand"); // => [NaN, 4, 9]
 * bands.column("close__bb_2__bandWidth"); // => [NaN, 200, 160]
 * bands.column("close__bb_2__percentB"); // => [NaN, 0.75, 0.75]
 */
export class BollingerBands extends defineIndicator({
  type: "ta.BollingerBands",
  summary: "Bands around a moving average, k standard deviations away (BB).",
  options: {
    period: periodOption(20),
    k: multiplierOption(2, "The distance of each band, in standard deviations."),
    movingAverageType: averageOption("simple"),
  },
  name: ({ period }) => `bb_${period}`,
  warmUp: ({ period, movingAverageType }) => averageWarmUp(movingAverageType, period),
  outputs: () => [
    "",
    "middleBand",
    "upperBand",
    "lowerBand",
    "bandWidth",
    "percentB",
    "standardDeviation",
    "price",
  ],
  prepare: ({ options }) => keepsAny(options, ["bandWidth", "percentB"]),
  state: ({ options: { period, movingAverageType } }) => ({
    window: new RollingWindow(period),
    ...(movingAverageType !== "simple" && { otherAverage: createAverage(movingAverageType, period) }),
  }),
  run(block, { window, otherAverage }, { options: { k }, prepared: hasRatios }) {
    const input = block.inputs[0];
    const [out, middle, upper, lower, bandWidth, percentB, deviation, price] = block.outputs;
    window.push(block, input).std(0, deviation);
    if (otherAverage) otherAverage.run(block, input, middle);
    else window.mean(middle);
    writeBands(block, middle, k, deviation, upper, lower);
    copy(block, input, out);
    copy(block, input, price);
    if (!hasRatios) return;
    for (let row = 0; row < block.length; row++) {
      const width = 2 * k * deviation[row];
      bandWidth[row] = middle[row] === 0 ? 0 : (100 * width) / middle[row];
      percentB[row] = width === 0 ? 0.5 : 0.5 + (input[row] - middle[row]) / width;
    }
  },
}) {}
