import * as v from "valibot";
import { defineFeature, option } from "../../src/authoring.js";
import { countBelow } from "../../src/math/sorted.js";
import { parseDate, partsOf } from "../../src/time/dates.js";
import { localDate } from "../../src/time/spacing.js";
import { type HolidayLibrary, publicHolidays } from "./holiday-library.js";

const YEARS_AHEAD = 10;
const MOST_SAVED_YEARS = 100;

const savedYears = v.strictObject({
  firstYear: v.pipe(v.number(), v.integer()),
  years: v.array(v.array(v.pipe(v.number(), v.integer()))),
});

const date = v.pipe(
  v.string(),
  v.check((text) => !Number.isNaN(parseDate(text))),
);

/** Gives, in order, the holidays among which the last and the next of any day of a year are. */
function holidaysAround(
  ofYear: (year: number) => readonly number[],
  own: readonly number[],
): (year: number) => number[] {
  const known = new Map<number, number[]>();
  return (year) => {
    const dates =
      known.get(year) ?? [...own, ...[year - 1, year, year + 1].flatMap(ofYear)].sort((a, b) => a - b);
    known.set(year, dates);
    return dates;
  };
}

/**
 * `isHoliday` is 1 on a holiday and otherwise 0. `daysSince` and `daysUntil` count the days since the last holiday and
 * until the next, and are 0 on one. A row's day is that of `timeZone`. Holidays are known ahead, so this is no look-ahead.
 *
 * The public holidays of `country`, with days off in lieu, come from the package
 * [date-holidays](https://www.npmjs.com/package/date-holidays), which you install yourself; its data is licensed
 * CC BY-SA. Node finds it at the fit. In a browser, import it and pass it as `library`. A fit saves the
 * dates up to ten years after its last row, so a saved feature runs without the package until then. `dates` alone needs
 * neither the package nor a fit.
 *
 * Warm-up: none.
 *
 * Missing values: a missing time is an error. With `dates` alone, `daysSince` is NaN before the first, and
 * `daysUntil` after the last.
 *
 * @example
 * const holidays = new Holidays({ time: "day", country: "DE", region: "BY", dates: ["2024-01-09"] });
 * const frame = holidays.fit({ day: ["2024-01-01", "2024-01-04", "2024-01-08"] });
 * frame.column("holidays__isHoliday"); // => [1, 0, 0]
 * frame.column("holidays__daysSince"); // => [0, 3, 2]
 * frame.column("holidays__daysUntil"); // => [0, 2, 1]
 */
export class Holidays extends defineFeature({
  type: "Holidays",
  summary: "Whether a day is a public holiday, and the days since the last and until the next.",
  options: {
    country: option.text('The ISO code of the country, such as "US".', { optional: true }),
    region: option.text('The code of a state or province, such as "CA".', { optional: true }),
    dates: option.list(option.custom("Further holidays of your own.", 'a date such as "2024-12-24"', date), {
      optional: true,
    }),
    library: option.custom(
      "The default export of date-holidays, where it cannot be loaded by its name.",
      "a class",
      v.function() as v.GenericSchema as v.GenericSchema<HolidayLibrary>,
      { optional: true },
    ),
  },
  reads: [],
  check({ country, region, dates }) {
    if (country !== undefined) return undefined;
    if (region !== undefined) return '"region" needs "country".';
    return dates ? undefined : 'give "country", "dates" or both.';
  },
  needsTime: () => true,
  measuresTime: () => true,
  admitsTies: true,
  outputs: () => ["isHoliday", "daysSince", "daysUntil"],
  learns: ({ country }) => country !== undefined,
  learn({ times, length }, { options: { country = "", ...place }, clock }) {
    if (length === 0) return { firstYear: 0, years: [] };
    const yearOf = (time: number): number => partsOf(localDate(time, clock)).year;
    const lastYear = yearOf(times.reduce((a, b) => Math.max(a, b))) + YEARS_AHEAD + 1;
    const firstYear = Math.max(
      yearOf(times.reduce((a, b) => Math.min(a, b))) - 1,
      lastYear - MOST_SAVED_YEARS,
    );
    return {
      firstYear,
      years: Array.from({ length: lastYear - firstYear + 1 }, (_, at) =>
        publicHolidays({ ...place, country }, firstYear + at),
      ),
    };
  },
  learnedSchema: () => savedYears,
  prepare({ options: { country, dates = [], ...place }, learned }) {
    if (country === undefined) return holidaysAround(() => [], dates.map(parseDate));
    return holidaysAround(
      (year) => learned.years[year - learned.firstYear] ?? publicHolidays({ ...place, country }, year),
      dates.map(parseDate),
    );
  },
  run({ length, times, outputs: [isHoliday, daysSince, daysUntil] }, _state, { clock, prepared: around }) {
    for (let row = 0; row < length; row++) {
      const today = localDate(times[row], clock);
      const dates = around(partsOf(today).year);
      const next = countBelow(dates, today);
      isHoliday[row] = Number(dates[next] === today);
      daysSince[row] = isHoliday[row] ? 0 : today - (dates[next - 1] ?? Number.NaN);
      daysUntil[row] = (dates[next] ?? Number.NaN) - today;
    }
  },
}) {}
