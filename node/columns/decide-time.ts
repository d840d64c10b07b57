import { DAY, showDate } from "../../src/time/dates.js";
import { parseDay, parseIso } from "../../src/time/instant.js";
import { DATE_ORDERS, type DateOrder, hasClock, isoReader, toIso, zoneOf } from "../cells/date.js";
import { asWritten, timeConversion } from "./convert-times.js";
import { decideStamps } from "./decide-stamps.js";
import { type Decision, directionOf, misfitObjection, Objection, type TimeClues } from "./decision.js";
import type { DateFormat } from "./forms.js";
import type { Spot } from "./misfits.js";
import { isDateOrder, QUARTER, type TimeSurvey } from "./time-survey.js";

const ORDER_NAMES = { dmy: "day first", mdy: "month first", ymd: "year first" };
const NOT_A_TIME = 'is not a time. Write it as "2024-01-31" or "2024-01-31T09:30:00Z".';

const YEAR = 365 * DAY;
const YEAR_2000 = Date.UTC(2000, 0);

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

function decideWritten(survey: TimeSurvey, clues: TimeClues): Decision | Objection {
  const { stated, earlier, zoned } = clues;
  const hasClocks = survey.hasZones || survey.firstLocal !== undefined;
  const zone = zoned === "all" && !hasClocks && !earlier?.hasClock ? undefined : clues.zone;
  const orders = isDateOrder(stated) ? [stated] : possibleOrders(survey, earlier?.dateFormat);
  const [order] = orders;
  const reading = survey.texts[order];
  if (reading.failure)
    return new Objection(
      reading.failure,
      `is not a date with the ${ORDER_NAMES[order]}, which --date-format says.`,
    );
  const isFallback = order === "ymd" && orders.length === 1 && !stated && earlier?.dateFormat !== order;
  const mistaken = isFallback ? mistakenForYearFirst(survey) : undefined;
  if (mistaken) return mistaken;
  if (orders.length > 1 && survey.firstDoubt) {
    const names = orders.map((other) => ORDER_NAMES[other]).join(" or ");
    const flags = orders.map((other) => `--date-format ${other}`).join(" or ");
    return new Objection(
      survey.firstDoubt,
      `is ambiguous: every date could be ${names}. Say which with ${flags}.`,
    );
  }
  const straddling = spansCenturies(survey, order);
  if (straddling) return straddling;
  if (!zone && survey.firstLocal && survey.firstOffset) {
    return new Objection(
      survey.firstLocal,
      "is ambiguous: other times have an offset, and it has none. Give its zone with --timezone.",
    );
  }
  const dateFormat = survey.swapsDayAndMonth || isDateOrder(stated) ? order : undefined;
  const showsClock = Boolean(zone || (zoned && hasClocks) || reading.leavesMidnight || earlier?.hasClock);
  const form = { kind: "time", dateFormat, hasClock: showsClock } as const;
  const direction = zone && survey.hasZones && survey.firstLocal ? "mixed" : directionOf(reading);
  if (survey.isAllIso && !survey.holdsStamps && !zone && !clues.areKeys)
    return { form, direction, convert: asWritten, isAsWritten: true };
  const spelledIso = isoReader(order, zone !== undefined);
  let [lastText, lastIso] = ["", ""];
  const isoOf = (text: string): string => {
    if (text !== lastText) lastIso = spelledIso(text) ?? (QUARTER.test(text) ? showDate(parseDay(text)) : "");
    lastText = text;
    return lastIso;
  };
  const conversion = timeConversion({
    read: (text) => (isoOf(text) === "" ? NOT_A_TIME : parseIso(isoOf(text))),
    isLocal: (text) => zoneOf(isoOf(text)) === "none",
    // pandas and spreadsheets give dates a midnight, which some zones skip once a year.
    hasClock: (text) => reading.leavesMidnight && hasClock(isoOf(text)),
    zone,
    showsClock,
  });
  return { form, direction, ...conversion };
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

/** 30/02/24 is no date among others that are day first, though all of them would pass with the year first. */
function mistakenForYearFirst({ texts }: TimeSurvey): Objection | undefined {
  const span = (order: DateOrder): number => texts[order].most - texts[order].least;
  const order = (["dmy", "mdy"] as const).find(
    (rival) => texts[rival].count > texts[rival].misfits.count && span("ymd") - span(rival) >= YEAR,
  );
  const advice = "Correct it, or add --date-format ymd if the year comes first.";
  return (
    order &&
    misfitObjection(texts[order].misfits, `is not a date with the ${ORDER_NAMES[order]}, as most are`, advice)
  );
}

/** A series from 1968 to 1970 would start in 1969 and end in 2068. */
function spansCenturies({ texts, firstLateShortYear }: TimeSurvey, order: DateOrder): Objection | undefined {
  const spot = firstLateShortYear[order];
  if (!spot || texts[order].least >= YEAR_2000) return undefined;
  return new Objection(
    spot,
    "is ambiguous: its year could be in either century, since others are before 2000. Write years with four digits.",
  );
}
