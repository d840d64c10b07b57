// Wilder's directional movement as he sums it. LEAN's ADX starts its averages a bar later, and gives ties to the rise.
import { add, type Block, RecordKernel } from "../../../../src/authoring.js";
import {
  type Average,
  defineIndicator,
  distance,
  Lag,
  periodOption,
  quotient,
  wilderAverage,
} from "../../common/index.js";

const UP = 1;
const DOWN = -1;

const OF_MOVES = {
  reads: ["high", "low"] as const,
  options: { period: periodOption(14, "The period of the smoothing.") },
};

/** Wilder's running sum of the moves to one side, of a block whose inputs are the high and the low. */
class SummedMoves extends RecordKernel {
  protected readonly state: { highs: Lag; lows: Lag; average: Average };

  constructor(
    private readonly period: number,
    private readonly side: number,
  ) {
    super();
    this.state = { highs: new Lag(1), lows: new Lag(1), average: wilderAverage(period) };
  }

  run(block: Block, out = block.scratch()): Float64Array {
    const { state, side, period } = this;
    const ofHigh = state.highs.change(block, block.inputs[0]);
    const ofLow = state.lows.change(block, block.inputs[1]);
    for (let row = 0; row < block.length; row++) {
      const own = side === UP ? ofHigh[row] : -ofLow[row];
      const other = side === UP ? -ofLow[row] : ofHigh[row];
      out[row] = own > 0 && own > other ? own : 0;
    }
    state.average.run(block, out, out);
    for (let row = 0; row < block.length; row++) out[row] *= period;
    return out;
  }
}

/**
 * A bar's move is `H - H[1]` if that is above both 0 and `L[1] - L`, and otherwise 0. The output starts as the sum of
 * the first n - 1 moves, and then is `y - y / n + move`. A flat series gives 0.
 *
 * Warm-up: n rows, and at least 2.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [10, 13, 12, 14], low: [8, 10, 9, 9] };
 * new ta.PlusDirectionalMovement({ period: 2 }).fit(bars).column("plus_dm_2"); // => [NaN, 3, 1.5, 2.75]
 */
export class PlusDirectionalMovement extends defineIndicator({
  type: "ta.PlusDirectionalMovement",
  summary: "Wilder's smoothed sum of the rises of the high (PLUS_DM).",
  ...OF_MOVES,
  name: ({ period }) => `plus_dm_${period}`,
  warmUp: ({ period }) => Math.max(2, period),
  state: ({ options }) => ({ moves: new SummedMoves(options.period, UP) }),
  run(block, { moves }) {
    moves.run(block, block.outputs[0]);
  },
}) {}

/**
 * A bar's move is `L[1] - L` if that is above both 0 and `H - H[1]`, and otherwise 0. The output starts as the sum of
 * the first n - 1 moves, and then is `y - y / n + move`. A flat series gives 0.
 *
 * Warm-up: n rows, and at least 2.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [10, 13, 12, 14], low: [8, 10, 9, 9] };
 * new ta.MinusDirectionalMovement({ period: 2 }).fit(bars).column("minus_dm_2"); // => [NaN, 0, 1, 0.5]
 */
export class MinusDirectionalMovement extends defineIndicator({
  type: "ta.MinusDirectionalMovement",
  summary: "Wilder's smoothed sum of the falls of the low (MINUS_DM).",
  ...OF_MOVES,
  name: ({ period }) => `minus_dm_${period}`,
  warmUp: ({ period }) => Math.max(2, period),
  state: ({ options }) => ({ moves: new SummedMoves(options.period, DOWN) }),
  run(block, { moves }) {
    moves.run(block, block.outputs[0]);
  },
}) {}

/**
 * `100 |P - M| / (P + M)`, where P is the `ta.PlusDirectionalMovement` and M the `ta.MinusDirectionalMovement`. The
 * true range of Wilder's formula cancels out, so it needs no close. A flat series gives 0.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [10, 13, 12, 14], low: [8, 10, 9, 9] };
 * new ta.DirectionalMovementIndex({ period: 2 }).fit(bars).column("dx_2")[2]; // => 20
 */
export class DirectionalMovementIndex extends defineIndicator({
  type: "ta.DirectionalMovementIndex",
  summary: "How one-sided the recent moves are, from 0 to 100: the ADX before its average (DX).",
  ...OF_MOVES,
  name: ({ period }) => `dx_${period}`,
  warmUp: ({ period }) => period + 1,
  state: ({ options: { period } }) => ({
    rises: new SummedMoves(period, UP),
    falls: new SummedMoves(period, DOWN),
  }),
  run(block, { rises, falls }) {
    const plus = rises.run(block);
    const minus = falls.run(block);
    quotient(block, 100, distance(block, plus, minus), add(block, plus, minus), 0, block.outputs[0]);
  },
}) {}
