import type { Block } from "../../../src/authoring.js";
import { defineIndicator } from "../common/index.js";
import { BarMeasures } from "./bars.js";
import { COLUMNS, FIRST_BARS, wantedIndicators, warmUpBars } from "./columns.js";

/** Blanks each column's rows before its first bar. */
function withholdWarmUp(block: Block, barsBefore: number): void {
  for (let at = 0; at < FIRST_BARS.length; at++) {
    const rows = Math.min(block.length, FIRST_BARS[at] - barsBefore);
    if (rows > 0) block.outputs[at].fill(Number.NaN, 0, rows);
  }
}

/**
 * The 86 columns of `add_all_ta_features` in Python's `ta` package, which DeltaPy calls `tech`, under the same
 * names and with the same fixed lengths. Five of the originals start from the mean of the whole series; none of
 * these looks ahead. [The technical set](../technical-features.md) defines each column. With `outputs`, the
 * indicators that are not asked for are not computed.
 *
 * Warm-up: each column has its own; the longest is 78 bars. Only one of `trend_psar_up` and `trend_psar_down`
 * has a value on any bar.
 *
 * Missing values: a bar that lacks its high, low, close or volume is NaN in every column, and the other rows are
 * as if it had never come. A ratio is NaN while flat prices or zero volume make its divisor 0, with
 * [a few exceptions](../technical-features.md#flat-prices-and-zero-volume), and returns when they end.
 *
 * @example
 * const bars = { high: [11, 13, 12], low: [9, 11, 9], close: [10, 12, 9], volume: [100, 200, 50] };
 * const features = new TechnicalFeatures().fit(bars);
 * features.column("technical__volume_obv"); // => [100, 300, 250]
 * features.column("technical__others_dr"); // => [NaN, 20, -25]
 */
export class TechnicalFeatures extends defineIndicator({
  type: "TechnicalFeatures",
  summary: "86 columns of volume, volatility, trend and momentum indicators in one step.",
  reads: ["high", "low", "close", "volume"],
  name: () => "technical",
  firstRow: () => 0,
  warmUp: warmUpBars,
  outputs: () => COLUMNS,
  prepare: ({ options }) => ({ wanted: wantedIndicators(options), warmUp: warmUpBars(options) }),
  state: ({ prepared }) => ({
    barsOfWarmUp: 0,
    measures: new BarMeasures(),
    indicators: Object.fromEntries(prepared.wanted.map(({ name, indicator }) => [name, indicator.state()])),
  }),
  run(block, state, { prepared: { wanted, warmUp } }) {
    const bars = state.measures.run(block);
    for (const { name, indicator, start, end } of wanted) {
      indicator.run(block, bars, state.indicators[name], block.outputs.slice(start, end));
    }
    if (state.barsOfWarmUp < warmUp) withholdWarmUp(block, state.barsOfWarmUp);
    state.barsOfWarmUp = Math.min(warmUp, state.barsOfWarmUp + block.length);
  },
}) {}
