import { History, option } from "../../../../src/authoring.js";
import { snakeCase } from "../../../../src/wording.js";
import { defineIndicator } from "../../common/index.js";
import { Candle } from "./candles/candle.js";
import { Chart } from "./candles/chart.js";
import { PATTERN_NAMES, PATTERNS } from "./candles/index.js";

/**
 * 1 or -1 on the last bar of the pattern, and otherwise 0. [Candlestick patterns](../candlesticks.md) describes
 * each, and its sign. "Long", "short" and "near" are measured against the 5 or 10 bars before, so no pattern
 * depends on the scale of the prices. The trend that textbooks ask for before a reversal is not tested.
 * Flat bars form a `doji` and nothing else.
 *
 * Warm-up: 3 to 16 rows, by the pattern.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { open: [10, 12, 10, 14], high: [12, 12, 13, 14], low: [10, 11, 10, 9], close: [12, 11, 13, 9] };
 * new ta.CandlestickPattern({ pattern: "engulfing" }).fit(bars).column("engulfing"); // => [NaN, NaN, 1, -1]
 */
export class CandlestickPattern extends defineIndicator({
  type: "ta.CandlestickPattern",
  summary: "Marks the bars that complete one of 61 candlestick patterns.",
  reads: ["open", "high", "low", "close"],
  options: {
    pattern: option.choice("The pattern to look for.", PATTERN_NAMES),
    penetration: option.number(
      "How far into the first body a later candle reaches, as a fraction of it. By default 0.5 for `darkCloudCover` and `matHold`, and 0.3 for `abandonedBaby` and the morning and evening stars.",
      { min: 0, optional: true },
    ),
  },
  check({ pattern, penetration }) {
    if (penetration === undefined || PATTERNS[pattern].penetration !== undefined) return undefined;
    const takers = PATTERN_NAMES.filter((name) => PATTERNS[name].penetration !== undefined);
    return `the pattern "${pattern}" has no "penetration". These have: ${takers.join(", ")}.`;
  },
  name: ({ pattern }) => snakeCase(pattern),
  warmUp: ({ pattern }) => PATTERNS[pattern].lookback + 1,
  prepare({ options }) {
    const { lookback, detector, penetration = 0 } = PATTERNS[options.pattern];
    return { lookback, detect: detector(options.penetration ?? penetration) };
  },
  state: ({ prepared: { lookback } }) => ({
    open: new History(lookback),
    high: new History(lookback),
    low: new History(lookback),
    close: new History(lookback),
  }),
  run(block, bars, { prepared: { lookback, detect } }) {
    const chart = new Chart(block, bars);
    // The detector names its candles oldest first. Those that it does not name lie ahead, and go unread.
    const span = detect.length;
    const first = new Candle(chart, span - 1);
    const second = new Candle(chart, span - 2);
    const third = new Candle(chart, span - 3);
    const fourth = new Candle(chart, span - 4);
    const fifth = new Candle(chart, span - 5);
    const out = block.outputs[0];
    for (let row = Math.max(0, lookback - chart.earlierBars); row < block.length; row++) {
      chart.moveTo(row);
      out[row] = detect(first, second, third, fourth, fifth);
    }
  },
}) {}
