import * as v from "valibot";
import { invalidOption, matches, names as nameList, option, parseOptions } from "../../src/authoring.js";
import { hasCode } from "../../src/errors.js";
import { toList } from "../../src/records.js";
import { show } from "../../src/wording.js";
import { BUILT_IN } from "./built-in.js";
import type { CustomCalculators } from "./custom.js";
import { type CalculatorParameters, readParameters, SEPARATOR } from "./names.js";
import type { CalculatorMap } from "./presets.js";
import { calculatorOptions } from "./settings.js";

const STEP = "calculatorsFromColumns";
const DEFAULT_ROLLING_NAME = /__extract_\d+$/;

const OPTIONS = {
  custom: calculatorOptions("minimal").custom,
  ignore: option.custom("", "a name or a list of names", nameList, { optional: true }),
};

interface FeatureName {
  readonly column: string;
  readonly calculator: string;
  readonly parameters: CalculatorParameters;
}

/**
 * The `calculators`, for each column, that compute the named features and no others. It reads the names of
 * `extractFeatures` and of `RollingExtractor`. A name without `__`, such as that of the id, is skipped, and so
 * are the names and `*` patterns of `ignore`. Pass `custom` for your own calculators to be known.
 */
export function calculatorsFromColumns(
  names: readonly string[],
  options?: { readonly custom?: CustomCalculators; readonly ignore?: string | readonly string[] },
): Record<string, CalculatorMap> {
  const { custom = {}, ignore } = parseOptions(OPTIONS, options, STEP);
  if (!v.is(v.array(v.string()), names)) {
    throw invalidOption(`it takes a list of column names, but got ${show(names)}.`, STEP);
  }
  const columns = new Map<string, Map<string, CalculatorParameters[] | null>>();
  for (const name of new Set(names)) {
    if (!name.includes(SEPARATOR) || toList(ignore).some((pattern) => matches(pattern, name))) continue;
    const { column, calculator, parameters } = readName(name, custom);
    const calculators = columns.get(column) ?? new Map<string, CalculatorParameters[] | null>();
    const choices = [...(calculators.get(calculator) ?? []), parameters];
    const isPlain = BUILT_IN.has(calculator) && Object.keys(parameters).length === 0;
    columns.set(column, calculators.set(calculator, isPlain ? null : choices));
  }
  return Object.fromEntries(
    [...columns].map(([column, calculators]) => [column, Object.fromEntries(calculators)]),
  );
}

/** Reads from the right, since the column's own name may hold `__` and even a calculator's name. */
function readName(name: string, custom: CustomCalculators): FeatureName {
  // Of three underscores in a row, the first ends the column's name.
  const parts = name.split(/__(?!_)/);
  const at = parts.findLastIndex((part) => BUILT_IN.has(part) || Object.hasOwn(custom, part));
  const parameters = at > 0 ? readParameters(parts.slice(at + 1)) : undefined;
  const refuse = (why: string): Error =>
    invalidOption(
      `"${name}" is not the name of an extracted feature: ${why} Correct it, or list it in "ignore".`,
      STEP,
    );
  if (!parameters) throw refuse("it does not end in a known calculator and its parameters.");
  try {
    BUILT_IN.get(parts[at])?.bind(parameters);
  } catch (error) {
    throw hasCode(error, "INVALID_OPTION") ? refuse(error.reason) : error;
  }
  const stem = parts.slice(0, at).join(SEPARATOR);
  return { column: stem.replace(DEFAULT_ROLLING_NAME, ""), calculator: parts[at], parameters };
}
