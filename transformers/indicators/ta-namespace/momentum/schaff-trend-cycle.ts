import { type Block, RecordKernel, subtract } from "../../../../src/authoring.js";
import {
  type Average,
  type AverageType,
  averageOption,
  averageWarmUp,
  checkFastBeforeSlow,
  createAverage,
  defineIndicator,
  periodOption,
  SimpleAverage,
  zeroForMissing,
} from "../../common/index.js";
import { RangePosition } from "./range-position.js";

const SMOOTHING_PERIOD = 3;

/** An average that has a value from the first row on. */
class EagerAverage extends RecordKernel implements Average {
  protected readonly state: { average: Average; meanSoFar?: Average };

  constructor(type: AverageType, period: number) {
    super();
    const startsWithMean = type === "simple" || type === "wilders";
    this.state = {
      average: createAverage(type, period),
      ...(startsWithMean && { meanSoFar: new SimpleAverage(period, 1) }),
    };
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const means = this.state.meanSoFar?.run(block, input);
    this.state.average.run(block, input, out);
    if (!means) return zeroForMissing(block, out);
    for (let row = 0; row < block.length && Number.isNaN(out[row]); row++) out[row] = means[row];
    return out;
  }
}

/**
 * `MA(st(MA(st(fast - slow))))`. `fast` and `slow` are moving averages of the input, each MA has the period 3, and
 * `st(z) = 100 (z - min z) / (max z - min z)` over `cyclePeriod` bars, or 0 if z is flat.
 *
 * Every stage runs from the first bar on. Until an average is ready it counts as the mean so far if it is `simple`
 * or `wilders`, and otherwise as 0. That start fades, and on a flat series the output closes in on 0.
 *
 * Warm-up: the slow average's and that of an average of `cyclePeriod` bars, minus 1; 59 rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const stc = new ta.SchaffTrendCycle({ cyclePeriod: 2, fastPeriod: 1, slowPeriod: 2, type: "simple" });
 * // Both st are 0, 100, 100, 0.
 * stc.fit({ close: [1, 2, 4, 3] }).column("close__stc_2"); // => [NaN, NaN, 200 / 3, 200 / 3]
 */
export class SchaffTrendCycle extends defineIndicator({
  type: "ta.SchaffTrendCycle",
  summary: "The MACD line, passed twice through a smoothed stochastic (STC).",
  options: {
    cyclePeriod: periodOption(10, "The bars of both stochastics."),
    fastPeriod: periodOption(23, "The period of the fast average."),
    slowPeriod: periodOption(50, "The period of the slow average."),
    type: averageOption("exponential", "The kind of every average."),
  },
  check: checkFastBeforeSlow,
  name: ({ cyclePeriod }) => `stc_${cyclePeriod}`,
  warmUp: ({ type, slowPeriod, cyclePeriod }) =>
    averageWarmUp(type, slowPeriod) + averageWarmUp(type, cyclePeriod) - 1,
  state: ({ options: { type, cyclePeriod, fastPeriod, slowPeriod } }) => ({
    fast: new EagerAverage(type, fastPeriod),
    slow: new EagerAverage(type, slowPeriod),
    firstPosition: new RangePosition(cyclePeriod, 1),
    firstSmoothing: new EagerAverage(type, SMOOTHING_PERIOD),
    secondPosition: new RangePosition(cyclePeriod, 1),
    secondSmoothing: new EagerAverage(type, SMOOTHING_PERIOD),
  }),
  run(block, state) {
    const input = block.inputs[0];
    const line = subtract(block, state.fast.run(block, input), state.slow.run(block, input));
    const once = state.firstSmoothing.run(block, state.firstPosition.run(block, line, 0));
    state.secondSmoothing.run(block, state.secondPosition.run(block, once, 0), block.outputs[0]);
  },
}) {}
