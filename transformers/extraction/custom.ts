// A user's own calculators.

import { invalidOption } from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { isRecord } from "../../src/records.js";
import { show, suggest } from "../../src/wording.js";
import { BUILT_IN } from "./built-in.js";
import type { Output } from "./calculator.js";
import { type CalculatorParameters, outputEnding, SEPARATOR } from "./names.js";
import { oncePerSeries, type Series } from "./series.js";

interface CustomTraits {
  /** The choices of parameters to compute beside a preset, and where a map gives `null`. */
  readonly parameters?: readonly CalculatorParameters[];
  /** The function needs real times. Without this, a series that has none gives it 0, 1, 2, … */
  readonly timeBased?: boolean;
}

/** One value for one choice of parameters. `times` are epoch milliseconds. */
interface SimpleCalculator extends CustomTraits {
  compute(values: Float64Array, parameters: CalculatorParameters, times: Float64Array): number | boolean;
}

/** One value for each choice of parameters, from a single call. */
interface CombinedCalculator extends CustomTraits {
  computeAll(
    values: Float64Array,
    choices: readonly CalculatorParameters[],
    times: Float64Array,
  ): ArrayLike<number | boolean>;
}

/** A function alone stands for `{ compute }`. Every call gets its own copy of the series. */
export type CustomCalculator = SimpleCalculator["compute"] | SimpleCalculator | CombinedCalculator;

export type CustomCalculators = Readonly<Record<string, CustomCalculator>>;

const MEMBERS = ["compute", "computeAll", "parameters", "timeBased"];

/** Throws unless the calculator is of a kind that `bindCustom` can take. */
export function checkCustom(name: string, calculator: unknown): void {
  const fault = findFault(name, calculator);
  if (fault !== undefined) throw invalidOption(`your calculator "${name}" ${fault}`);
}

function findFault(name: string, calculator: unknown): string | undefined {
  if (BUILT_IN.has(name)) return "has the name of a built-in one. Give it another.";
  if (name === "" || name.includes(SEPARATOR)) return `needs a name without "${SEPARATOR}".`;
  if (typeof calculator === "function") return undefined;
  if (!isRecord(calculator)) return `must be a function or an object, but is ${show(calculator)}.`;
  const stranger = Object.keys(calculator).find((member) => !MEMBERS.includes(member));
  if (stranger !== undefined) return `cannot have "${stranger}".${suggest(stranger, MEMBERS)}`;
  const { compute, computeAll, parameters = [], timeBased = false } = calculator;
  if (
    typeof (compute ?? computeAll) !== "function" ||
    ("compute" in calculator && "computeAll" in calculator)
  ) {
    return 'needs one function: "compute" or "computeAll".';
  }
  if (!Array.isArray(parameters)) return 'needs a list of objects as "parameters".';
  return typeof timeBased === "boolean" ? undefined : 'needs true or false as "timeBased".';
}

export function bindCustom(
  name: string,
  given: CustomCalculator,
  asked: readonly CalculatorParameters[] | null,
): Output[] {
  const calculator = typeof given === "function" ? { compute: given } : given;
  const choices = asked ?? calculator.parameters ?? [Object.freeze({})];
  for (const choice of choices) checkParameters(name, choice);
  const resultAt =
    "compute" in calculator ? oneByOne(calculator, choices) : together(name, calculator, choices);
  return choices.map((choice, position) => ({
    calculator: name,
    ending: outputEnding(name, choice),
    needsTime: calculator.timeBased === true,
    compute: (series) => (series.length === 0 ? Number.NaN : toValue(name, resultAt(series, position))),
  }));
}

type ResultAt = (series: Series, position: number) => unknown;

function oneByOne(calculator: SimpleCalculator, choices: readonly CalculatorParameters[]): ResultAt {
  return ({ values, times }, position) =>
    calculator.compute(values.slice(), choices[position], times.slice());
}

function together(
  name: string,
  calculator: CombinedCalculator,
  choices: readonly CalculatorParameters[],
): ResultAt {
  const results = oncePerSeries(({ values, times }) => {
    const all = calculator.computeAll(values.slice(), choices, times.slice());
    if (all?.length === choices.length) return all;
    throw badResult(name, all, `a list of ${choices.length}: one number for each choice of parameters`);
  });
  return (series, position) => results(series)[position];
}

function checkParameters(name: string, choice: unknown): void {
  const isNumber = (value: unknown): boolean => typeof value === "number" && !Number.isNaN(value);
  const fitsInName = (value: unknown): boolean =>
    Array.isArray(value)
      ? value.every(isNumber)
      : value === null || isNumber(value) || typeof value === "string" || typeof value === "boolean";
  if (isRecord(choice) && Object.values(choice).every(fitsInName)) return;
  throw invalidOption(
    `the parameters of "${name}" must be objects of numbers, text, booleans, null and lists of numbers.`,
  );
}

function toValue(name: string, result: unknown): number {
  if (typeof result === "number" || typeof result === "boolean") return Number(result);
  throw badResult(name, result, "a number, or NaN for no value");
}

function badResult(name: string, result: unknown, wanted: string): NopeekError {
  return new NopeekError(
    "USER_CODE",
    `your calculator "${name}" returned ${show(result)}. Return ${wanted}.`,
  );
}
