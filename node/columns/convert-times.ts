// Turns a column's times, in whatever form, into the ISO text that the engine reads.
import type { Cell } from "../../index.js";
import { DAY } from "../../src/time/dates.js";
import type { TimeZone } from "../../src/time/zone.js";
import type { Cells } from "../cells/cells.js";
import { isMissingMark } from "../cells/number.js";
import { EXACT_RANGE, IsoWriter } from "../cells/stamp.js";
import { mapTexts } from "./decide-text.js";
import type { Decision } from "./decision.js";

const ADVICE = "Write the times with their offsets, or in UTC.";
const SKIPPED = `never came in that --timezone: the clocks went forward. ${ADVICE}`;
export const REPEATED = `is ambiguous in that --timezone: the clocks went back, it came twice, and the order of the rows does not tell which is meant. ${ADVICE}`;
const FRACTION = /:\d\d[.,](\d{1,6})/;

export interface TimeForm {
  /** Epoch milliseconds, as if a local time were UTC; or the reason why the text is no time. */
  read(text: string): number | string;
  /** That of the local times. Undefined is UTC. */
  readonly zone: TimeZone | undefined;
  /** By default all are. */
  isLocal?(text: string): boolean;
  /** If not, it is a date, which stands for the start of its day. */
  hasClock(text: string): boolean;
  readonly showsClock: boolean;
}

export function asWritten(cells: Cells): Cell[] {
  return mapTexts(cells, (text) => (isMissingMark(text) ? null : text));
}

/** The second instant at which the clocks read a local time; NaN if they do so only once. */
export function secondInstant(local: number, zone: TimeZone): number {
  const first = zone.toInstant(local);
  const second = local - zone.offsetAt(first + DAY);
  return second > first && zone.toLocal(second) === local ? second : Number.NaN;
}

export function timeConversion(form: TimeForm): Pick<Decision, "convert" | "readLocal"> {
  const { read, zone, isLocal = () => true, hasClock, showsClock } = form;
  const writer = new IsoWriter();
  const show = (time: number, text: string): string => {
    if (!showsClock) return writer.dateOf(time);
    const digits = Math.abs(time) < EXACT_RANGE ? undefined : FRACTION.exec(text)?.[1];
    if (digits === undefined) return writer.timeOf(time, "Z");
    const micros = Number(digits.padEnd(6, "0"));
    return writer.secondOf(Math.round(time / 1000 - micros / 1e6), micros, "Z");
  };
  const readLocal = (text: string): number => {
    const local = isMissingMark(text) || !isLocal(text) ? Number.NaN : read(text);
    return typeof local === "number" ? local : Number.NaN;
  };

  const convert: Decision["convert"] = (cells, { refuse, isSecondPass, isLenient }) => {
    const repeated = new Map<Cell, string>();
    const column = mapTexts(cells, (text, row) => {
      if (isMissingMark(text)) return null;
      const time = read(text);
      if (typeof time === "string") throw refuse(row, time);
      if (!zone || !isLocal(text)) return show(time, text);
      const instant = zone.toInstant(time);
      const shown = show(instant, text);
      if (isLenient || !hasClock(text)) return shown;
      if (zone.toLocal(instant) !== time) throw refuse(row, SKIPPED);
      const second = secondInstant(time, zone);
      if (!Number.isNaN(second)) repeated.set(text, show(second, text));
      return shown;
    });
    // Equal texts share their work above, but these can be different instants.
    for (let row = 0; repeated.size > 0 && row < column.length; row++) {
      const second = repeated.get(cells.textAt(row));
      if (second !== undefined && isSecondPass(row)) column[row] = second;
    }
    return column;
  };
  return { convert, readLocal: zone && readLocal };
}
