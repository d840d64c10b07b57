import type { Cell } from "../../index.js";
import { DAY } from "../../src/time/dates.js";
import { parseIso } from "../../src/time/instant.js";
import type { TimeZone } from "../../src/time/zone.js";
import type { Cells } from "../cells/cells.js";
import { DATE_ORDERS, type DateOrder, hasClock, isoReader, toIso, zoneOf } from "../cells/date.js";
import { isMissingMark, Shape } from "../cells/number.js";
import { fromStamp, IsoWriter, isShowable, type StampUnit } from "../cells/stamp.js";
import { mapTexts } from "./decide-text.js";
import { type Decision, Objection } from "./decision.js";
import type { ColumnForm, DateFormat } from "./forms.js";
import { isDateOrder, type Reading, type Spot, type TimeSurvey } from "./time-survey.js";

const ORDER_NAMES = { dmy: "day first", mdy: "month first", ymd: "year first" };
const SERIAL_NOTICE = "is read as spreadsheet serials. If it counts steps, add --date-format count.";
const NOT_A_TIME = 'is not a time. Write it as "2024-01-31" or "2024-01-31T09:30:00Z".';

/** The sizes that times have in each unit: serials from 1927 to 2119, the others from 1973 to after 2100. */
const SERIALS = { from: 10_000, to: 80_000 };
const COMPACT_DATES = { from: 1800_01_01, to: 2199_12_31 };
const SECONDS = { from: 1e8, to: 4.2e9 };
const MILLISECONDS = { from: 1e11, to: 1e14 };
const MICROSECONDS_END = 1e17;
const YEAR = 365 * DAY;

export interface TimeClues {
  readonly stated: DateFormat | undefined;
  readonly earlier: Omit<ColumnForm, "name"> | undefined;
  /** That of the times which name none. Undefined is UTC. */
  readonly zone: TimeZone | undefined;
}

export function decideTime(survey: TimeSurvey, clues: TimeClues): Decision | Objection {
  const { firstNumber, texts } = survey;
  const readings = Object.values(texts);
  if (readings.every(({ failure }) => failure))
    return notATime(readings.flatMap(({ failure }) => failure ?? []));
  if (!firstNumber) return decideWritten(survey, clues);
  if (readings.some(({ count }) => count > 0))
    return new Objection(firstNumber, "is a number among dates. Write all the times in one way.");
  return decideStamps(survey, firstNumber, clues);
}

/** The reading that lasted longest is the one that was meant. */
function notATime(failures: readonly Spot[]): Objection {
  const spot = failures.reduce((latest, failure) => (failure.line > latest.line ? failure : latest));
  const readsIn = (knowsZone: boolean): boolean =>
    DATE_ORDERS.some((order) => toIso(spot.text, order, knowsZone));
  if (readsIn(false))
    return new Objection(
      spot,
      "has its day and month in another order than the rows above. Write all the times in one way.",
    );
  if (readsIn(true))
    return new Objection(
      spot,
      "names its zone ambiguously. Give the zone with --timezone, such as America/New_York.",
    );
  return new Objection(spot, NOT_A_TIME);
}

function decideWritten(survey: TimeSurvey, { stated, earlier, zone }: TimeClues): Decision | Objection {
  const orders = isDateOrder(stated) ? [stated] : possibleOrders(survey, earlier?.dateFormat);
  const [order] = orders;
  const reading = survey.texts[order];
  if (reading.failure)
    return new Objection(
      reading.failure,
      `is not a date with the ${ORDER_NAMES[order]}, which --date-format says.`,
    );
  if (orders.length > 1 && survey.firstDoubt) {
    const names = orders.map((other) => ORDER_NAMES[other]).join(" or ");
    const flags = orders.map((other) => `--date-format ${other}`).join(" or ");
    return new Objection(
      survey.firstDoubt,
      `is ambiguous: every date could be ${names}. Say which with ${flags}.`,
    );
  }
  if (!zone && survey.firstLocal && survey.firstOffset) {
    return new Objection(
      survey.firstLocal,
      "is ambiguous: other times have an offset, and it has none. Give its zone with --timezone.",
    );
  }
  const dateFormat = survey.swapsDayAndMonth || isDateOrder(stated) ? order : undefined;
  const showsClock = Boolean(zone || reading.leavesMidnight || earlier?.hasClock);
  const form = { kind: "time", dateFormat, hasClock: showsClock } as const;
  const direction = zone && survey.hasZones && survey.firstLocal ? "mixed" : directionOf(reading);
  if (survey.isAllIso && !survey.holdsStamps && !zone) {
    return {
      form,
      direction,
      convert: asWritten,
    };
  }
  const isoOf = isoReader(order, zone !== undefined);
  return { form, direction, convert: converter((text) => instantOf(isoOf(text), zone), showsClock) };
}

