import { defineFeature } from "../../src/authoring.js";
import { MINUTE } from "../../src/time/dates.js";
import { calendarOption, scheduleOf } from "./exchanges/index.js";
import { marketDaysOf } from "./market-days.js";

/**
 * Where each row's time lies in the trading day. `isOpen` is 1 in a regular segment, and `isExtended` is 1 in
 * the pre-market or post-market. A segment holds its start but not its end, so at the close `isOpen` is 0.
 *
 * `minutesSinceOpen` counts from the trading day's first regular open, and `minutesToClose` to its last
 * regular close. Both are time elapsed, breaks included. A market that never closes still starts a new day.
 * A bare date stands at the open of that trading day.
 *
 * Warm-up: none.
 *
 * Missing values: the minutes are NaN wherever `isOpen` is 0. A missing time is an error.
 *
 * @example
 * const hours = new MarketHours({ time: "at", calendar: "XNYS" });
 * const frame = hours.fit({ at: ["2024-07-03T09:00-04:00", "2024-07-03T12:00-04:00"] }); // a half day
 * frame.column("market__isExtended"); // => [1, 0]
 * frame.column("market__minutesToClose"); // => [NaN, 60]
 */
export class MarketHours extends defineFeature({
  type: "MarketHours",
  summary: "Whether a market is open, and the minutes since its open and to its close.",
  options: { calendar: calendarOption("When the market trades.") },
  reads: [],
  needsTime: () => true,
  measuresTime: () => true,
  marketDays: ({ calendar }) => marketDaysOf(calendar),
  admitsTies: true,
  name: () => "market",
  outputs: () => ["isOpen", "isExtended", "minutesSinceOpen", "minutesToClose"],
  prepare: ({ options }) => scheduleOf(options.calendar),
  run({ length, times, outputs }, _, { prepared: schedule }) {
    const [isOpen, isExtended, sinceOpen, toClose] = outputs;
    let row = 0;
    while (row < length) {
      const { open, close, segments } = schedule.dayAt(times[row]);
      for (const { start, end, kind } of segments) {
        const isRegular = kind === "regular";
        for (; row < length && times[row] < end; row++) {
          const time = times[row];
          const isTrading = time >= start;
          isOpen[row] = isTrading && isRegular ? 1 : 0;
          isExtended[row] = isTrading && !isRegular ? 1 : 0;
          if (isTrading && isRegular) {
            sinceOpen[row] = (time - open) / MINUTE;
            toClose[row] = (close - time) / MINUTE;
          }
        }
      }
    }
  },
}) {}
