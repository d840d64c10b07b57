import { copyRange } from "../../../../src/math/arrays.js";
import { defineIndicator } from "../../common/index.js";
import { meanBarPrice } from "../../common/mean-bar-price.js";

const ROLES = ["open", "high", "low", "close", "volume"] as const;

/**
 * Smoothed bars. The main output and `close` are `(O + H + L + C) / 4`. `open` is the middle of the smoothed
 * body before, and starts from `(O + C) / 2`. `high` and `low` stretch H and L to cover both. Flat bars stay
 * flat. Where the data has a volume, the output `volume` passes it on.
 *
 * Warm-up: 2 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { open: [10, 14], high: [13, 17], low: [9, 13], close: [12, 16] };
 * const smoothed = new ta.HeikinAshi().fit(bars);
 * smoothed.column("ha"); // => [NaN, 15]
 * smoothed.column("ha__open"); // => [NaN, 11]
 * smoothed.column("ha__low"); // => [NaN, 11]
 */
export class HeikinAshi extends defineIndicator({
  type: "ta.HeikinAshi",
  summary: "Bars smoothed so that a trend keeps one colour (HA).",
  reads: ROLES,
  lastRoleIsOptional: true,
  name: () => "ha",
  warmUp: () => 2,
  outputs: ({ columns }) => ["", ...ROLES.slice(0, columns.length)],
  state: () => ({ nextOpen: Number.NaN }),
  run(block, state) {
    const [opens, highs, lows, closes, volumes] = block.inputs;
    const [main, open, high, low, close, volume] = block.outputs;
    meanBarPrice(block, close);
    let { nextOpen } = state;
    for (let row = 0; row < block.length; row++) {
      // On the first bar, and after an overflow.
      if (!Number.isFinite(nextOpen)) nextOpen = (opens[row] + closes[row]) / 2;
      main[row] = close[row];
      open[row] = nextOpen;
      high[row] = Math.max(highs[row], nextOpen, close[row]);
      low[row] = Math.min(lows[row], nextOpen, close[row]);
      nextOpen = (nextOpen + close[row]) / 2;
    }
    state.nextOpen = nextOpen;
    if (volumes) copyRange(volumes, 0, block.length, volume, 0);
  },
}) {}
