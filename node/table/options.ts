import * as v from "valibot";
import { custom } from "../../src/options/declare.js";
import { choice, count, flag, text } from "../../src/options/option.js";
import { invalidOption, type ParsedOptions } from "../../src/options/parse.js";
import { names } from "../../src/options/settings.js";
import { TIME_ZONE_NAME, timeZoneName } from "../../src/time/zone.js";
import { DATE_ORDERS } from "../cells/date.js";
import { STAMP_UNITS } from "../cells/stamp.js";
import type { DateFormat } from "../columns/forms.js";
import type { Notify } from "../faults.js";
import { INPUT_FORMATS } from "../formats/choose.js";
import { isEncoding } from "../text/decode.js";

const OPTIONAL = { optional: true } as const;
const NAMES = "a name or a list of names";
const DATE_FORMATS = [...DATE_ORDERS, ...STAMP_UNITS];

export const OUTPUT_FORMATS = ["csv", "jsonl", "parquet", "arrow"] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

const NOTICE_OPTIONS = {
  onNotice: custom(
    "Told of what was done unasked.",
    "a function",
    v.custom<Notify>((value) => typeof value === "function"),
    OPTIONAL,
  ),
};

/** What determines how a file is written. The command has a flag for each. */
export const FORM_OPTIONS = {
  format: choice("The format, where neither content nor file name shows it.", INPUT_FORMATS, OPTIONAL),
  delimiter: custom(
    "What separates the cells.",
    'one character, or "tab"',
    v.pipe(v.string(), v.regex(/^(?:[^"\r\n]|tab|\\t)$/)),
    OPTIONAL,
  ),
  decimal: choice("The decimal mark.", [".", ","], OPTIONAL),
  encoding: custom(
    "The encoding of text.",
    'an encoding such as "windows-1251"',
    v.pipe(v.string(), v.check(isEncoding)),
    OPTIONAL,
  ),
  dateFormat: text("The order of day, month and year, or the unit of times that are numbers.", OPTIONAL),
  timezone: custom("The zone of times that name none.", TIME_ZONE_NAME, timeZoneName, OPTIONAL),
  names: custom(
    "The names of the columns.",
    "a list of names",
    v.pipe(v.array(v.string()), v.nonEmpty()),
    OPTIONAL,
  ),
  sheet: text("The sheet of a workbook.", OPTIONAL),
  timeFrom: custom(
    "The columns that together hold the time.",
    "a list of two to six names: a date and a time of day, or a year, a month and so on",
    v.pipe(v.array(v.string()), v.minLength(2), v.maxLength(6)),
    OPTIONAL,
  ),
  missingValues: custom(
    "What else stands for a missing value.",
    "a list of numbers and texts",
    v.array(v.union([v.string(), v.number()])),
    OPTIONAL,
  ),
};

export const READ_OPTIONS = {
  ...FORM_OPTIONS,
  time: text("The column of times. It may hold numbers, and the rows come in its order.", OPTIONAL),
  text: custom("Columns that stay text.", NAMES, names, OPTIONAL),
  numbers: custom("Columns that must be numbers.", NAMES, names, OPTIONAL),
  ...NOTICE_OPTIONS,
};

export const BATCH_OPTIONS = {
  ...READ_OPTIONS,
  batchSize: count("The rows of a batch.", { default: 65_536 }),
};

export const WRITE_OPTIONS = {
  format: choice("The format, in place of the one that the file name implies.", OUTPUT_FORMATS, OPTIONAL),
  rawText: flag("Leaves text that a spreadsheet would run as a formula unescaped.", { default: false }),
  ...NOTICE_OPTIONS,
};

export type FormOptions = ParsedOptions<typeof FORM_OPTIONS>;

export function toDelimiter(given: string | undefined): string | undefined {
  return given === "tab" || given === "\\t" ? "\t" : given;
}

/** One of the names, or a pattern such as `DD/MM/YYYY` or `%m/%d/%Y %H:%M`, of which only the order counts. */
export function toDateFormat(given: string | undefined): DateFormat | undefined {
  if (given === undefined) return undefined;
  const lower = given.toLowerCase();
  const letters = /^[\W\dbdefhimpstyza]+$/.test(lower)
    ? (lower.replaceAll("b", "m").match(/[dmy]/g) ?? [])
    : [];
  const order = [...new Set(letters)].join("");
  const found =
    DATE_FORMATS.find((format) => format === lower) ?? DATE_ORDERS.find((format) => format === order);
  if (found) return found;
  throw invalidOption(
    `the date format must be ${DATE_FORMATS.join(", ")} or a pattern such as DD/MM/YYYY, but is "${given}".`,
  );
}

export function warn(message: string): void {
  process.emitWarning(message, "NopeekNotice");
}
