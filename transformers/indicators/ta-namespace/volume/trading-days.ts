// What the indicators that start afresh each day have in common.

import type { Block } from "../../../../src/authoring.js";
import type { Clock, MarketDays } from "../../../../src/time/clock.js";
import { DAY } from "../../../../src/time/dates.js";
import { TimeZone } from "../../../../src/time/zone.js";
import {
  type Calendar,
  calendarOption,
  type Schedule,
  scheduleOf,
} from "../../../calendar/exchanges/index.js";
import { marketDaysOf } from "../../../calendar/market-days.js";

export const CALENDAR_OPTION = calendarOption(
  "The market whose trading days to follow. Without it, a day starts at midnight in `timeZone`.",
  { optional: true },
);

export const DAILY_RESTART = {
  needsTime: (): boolean => true,
  measuresTime: (): boolean => true,
  marketDays: ({ calendar }: { calendar?: Calendar }): MarketDays | undefined => marketDaysOf(calendar),
  defaultTime: "time",
  // A calendar refuses a time that no date has.
  infallible: false,
  prepare: ({ options, clock }: { options: { calendar?: Calendar }; clock: Clock }): Schedule | TimeZone =>
    options.calendar === undefined ? clock.zone : scheduleOf(options.calendar),
};

/** Each bar's day, in days since 1970. */
export function tradingDates(block: Block, days: Schedule | TimeZone): Float64Array {
  const { times } = block;
  const out = block.scratch();
  for (let row = 0; row < block.length; row++) {
    out[row] =
      days instanceof TimeZone ? Math.floor(days.toLocal(times[row]) / DAY) : days.dayAt(times[row]).date;
  }
  return out;
}

/** The milliseconds from the open of each bar's trading day, or else from local midnight. */
export function timesOfDay(block: Block, days: Schedule | TimeZone): Float64Array {
  const { times } = block;
  const out = block.scratch();
  for (let row = 0; row < block.length; row++) {
    const time = times[row];
    out[row] =
      time -
      (days instanceof TimeZone
        ? days.toInstant(DAY * Math.floor(days.toLocal(time) / DAY))
        : days.dayAt(time).open);
  }
  return out;
}
