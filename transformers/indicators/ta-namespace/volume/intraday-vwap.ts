import { defineIndicator, typicalPrice } from "../../common/index.js";
import { CALENDAR_OPTION, DAILY_RESTART, tradingDates } from "./trading-days.js";

/**
 * `sum(TP V) / sum(V)` since the day began, with `TP = (H + L + C) / 3`. A flat day gives its price, and the
 * close stands in while the day has had no volume.
 *
 * It reads the column `time`, unless the option `time` names another. With a `calendar`, stamp each bar with
 * its start: the instant at which a trading day ends belongs to the next.
 *
 * Warm-up: none.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const time = ["2024-03-04T15:00Z", "2024-03-04T16:00Z", "2024-03-05T15:00Z"];
 * const bars = { time, high: [11, 22, 41], low: [9, 18, 39], close: [10, 20, 40], volume: [1, 3, 4] };
 * new ta.IntradayVwap().fit(bars).column("vwap"); // => [10, 17.5, 40]
 */
export class IntradayVwap extends defineIndicator({
  type: "ta.IntradayVwap",
  summary: "The mean price since the day began, weighted by volume (VWAP).",
  reads: ["high", "low", "close", "volume"],
  options: { calendar: CALENDAR_OPTION },
  name: () => "vwap",
  ...DAILY_RESTART,
  state: () => ({ date: Number.NaN, turnover: 0, volume: 0 }),
  run(block, today, { prepared: schedule }) {
    const [, , closes, volumes] = block.inputs;
    const dates = tradingDates(block, schedule);
    const prices = typicalPrice(block);
    const out = block.outputs[0];
    let { date, turnover, volume } = today;
    for (let row = 0; row < block.length; row++) {
      if (dates[row] !== date) {
        date = dates[row];
        turnover = 0;
        volume = 0;
      }
      turnover += prices[row] * volumes[row];
      volume += volumes[row];
      out[row] = volume === 0 ? closes[row] : turnover / volume;
    }
    today.date = date;
    today.turnover = turnover;
    today.volume = volume;
  },
}) {}
