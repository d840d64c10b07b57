// The options `calculators` and `custom`, and the outputs that they ask for.

import * as v from "valibot";
import { custom, invalidOption, isPattern, matches, type Option } from "../../src/authoring.js";
import { hasCode } from "../../src/errors.js";
import { isRecord, mapValues } from "../../src/records.js";
import { listNames, show, suggest } from "../../src/wording.js";
import { BUILT_IN } from "./built-in.js";
import type { Output } from "./calculator.js";
import { bindCustom, type CustomCalculators, checkCustom } from "./custom.js";
import type { CalculatorParameters } from "./names.js";
import {
  type CalculatorMap,
  isPresetName,
  type PresetName,
  presetCalculators,
  unknownPreset,
} from "./presets.js";

/** What to compute on one column. */
export type Choice = PresetName | Readonly<CalculatorMap>;

/** A preset, a map of calculators, or one of those for each column name or `*` pattern. */
export type Calculators = Choice | Readonly<Record<string, Choice>>;

export interface CalculatorSettings {
  readonly calculators: Calculators;
  readonly custom?: CustomCalculators | undefined;
}

/** Options are frozen, so they must be copies. Valibot's records would drop a column named "constructor". */
function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  if (value instanceof Float64Array) return Array.from(value);
  return isRecord(value) ? mapValues(value, copyOf) : value;
}

/** Only the outline is checked here. `checkSettings` can say much better what is wrong inside. */
function outlined<Value>(hasOutline: (value: unknown) => boolean): v.GenericSchema<Value> {
  return v.pipe(
    v.custom<Value>(hasOutline),
    v.transform((value) => copyOf(value) as Value),
  );
}

export function calculatorOptions(preset: PresetName): {
  calculators: Option<Calculators, { default: PresetName }>;
  custom: Option<CustomCalculators, { optional: true }>;
} {
  return {
    calculators: custom(
      "What to compute.",
      '"minimal", "efficient", "comprehensive", "deltapy", "catch22" or "catch24"; a map from calculators to null or lists of parameters; or one of those for each column',
      outlined<Calculators>((value) => typeof value === "string" || isRecord(value)),
      { default: preset },
    ),
    custom: custom(
      "Your own calculators. A preset computes them all; a map names those it wants.",
      "a map from names to functions, or to objects with compute or computeAll",
      outlined<CustomCalculators>(isRecord),
      { optional: true },
    ),
  };
}

/** A calculator has null or a list, where a column has a preset or a map. */
export function isPerColumn(calculators: Calculators): calculators is Readonly<Record<string, Choice>> {
  if (typeof calculators === "string") return false;
  const entries = Object.entries(calculators);
  const isChoice = ([, entry]: [string, unknown]): boolean => typeof entry === "string" || isRecord(entry);
  // `{ quantile: { q: 0.5 } }` has only lost its list, and should be told so.
  const isBareParameters = ([name, entry]: [string, unknown]): boolean =>
    BUILT_IN.has(name) && isRecord(entry) && Object.keys(entry).every((key) => !BUILT_IN.has(key));
  return entries.some(isChoice) && !entries.some(isBareParameters);
}

/** What is chosen for a column: under one of its names, or else under the first pattern that fits. */
export function choiceFor(calculators: Calculators, column: string, otherName: string = column): Choice {
  if (!isPerColumn(calculators)) return calculators;
  const keys = Object.keys(calculators);
  const key =
    [column, otherName].find((name) => keys.includes(name)) ??
    keys.find((pattern) => isPattern(pattern) && matches(pattern, column));
  if (key !== undefined) return calculators[key];
  throw invalidOption(
    `"calculators" has nothing for the column "${column}", only for ${listNames(keys)}. Add it or "*", or set "columns".`,
  );
}

/** Throws at the first error. It returns the outputs that maps ask for by name, on any column. */
export function checkSettings({ calculators, custom: own = {} }: CalculatorSettings): Output[] {
  for (const [name, calculator] of Object.entries(own)) checkCustom(name, calculator);
  checkUnmixed(calculators);
  const choices = isPerColumn(calculators) ? Object.values(calculators) : [calculators];
  return choices.flatMap((choice) => {
    const outputs = outputsOf(choice, own, false);
    if (outputs.length === 0)
      throw invalidOption('"calculators" asks for nothing. Name at least one calculator.');
    return typeof choice === "string"
      ? outputs.filter((output) => !BUILT_IN.has(output.calculator))
      : outputs;
  });
}

function checkUnmixed(calculators: Calculators): void {
  if (!isPerColumn(calculators)) return;
  const stray = Object.entries(calculators).find(([, choice]) => choice === null || Array.isArray(choice));
  if (!stray) return;
  throw invalidOption(
    `"calculators" mixes columns with calculators. As a column, "${stray[0]}" needs a preset or a map.`,
  );
}

const presetOutputs = new Map<PresetName, readonly Output[]>();

/** The outputs for one column, in order. A preset leaves out its own that need times, unless `hasDates`. */
export function outputsOf(choice: Choice, own: CustomCalculators = {}, hasDates = true): readonly Output[] {
  if (isRecord(choice)) return bindMap(choice, own);
  if (!isPresetName(choice)) throw invalidOption(unknownPreset(choice));
  const all = presetOutputs.get(choice) ?? bindMap(presetCalculators(choice), {});
  presetOutputs.set(choice, all);
  const added = mapValues(own, () => null);
  return [...all.filter(({ needsTime }) => hasDates || !needsTime), ...bindMap(added, own)];
}

function bindMap(map: Readonly<CalculatorMap>, own: CustomCalculators): Output[] {
  const outputs = Object.entries(map).flatMap(([name, choices]) => {
    if (choices !== null && !Array.isArray(choices)) {
      throw invalidOption(`"${name}" takes null or a list of parameter objects, but has ${show(choices)}.`);
    }
    return Object.hasOwn(own, name) ? bindCustom(name, own[name], choices) : bindBuiltIn(name, choices, own);
  });
  return [...new Map(outputs.map((output) => [output.ending, output])).values()];
}

function bindBuiltIn(
  name: string,
  choices: readonly CalculatorParameters[] | null,
  own: CustomCalculators,
): Output[] {
  const definition = BUILT_IN.get(name);
  if (!definition) {
    const known = [...BUILT_IN.keys(), ...Object.keys(own)];
    throw invalidOption(`there is no calculator "${name}".${suggest(name, known)}`);
  }
  try {
    return (choices ?? [{}]).map(definition.bind);
  } catch (error) {
    throw hasCode(error, "INVALID_OPTION")
      ? invalidOption(`in the calculator "${name}", ${error.reason}`)
      : error;
  }
}
