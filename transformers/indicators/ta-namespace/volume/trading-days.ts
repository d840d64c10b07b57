// What the indicators that start afresh each day have in common.
import type { Block } from "../../../../src/authoring.js";
import { DAY } from "../../../../src/time/dates.js";
import {
  type Calendar,
  calendarOption,
  type Schedule,
  scheduleOf,
} from "../../../calendar/exchanges/index.js";

export const CALENDAR_OPTION = calendarOption(
  "The market whose trading days to follow. Without it, a day starts at midnight UTC.",
  { optional: true },
);

export const DAILY_RESTART = {
  needsTime: (): boolean => true,
  defaultTime: "time",
  // A calendar refuses a time that no date has.
  infallible: false,
  prepare: ({ options }: { options: { calendar?: Calendar } }): Schedule | undefined =>
    options.calendar === undefined ? undefined : scheduleOf(options.calendar),
};

/** Each bar's day, in days since 1970. */
export function tradingDates(block: Block, schedule: Schedule | undefined): Float64Array {
  const { times } = block;
  const out = block.scratch();
  for (let row = 0; row < block.length; row++) {
    out[row] = schedule ? schedule.dayAt(times[row]).date : Math.floor(times[row] / DAY);
  }
  return out;
}

/** The milliseconds from the open of each bar's trading day, or else from midnight UTC. */
export function timesOfDay(block: Block, schedule: Schedule | undefined): Float64Array {
  const { times } = block;
  const out = block.scratch();
  for (let row = 0; row < block.length; row++) {
    const time = times[row];
    out[row] = time - (schedule ? schedule.dayAt(time).open : DAY * Math.floor(time / DAY));
  }
  return out;
}
