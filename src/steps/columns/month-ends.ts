// A month before 30 April is 30 March, so a duration in months misses the rows of a series of month ends.
import type { Schedule } from "../../engine/groups.js";
import type { Scope } from "../../engine/step.js";
import { isRecord } from "../../records.js";
import { partsOf } from "../../time/dates.js";
import { type Duration, parseDuration } from "../../time/duration.js";
import { showInstant } from "../../time/instant.js";
import { endsMonth, localDate, MONTH_END } from "../../time/spacing.js";

/** The options that reach back from a row. A season's `period` does not. */
const REACHING = /^(?:lag|window|shift|every|formula)s?$/;
/** An option's whole text, or a quoted argument in a formula. */
const MONTHS = /(?<=^|["'])\d+ ?(?:mo|q|y)(?=$|["'])/g;

function monthsIn(value: unknown): Duration[] {
  if (typeof value === "string")
    return (value.match(MONTHS) ?? []).flatMap((text) => parseDuration(text) ?? []);
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(monthsIn) : [];
}

/** For a step that measures time, at its first fit. */
export function warnOfMonthEnds(options: object, { times }: Schedule, { settings, warn }: Scope): void {
  const { clock, time: column } = settings;
  const durations = Object.entries(options).flatMap(([name, value]) =>
    REACHING.test(name) ? monthsIn(value) : [],
  );
  const isEnd = (time: number): boolean => endsMonth(localDate(time, clock));
  if (durations.length === 0 || !times?.every(isEnd)) return;
  const distinct = [...new Set(times)].sort((a, b) => a - b);
  // Without a 31st, it may be a series on the 30th.
  if (!distinct.some((time) => partsOf(localDate(time, clock)).day === MONTH_END)) return;
  const firstDate = localDate(distinct[0], clock);
  const firstMonth = firstDate - partsOf(firstDate).day + 1;
  for (const duration of durations) {
    for (const time of distinct) {
      const reached = clock.shift(time, duration, -1);
      if (isEnd(reached) || localDate(reached, clock) < firstMonth) continue;
      const reason = `the times are month ends, but a duration in months keeps the day: from ${showInstant(time)} it reaches back to ${showInstant(reached)}. A lag then misses its row, and a window holds one too many. Give a number of rows, after FillGaps if some are absent, or date each row by the first of its month.`;
      warn({ code: "UNEVEN_ROWS", reason, column });
      return;
    }
  }
}
