import { subtract } from "../../../../src/authoring.js";
import {
  type Average,
  AverageChain,
  averageOption,
  averageWarmUp,
  createAverage,
  defineIndicator,
  distance,
  exponentialAverage,
  Lag,
  periodOption,
  quotient,
} from "../../common/index.js";

function doubleSmoothing(options: { longTermPeriod: number; shortTermPeriod: number }): Average {
  return new AverageChain(
    exponentialAverage(options.longTermPeriod),
    exponentialAverage(options.shortTermPeriod),
  );
}

/**
 * `100 S(x - x[1]) / S(|x - x[1]|)`, where S is a long EMA followed by a short one. `signal` is the moving average of
 * the main output. A flat series gives 0.
 *
 * Warm-up: `longTermPeriod + shortTermPeriod` rows, and then that of `signal`; 38 and 44 rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const tsi = new ta.TrueStrengthIndex({ longTermPeriod: 2, shortTermPeriod: 1 });
 * tsi.fit({ close: [1, 4, 3] }).column("close__tsi_2_1"); // => [NaN, NaN, 50]
 */
export class TrueStrengthIndex extends defineIndicator({
  type: "ta.TrueStrengthIndex",
  summary: "The twice smoothed change as a fraction of its twice smoothed size, from -100 to 100 (TSI).",
  options: {
    longTermPeriod: periodOption(25, "The period of the first EMA."),
    shortTermPeriod: periodOption(13, "The period of the second EMA."),
    signalPeriod: periodOption(7, "The period of the signal line."),
    signalType: averageOption("exponential", "The kind of average of the signal line."),
  },
  name: ({ longTermPeriod, shortTermPeriod }) => `tsi_${longTermPeriod}_${shortTermPeriod}`,
  firstRow: ({ longTermPeriod, shortTermPeriod }) => longTermPeriod + shortTermPeriod - 1,
  warmUp: ({ longTermPeriod, shortTermPeriod, signalType, signalPeriod }) =>
    longTermPeriod + shortTermPeriod + averageWarmUp(signalType, signalPeriod) - 1,
  outputs: () => ["", "signal"],
  state: ({ options }) => ({
    earlier: new Lag(1),
    change: doubleSmoothing(options),
    size: doubleSmoothing(options),
    signal: createAverage(options.signalType, options.signalPeriod),
  }),
  run(block, { earlier, change, size, signal }) {
    const input = block.inputs[0];
    const previous = earlier.run(block, input);
    const changes = change.run(block, subtract(block, input, previous));
    const sizes = size.run(block, distance(block, input, previous));
    signal.run(block, quotient(block, 100, changes, sizes, 0, block.outputs[0]), block.outputs[1]);
  },
}) {}
