import type { ParsedOptions } from "../../../../src/authoring.js";
import {
  averageOption,
  averageWarmUp,
  copy,
  createAverage,
  defineIndicator,
  GainsAndLosses,
  periodOption,
} from "../../common/index.js";
import { RangePosition } from "./range-position.js";

const OPTIONS = {
  rsiPeriod: periodOption(14, "The period of the RSI."),
  stochPeriod: periodOption(14, "The values of the RSI that its range covers."),
  kSmoothingPeriod: periodOption(3, "The period of k."),
  dSmoothingPeriod: periodOption(3, "The period of d."),
  movingAverageType: averageOption("simple", "The kind of average of k and d."),
};

/** The rows, from 0, on which the outputs start. */
function firstRows(options: ParsedOptions<typeof OPTIONS>): { main: number; d: number } {
  const position = options.rsiPeriod + options.stochPeriod - 1;
  const k = averageWarmUp(options.movingAverageType, options.kSmoothingPeriod);
  const d = averageWarmUp(options.movingAverageType, options.dSmoothingPeriod);
  const main = position + Math.max(k, d);
  return { main, d: Math.max(main, position + k + d - 2) };
}

/**
 * `k` is the moving average of `100 (RSI - min RSI) / (max RSI - min RSI)`, which is 100 while the RSI is flat, and
 * `d` is the moving average of `k`. The main output is the input itself.
 *
 * Warm-up: `rsiPeriod + stochPeriod` rows and those of the longer average; 31 by default. `d` waits for a full
 * average of `k`; 32 rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const periods = { rsiPeriod: 1, stochPeriod: 2, kSmoothingPeriod: 2, dSmoothingPeriod: 1 };
 * const srsi = new ta.StochasticRelativeStrengthIndex(periods); // the RSI is 100, 0, 100, 100, 0
 * srsi.fit({ close: [1, 4, 3, 5, 6, 2] }).column("close__srsi_1__k"); // => [NaN, NaN, NaN, NaN, 100, 50]
 */
export class StochasticRelativeStrengthIndex extends defineIndicator({
  type: "ta.StochasticRelativeStrengthIndex",
  summary: "Where the RSI lies in its own recent range, smoothed (SRSI).",
  options: OPTIONS,
  name: ({ rsiPeriod }) => `srsi_${rsiPeriod}`,
  firstRow: (options) => firstRows(options).main,
  warmUp: (options) => firstRows(options).d + 1,
  outputs: () => ["", "k", "d"],
  state: ({ options }) => ({
    moves: new GainsAndLosses(options.rsiPeriod),
    position: new RangePosition(options.stochPeriod),
    k: createAverage(options.movingAverageType, options.kSmoothingPeriod),
    d: createAverage(options.movingAverageType, options.dSmoothingPeriod),
  }),
  run(block, { moves, position, k, d }) {
    const input = copy(block, block.inputs[0], block.outputs[0]);
    k.run(block, position.run(block, moves.strength(block, input), 100), block.outputs[1]);
    d.run(block, block.outputs[1], block.outputs[2]);
  },
}) {}
