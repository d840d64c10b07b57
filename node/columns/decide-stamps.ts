// A column of times that are written as numbers.
import { fromEpoch } from "../../src/time/epoch.js";
import type { Cells } from "../cells/cells.js";
import { Shape } from "../cells/number.js";
import { fromCompact, fromStamp, isShowable, type StampUnit } from "../cells/stamp.js";
import { asWritten, timeConversion } from "./convert-times.js";
import { type Decision, directionOf, misfitObjection, Objection, type TimeClues } from "./decision.js";
import type { Spot } from "./misfits.js";
import { SIZES } from "./stamp-sizes.js";
import { isDateOrder, type TimeSurvey } from "./time-survey.js";

const SERIAL_NOTICE = "is read as spreadsheet serials. If it counts steps, add --date-format count.";
const UNIT_NAMES = {
  serial: "spreadsheet serials",
  s: "epoch seconds",
  ms: "epoch milliseconds",
  us: "epoch microseconds",
  ns: "epoch nanoseconds",
};
const COMPACT_DATES = { from: 1800_01_01, to: 2199_12_31 };

export function decideStamps(survey: TimeSurvey, first: Spot, clues: TimeClues): Decision | Objection {
  const { stated, earlier, zoned } = clues;
  const known = [stated, earlier?.dateFormat].find(
    (format): format is StampUnit => format !== undefined && !isDateOrder(format),
  );
  const unit = known ?? guessUnit(survey, clues);
  const isGuessed = !known || (known !== stated && known !== "count");
  const objection = checkFit(survey, unit, isGuessed);
  if (objection) return objection;
  if (!unit) {
    return new Objection(
      first,
      "is ambiguous: the times could be epoch seconds or milliseconds. Say which with --date-format s or --date-format ms.",
    );
  }
  const direction = directionOf(survey.numbers);
  if (unit === "count") return { form: { kind: "number", dateFormat: unit }, direction, convert: toCounts };
  if (unit === "period")
    return { form: { kind: "time", dateFormat: unit }, direction, convert: asWritten, isAsWritten: true };
  const isLocal = unit === "serial" || unit === "compact";
  const hasClocks = !survey.wholeDays.has(unit);
  const zone = zoned === "all" && isLocal && !hasClocks && !earlier?.hasClock ? undefined : clues.zone;
  const showsClock = Boolean(zone || (zoned && !isLocal) || earlier?.hasClock || hasClocks);
  const read = (text: string): number | string => {
    const time = readStamp(text, unit);
    return isShowable(time) ? time : `is not a time in the unit "${unit}". Name its unit with --date-format.`;
  };
  return {
    notice: unit === "serial" && !known ? SERIAL_NOTICE : undefined,
    form: { kind: "time", dateFormat: unit, hasClock: showsClock },
    direction,
    ...timeConversion({ read, zone: isLocal ? zone : undefined, showsClock, hasClock: () => hasClocks }),
  };
}

function checkFit(
  survey: TimeSurvey,
  unit: StampUnit | undefined,
  isGuessed: boolean,
): Objection | undefined {
  const { notCompact, notPeriods, sizes } = survey;
  const advice = "If the column is a count, add --date-format count.";
  if (unit === "compact" || unit === "period") {
    const [misfits, example] =
      unit === "compact"
        ? [notCompact, "a date such as 20240131"]
        : [notPeriods, "a year or a month such as 202401"];
    return misfits.count > 0 ? misfitObjection(misfits, `is not ${example}`, advice) : undefined;
  }
  const odd = isGuessed ? sizes.find(({ hasOddCells }) => hasOddCells) : undefined;
  if (!odd || (!unit && odd.count === odd.misfits.count)) return undefined;
  const reason = `does not fit the other times, which are ${UNIT_NAMES[odd.unit]}`;
  return misfitObjection(
    odd.misfits,
    reason,
    `Write all in one unit, or name it with --date-format. ${advice}`,
  );
}

/** Undefined where seconds and milliseconds are both likely. */
function guessUnit(survey: TimeSurvey, { measuresTime }: TimeClues): StampUnit | undefined {
  const { numbers, notCompact, notPeriods, areThousands, wholeDays } = survey;
  const { least, most, count } = numbers;
  const liesIn = ({ from, to }: typeof COMPACT_DATES): boolean => least >= from && most <= to;
  const size = Math.max(-least, most);
  if (2 * notCompact.count <= count || liesIn(COMPACT_DATES)) return "compact";
  if (measuresTime && 2 * notPeriods.count < count) return "period";
  if (liesIn(SIZES.serial)) return "serial";
  if (size >= SIZES.ns.from) return "ns";
  if (size >= SIZES.us.from) return "us";
  if (size >= SIZES.ms.from) return least >= SIZES.s.from && least <= SIZES.s.to ? undefined : "ms";
  if (size < SIZES.s.from || size > SIZES.s.to || wholeDays.has("ms")) return "count";
  if (liesIn(SIZES.s) || least < 0) return "s";
  return areThousands ? "count" : undefined;
}

/** Long numbers are read from their digits, which a double would round. */
function readStamp(text: string, unit: StampUnit): number {
  if (unit === "compact") return fromCompact(/^\d+$/.test(text) ? text : String(numberOf(text)));
  return unit === "ns" && /^-?\d+$/.test(text)
    ? fromEpoch(BigInt(text), unit)
    : fromStamp(numberOf(text), unit);
}

function toCounts(cells: Cells): Float64Array {
  const counts = new Float64Array(cells.length);
  for (let row = 0; row < counts.length; row++)
    counts[row] = cells.shapeAt(row) >= Shape.stored ? cells.numberAt(row) : numberOf(cells.textAt(row));
  return counts;
}

function numberOf(text: string): number {
  return text === "" ? Number.NaN : Number(text.replace(",", "."));
}
