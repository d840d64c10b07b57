// Public holidays from the package date-holidays. It is large and its data has a licence of its own, so it is an
// optional peer that nothing here imports: Node loads it on first use, and elsewhere the user passes it in.
import { invalidOption } from "../../src/authoring.js";
import { DAY, parseDate } from "../../src/time/dates.js";
import { listNames } from "../../src/wording.js";

interface Holiday {
  readonly date: string;
  readonly start: Date;
  readonly end: Date;
  readonly type: string;
}

/** The part of the default export of date-holidays that is used. */
export type HolidayLibrary = new () => {
  init(country: string, state?: string): unknown;
  getCountries(): Record<string, string>;
  getStates(country: string): Record<string, string> | undefined;
  getHolidays(year: number): readonly Holiday[];
};

export interface Place {
  readonly country: string;
  readonly region?: string;
  readonly library?: HolidayLibrary;
}

interface Require {
  (path: string): { default: HolidayLibrary; exports: { ".": { import: string } } };
  resolve(name: string): string;
}

interface Host {
  readonly process?: {
    cwd(): string;
    getBuiltinModule?(name: "module"): { createRequire(from: string): Require };
  };
}

const PACKAGE = "date-holidays";
const CLOCK_CHANGE = 3_600_000;

/** The package's CommonJS build throws on the Chinese and Korean calendars. */
function requireModuleBuild(load: Require): HolidayLibrary {
  const manifest = load.resolve(`${PACKAGE}/package.json`);
  return load(manifest.replace(/package\.json$/, load(manifest).exports["."].import)).default;
}

/** Beside this package, or else in the working directory, which a command that is installed globally needs. */
function loadLibrary(): HolidayLibrary | undefined {
  const { process } = globalThis as Host;
  const modules = process?.getBuiltinModule?.("module");
  if (!process || !modules) return undefined;
  for (const from of [(import.meta as { url?: string }).url, `${process.cwd()}/`]) {
    try {
      if (from) return requireModuleBuild(modules.createRequire(from));
    } catch (error) {
      if (!(error instanceof Object && "code" in error && error.code === "MODULE_NOT_FOUND")) throw error;
    }
  }
  return undefined;
}

/** Working a year out takes milliseconds, and a backtest fits again and again. */
const workedOut = new WeakMap<HolidayLibrary, Map<string, readonly number[]>>();

/** The dates of the public holidays that start in a year. */
export function publicHolidays(place: Place, year: number): readonly number[] {
  const library = place.library ?? loadLibrary();
  if (!library) {
    throw invalidOption(
      `the holidays of ${year} need the package ${PACKAGE}. Run "npm install ${PACKAGE}". In a browser, also pass its default export as the option "library".`,
    );
  }
  const known = workedOut.get(library) ?? new Map<string, readonly number[]>();
  const key = JSON.stringify([place.country, place.region, year]);
  const dates = known.get(key) ?? open(library, place).getHolidays(year).flatMap(daysOff);
  workedOut.set(library, known.set(key, dates));
  return dates;
}

/** A holiday that starts on the evening before is listed under its first whole day. */
function daysOff({ date, start, end, type }: Holiday): number[] {
  const first = parseDate(date.slice(0, 10));
  if (type !== "public" || Number.isNaN(first)) return [];
  const days = Math.floor((end.getTime() - start.getTime() + CLOCK_CHANGE) / DAY);
  return Array.from({ length: Math.max(1, days) }, (_, day) => first + day);
}

function open(library: HolidayLibrary, { country, region }: Place): InstanceType<HolidayLibrary> {
  const calendar = new library();
  // The library answers for an unknown place with no holidays, or with those of the whole country.
  const code = findCode(country, calendar.getCountries());
  if (code === undefined)
    throw invalidOption(`"${country}" is no known country. Use an ISO code such as "US" or "DE".`);
  const regions = calendar.getStates(code) ?? {};
  const regionCode = region === undefined ? undefined : findCode(region, regions);
  if (region !== undefined && regionCode === undefined)
    throw invalidOption(
      `"${region}" is no region of ${code}. It has: ${listNames(Object.keys(regions)) || "none"}.`,
    );
  calendar.init(code, regionCode);
  return calendar;
}

function findCode(wanted: string, names: Record<string, string>): string | undefined {
  return Object.keys(names).find((code) => code.toUpperCase() === wanted.toUpperCase());
}
