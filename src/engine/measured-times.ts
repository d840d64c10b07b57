import type { Table } from "../frame/table.js";
import type { Clock, KnownTimes } from "../time/clock.js";
import { checkMeasurable, doubtMilliseconds, isMeasurable } from "../time/epoch.js";
import type { Warn } from "./warnings.js";

/**
 * For times that a duration or a calendar reads: refuses numbers in an impossible unit, and warns of an unlikely one.
 * @param extremes The earliest and the latest instant, if they are known. Where both pass, all do.
 */
export function checkMeasuredTimes(
  table: Table,
  column: string,
  { timeUnit }: Clock,
  warn?: Warn,
  extremes?: readonly number[],
): void {
  const cells = table.raw(column);
  if (timeUnit === "count" || !extremes?.every(isMeasurable))
    for (let row = 0; row < cells.length; row++) checkMeasurable(cells[row], timeUnit, column, row);
  const reason = warn && timeUnit === undefined ? doubtMilliseconds(cells) : undefined;
  if (reason !== undefined) warn?.({ code: "TIME_UNIT", reason, column });
}

export type InstantCheck = (instant: number) => void;

export function knownTimesCheck({ from, until, reason }: KnownTimes, warn: Warn): InstantCheck {
  return (instant) => {
    if (instant < from || instant >= until) warn({ code: "CALENDAR_YEARS", reason });
  };
}
