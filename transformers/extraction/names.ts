// tsfresh's column names, in which parameters are spelt as Python prints them.

import { setOwn } from "../../src/records.js";

export type ParameterValue = number | string | boolean | null | readonly number[];

/** One choice of a calculator's parameters, such as `{ lag: 2 }`. */
export type CalculatorParameters = Readonly<Record<string, ParameterValue>>;

export const SEPARATOR = "__";

/** tsfresh's grids write their large bounds as floats. */
const SMALLEST_FLOAT_BOUND = 1e12;
const TUPLE_PARAMETER = "widths";
const WORDS = new Map<string, ParameterValue>([
  ["True", true],
  ["False", false],
  ["None", null],
  ["inf", Number.POSITIVE_INFINITY],
  ["-inf", Number.NEGATIVE_INFINITY],
]);

/** The calculator's name, then `__<parameter>_<value>` for each parameter, sorted by name. */
export function outputEnding(calculator: string, parameters: object, floats: readonly string[] = []): string {
  const parts = Object.entries(parameters)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]) => `${name}_${spell(value, floats.includes(name), name === TUPLE_PARAMETER)}`);
  return [calculator, ...parts].join(SEPARATOR);
}

function spell(value: unknown, isFloat: boolean, isTuple: boolean): string {
  for (const [word, meaning] of WORDS) if (value === meaning) return word;
  if (typeof value === "number") return spellNumber(value, isFloat);
  if (!Array.isArray(value)) return `"${value}"`;
  const items = value.map((item) => spell(item, isFloat, false)).join(", ");
  if (!isTuple) return `[${items}]`;
  return value.length === 1 ? `(${items},)` : `(${items})`;
}

function spellNumber(value: number, isFloat: boolean): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return value.toExponential().replace(/e-(\d)$/, "e-0$1");
  return Number.isInteger(value) && (isFloat || size >= SMALLEST_FLOAT_BOUND) ? `${value}.0` : String(value);
}

/** The reverse of the parts that `outputEnding` joins; undefined if one of them is no parameter. */
export function readParameters(parts: readonly string[]): CalculatorParameters | undefined {
  const parameters: Record<string, ParameterValue> = {};
  for (const part of parts) {
    const match = /^(.+?)_(".*"|[^_]+)$/.exec(part);
    const value = match ? readValue(match[2]) : undefined;
    if (!match || value === undefined) return undefined;
    setOwn(parameters, match[1], value);
  }
  return parameters;
}

function readValue(text: string): ParameterValue | undefined {
  if (WORDS.has(text)) return WORDS.get(text);
  if (/^".*"$/.test(text)) return text.slice(1, -1);
  if (/^-?\d+(\.\d+)?(e[+-]\d+)?$/.test(text)) return Number(text);
  if (!/^[[(].*[\])]$/.test(text)) return undefined;
  const items = (text.slice(1, -1).match(/[^, ]+/g) ?? []).map(readValue);
  return items.every((item) => typeof item === "number") ? items : undefined;
}

/** The column in which `seriesToRows` puts one position of a series. */
export function pointName(column: string, position: number): string {
  return `${column}${SEPARATOR}t${position}`;
}

/** The reverse of `pointName`; undefined for any other name. */
export function stemOfPoint(name: string): string | undefined {
  return /^(.+)__t\d+$/s.exec(name)?.[1];
}

/** What the points of one channel share, also after a step has made `x__t0__filled` of `x__t0`. */
export function channelOfPoint(name: string): string | undefined {
  const parts = /^(.+)__t\d+(__.+)?$/s.exec(name);
  return parts ? `${parts[1]}__t*${parts[2] ?? ""}` : undefined;
}
