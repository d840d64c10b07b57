import * as v from "valibot";
import { isRecord } from "../../../src/records.js";
import { DAY, parseDate, WEEKDAYS, type Weekday } from "../../../src/time/dates.js";
import { fixedMilliseconds } from "../../../src/time/duration.js";
import { type Calendar, dataOf } from "../../calendar/exchanges/index.js";
import { record, textThat, timeOfDay } from "../../common/nested-options.js";

const MOST_DAYS = { week: 7, month: 31, year: 366 };

export type Period = keyof typeof MOST_DAYS;

/** The rules that count days from one end of a period. */
export const PERIOD_RULES = {
  weekStart: { period: "week", fromEnd: false },
  weekEnd: { period: "week", fromEnd: true },
  monthStart: { period: "month", fromEnd: false },
  monthEnd: { period: "month", fromEnd: true },
  yearStart: { period: "year", fromEnd: false },
  yearEnd: { period: "year", fromEnd: true },
} as const;

type PeriodRule = keyof typeof PERIOD_RULES;

/** A list holds names of weekdays, and dates. */
export type DateRule = "everyDay" | "weekdays" | PeriodRule | readonly string[];

export type TimeRule =
  | string
  | { readonly afterOpen: string; readonly extended?: boolean }
  | { readonly beforeClose: string; readonly extended?: boolean }
  | { readonly every: string };

export interface Rules {
  readonly dateRule: DateRule;
  readonly offset: number;
  readonly timeRule: TimeRule;
  readonly calendar?: Calendar;
  readonly timeZone?: string;
}

export function isPeriodRule(rule: unknown): rule is PeriodRule {
  return typeof rule === "string" && Object.hasOwn(PERIOD_RULES, rule);
}

function isWeekday(text: string): text is Weekday {
  return WEEKDAYS.some((weekday) => weekday === text);
}

const namedRule = v.union([v.picklist(["everyDay", "weekdays"]), v.custom<PeriodRule>(isPeriodRule)]);
const listedDay = textThat(
  (text) => isWeekday(text) || !Number.isNaN(parseDate(text)),
  'a weekday such as "monday", or a date such as "2024-01-31"',
);
const listedDays = v.pipe(v.array(listedDay), v.nonEmpty());

export const dateRule: v.GenericSchema<DateRule> = v.lazy((given) =>
  Array.isArray(given) ? listedDays : namedRule,
);

const withinDay = textThat(
  (text) => fixedMilliseconds(text) <= DAY,
  'a duration of at most a day, such as "30m"',
);
const extended = v.optional(v.boolean("true or false"));
const afterOpen = record({ afterOpen: withinDay, extended });
const beforeClose = record({ beforeClose: withinDay, extended });
const every = record({
  every: v.pipe(
    withinDay,
    v.check((text) => fixedMilliseconds(text) >= 1, "at least 1ms"),
  ),
});

export const timeRule: v.GenericSchema<TimeRule> = v.lazy((given) => {
  if (!isRecord(given)) return timeOfDay;
  if ("every" in given) return every;
  return "beforeClose" in given ? beforeClose : afterOpen;
});

export function checkRules({ dateRule: days, offset, timeRule: times, calendar }: Rules): string | undefined {
  const mostOffset = isPeriodRule(days) ? MOST_DAYS[PERIOD_RULES[days].period] - 1 : 0;
  if (offset > mostOffset) return `with this "dateRule", "offset" can be at most ${mostOffset}.`;
  if (calendar === undefined) {
    const followsMarket = typeof times !== "string" && !("every" in times);
    return followsMarket ? 'a "timeRule" from the open or the close needs a "calendar".' : undefined;
  }
  const { week } = dataOf(calendar);
  const closedDay =
    typeof days === "string" ? undefined : days.find((day) => isWeekday(day) && !week[day]?.length);
  return closedDay && `"dateRule" lists ${closedDay}, on which the "calendar" never trades.`;
}
