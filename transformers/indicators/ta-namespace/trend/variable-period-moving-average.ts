import { option } from "../../../../src/authoring.js";
import {
  averageOption,
  averageWarmUp,
  createAverage,
  defineIndicator,
  periodOption,
} from "../../common/index.js";

/** The state grows with the square of the longest period. */
const MOST_BARS = 1000;

/**
 * The moving average of the close whose period is this row's value in the column `periods`, without its fraction
 * and held between `minPeriod` and `maxPeriod`. An average of every period in that range runs from the first bar
 * on, so keep the range narrow. A flat series gives its price.
 *
 * Warm-up: that of the longest average; `maxPeriod` rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const average = new ta.VariablePeriodMovingAverage({ maxPeriod: 3, periods: "bars" });
 * average.fit({ close: [1, 2, 6, 10, 2], bars: [2, 2, 3, 2, 9] }).column("mavp"); // => [NaN, NaN, 3, 8, 6]
 */
export class VariablePeriodMovingAverage extends defineIndicator({
  type: "ta.VariablePeriodMovingAverage",
  summary: "A moving average whose period comes from a column (MAVP).",
  reads: ["close", "periods"],
  options: {
    minPeriod: periodOption(2, "The shortest period."),
    maxPeriod: option.count("The longest period.", { default: 30, min: 1, max: MOST_BARS }),
    movingAverageType: averageOption("simple"),
  },
  check: ({ minPeriod, maxPeriod }) =>
    minPeriod <= maxPeriod
      ? undefined
      : `"minPeriod" (${minPeriod}) must not exceed "maxPeriod" (${maxPeriod}).`,
  name: () => "mavp",
  warmUp: ({ movingAverageType, maxPeriod }) => averageWarmUp(movingAverageType, maxPeriod),
  state: ({ options: { minPeriod, maxPeriod, movingAverageType } }) => ({
    averages: Array.from({ length: maxPeriod - minPeriod + 1 }, (_, at) =>
      createAverage(movingAverageType, minPeriod + at),
    ),
  }),
  run(block, { averages }, { options: { minPeriod, maxPeriod } }) {
    const [close, periods] = block.inputs;
    const out = block.outputs[0];
    const chosen = block.indexScratch(block.length);
    for (let row = 0; row < block.length; row++) {
      chosen[row] = Math.min(maxPeriod, Math.max(minPeriod, Math.floor(periods[row]))) - minPeriod;
    }
    const values = block.scratch();
    for (let at = 0; at < averages.length; at++) {
      averages[at].run(block, close, values);
      for (let row = 0; row < block.length; row++) if (chosen[row] === at) out[row] = values[row];
    }
  },
}) {}