function possibleOrders(
  { texts, swapsDayAndMonth }: TimeSurvey,
  earlier: DateFormat | undefined,
): DateOrder[] {
  const orders = DATE_ORDERS.filter((order) => !texts[order].failure);
  if (isDateOrder(earlier) && orders.includes(earlier)) return [earlier];
  const yearLast = orders.filter((order) => order === "dmy" || (order === "mdy" && swapsDayAndMonth));
  if (yearLast.length === 0 || !orders.includes("ymd")) return yearLast.length > 0 ? yearLast : orders;
  // 31/01/24 could be in 2031, but days taken for years spread a column over decades. 31-Jan-24 hardly ever is.
  const span = (order: DateOrder): number => texts[order].most - texts[order].least;
  const extraSpan = span("ymd") - Math.min(...yearLast.map(span));
  return extraSpan >= (swapsDayAndMonth ? YEAR : -YEAR) ? yearLast : [...yearLast, "ymd"];
}

function decideStamps(
  survey: TimeSurvey,
  first: Spot,
  { stated, earlier, zone }: TimeClues,
): Decision | Objection {
  const { numbers } = survey;
  const known = [stated, earlier?.dateFormat].find(
    (format): format is StampUnit => format !== undefined && !isDateOrder(format),
  );
  const unit = known ?? guessUnit(survey);
  if (!unit) {
    return new Objection(
      first,
      "is ambiguous: the times could be epoch seconds or milliseconds. Say which with --date-format s or --date-format ms.",
    );
  }
  if (unit === "compact" && survey.firstNotCompact)
    return new Objection(
      survey.firstNotCompact,
      "is not a date such as 20240131. If it is a count, add --date-format count.",
    );
  const direction = directionOf(numbers);
  if (unit === "count") return { form: { kind: "number", dateFormat: unit }, direction, convert: toCounts };
  const isLocal = unit === "serial" || unit === "compact";
  const showsClock = Boolean((zone && isLocal) || earlier?.hasClock || !survey.wholeDays.has(unit));
  const read = (text: string): number | string => {
    const time = fromStamp(stampOf(text), unit);
    if (!isShowable(time)) return `is not a time in the unit "${unit}". Name its unit with --date-format.`;
    return zone && isLocal ? fromLocal(time, zone, time % DAY !== 0) : time;
  };
  return {
    notice: unit === "serial" && !known ? SERIAL_NOTICE : undefined,
    form: { kind: "time", dateFormat: unit, hasClock: showsClock },
    direction,
    convert: converter(read, showsClock),
  };
}

function asWritten(cells: Cells): Cell[] {
  return mapTexts(cells, (text) => (isMissingMark(text) ? null : text));
}

function toCounts(cells: Cells): Float64Array {
  const counts = new Float64Array(cells.length);
  for (let row = 0; row < counts.length; row++) {
    counts[row] = cells.shapeAt(row) >= Shape.stored ? cells.numberAt(row) : stampOf(cells.textAt(row));
  }
  return counts;
}

function stampOf(text: string): number {
  return text === "" ? Number.NaN : Number(text.replace(",", "."));
}

/** Undefined where seconds and milliseconds are both likely. */
function guessUnit({
  numbers: { least, most },
  firstNotCompact,
  areThousands,
  wholeDays,
}: TimeSurvey): StampUnit | undefined {
  const liesIn = ({ from, to }: typeof SECONDS): boolean => least >= from && most <= to;
  const size = Math.max(-least, most);
  if (!firstNotCompact || liesIn(COMPACT_DATES)) return "compact";
  if (liesIn(SERIALS)) return "serial";
  if (size >= MICROSECONDS_END) return "ns";
  if (size >= MILLISECONDS.to) return "us";
  if (size >= MILLISECONDS.from) return least >= SECONDS.from && least <= SECONDS.to ? undefined : "ms";
  if (size < SECONDS.from || size > SECONDS.to || wholeDays.has("ms")) return "count";
  if (liesIn(SECONDS) || least < 0) return "s";
  return areThousands ? "count" : undefined;
}

function directionOf({ rises, falls }: Reading): Decision["direction"] {
  if (!falls) return "rising";
  return rises ? "mixed" : "falling";
}

/** `read` gives epoch milliseconds, or the reason why it cannot. */
function converter(read: (text: string) => number | string, showsClock: boolean): Decision["convert"] {
  const writer = new IsoWriter();
  return (cells, refuse) =>
    mapTexts(cells, (text, row) => {
      if (isMissingMark(text)) return null;
      const time = read(text);
      if (typeof time === "string") throw refuse(row, time);
      return showsClock ? writer.timeOf(time, "Z") : writer.dateOf(time);
    });
}

function instantOf(iso: string | undefined, zone: TimeZone | undefined): number | string {
  if (iso === undefined) return NOT_A_TIME;
  return zone && zoneOf(iso) === "none" ? fromLocal(parseIso(iso), zone, hasClock(iso)) : parseIso(iso);
}

/** A date alone is the start of its day. A time of day must have come exactly once. */
function fromLocal(local: number, zone: TimeZone, isTimeOfDay: boolean): number | string {
  const instant = zone.toInstant(local);
  if (!isTimeOfDay) return instant;
  const advice = "Write the times with their offsets, or in UTC.";
  if (zone.toLocal(instant) !== local)
    return `never came in that --timezone: the clocks went forward. ${advice}`;
  const later = local - zone.offsetAt(instant + DAY);
  const comesTwice = later > instant && zone.toLocal(later) === local;
  return comesTwice
    ? `is ambiguous in that --timezone: the clocks went back, and it came twice. ${advice}`
    : instant;
}
