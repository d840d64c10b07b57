import { type Block, History } from "../../../../src/authoring.js";
import { defineIndicator, GainsAndLosses, Lag, periodOption } from "../../common/index.js";

/** The percentage of the `rows` values before each one that lie strictly below it. */
function percentBelow(block: Block, { values, first, oldest }: History, rows: number): Float64Array {
  const out = block.scratch();
  for (let row = 0; row < block.length; row++) {
    const now = first + row;
    let below = 0;
    for (let at = Math.max(oldest, now - rows); at < now; at++) below += Number(values[at] < values[now]);
    out[row] = (100 * below) / rows;
  }
  return out;
}

/**
 * The mean of three numbers:
 *
 * - the `ta.RelativeStrengthIndex` of the input;
 * - that of the streak, which counts the moves in a row in one direction, falls as negative, and stays as it is
 *   on a bar without a move;
 * - the percentage of the `lookBackPeriod` earlier returns that lie strictly below this bar's.
 *
 * The first bar has a streak and a return of 0. A flat series gives 200 / 3.
 *
 * Warm-up: one row more than the longest period.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const crsi = new ta.ConnorsRelativeStrengthIndex({ rsiPeriod: 2, rsiPeriodStreak: 2, lookBackPeriod: 2 });
 * crsi.fit({ close: [4, 3, 6] }).column("close__crsi_2"); // => [NaN, NaN, (75 + 200 / 3 + 100) / 3]
 */
export class ConnorsRelativeStrengthIndex extends defineIndicator({
  type: "ta.ConnorsRelativeStrengthIndex",
  summary: "The mean of a short RSI, the RSI of the streak and the rank of the return (CRSI).",
  options: {
    rsiPeriod: periodOption(3, "The period of the input's RSI."),
    rsiPeriodStreak: periodOption(2, "The period of the streak's RSI."),
    lookBackPeriod: periodOption(100, "The earlier returns that this one is ranked among."),
  },
  name: ({ rsiPeriod }) => `crsi_${rsiPeriod}`,
  warmUp: (options) => Math.max(options.rsiPeriod, options.rsiPeriodStreak, options.lookBackPeriod) + 1,
  state: ({ options }) => ({
    earlier: new Lag(1),
    streak: 0,
    priceMoves: new GainsAndLosses(options.rsiPeriod),
    streakMoves: new GainsAndLosses(options.rsiPeriodStreak),
    returns: new History(options.lookBackPeriod),
  }),
  run(block, state, { options }) {
    const input = block.inputs[0];
    const previous = state.earlier.run(block, input);
    const streaks = block.scratch();
    const returns = block.scratch();
    let { streak } = state;
    for (let row = 0; row < block.length; row++) {
      const change = input[row] - previous[row];
      if (change > 0) streak = Math.max(streak, 0) + 1;
      if (change < 0) streak = Math.min(streak, 0) - 1;
      streaks[row] = streak;
      returns[row] = previous[row] ? change / previous[row] : 0;
    }
    state.streak = streak;

    const ofPrice = state.priceMoves.strength(block, input);
    const ofStreak = state.streakMoves.strength(block, streaks);
    const rank = percentBelow(block, state.returns.push(block, returns), options.lookBackPeriod);
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) out[row] = (ofPrice[row] + ofStreak[row] + rank[row]) / 3;
  },
}) {}
