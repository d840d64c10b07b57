// What a feature wants of a file.
import type { Feature, Input } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { type Outline, withSteps } from "../../src/engine/outline.js";
import { isPattern, matches } from "../../src/frame/patterns.js";
import type { Settings } from "../../src/options/settings.js";
import { isRecord } from "../../src/records.js";
import { fold } from "../columns/names.js";
import type { ColumnPlan, Needs, Role } from "../columns/plan.js";
import type { FormOptions } from "../table/options.js";

/** Where steps read one column in different ways, the later of these wins. */
const ROLES: readonly (readonly [Input["kind"], Role])[] = [
  ["group", "label"],
  ["category", "label"],
  ["number", "number"],
  ["time", "time"],
];

export interface Ordering extends Pick<Settings, "groupBy"> {
  readonly time: string;
}

function outlinesOf(feature: Feature): Outline[] {
  return withSteps(executorOf(feature).outline);
}

/** The pipeline's inputs, then every step's: a pattern that may mean an earlier output can mean a file's column too. */
function inputsOf(feature: Feature): Input[] {
  return outlinesOf(feature).flatMap(({ inputs }) => inputs);
}

export function targetsOf(feature: Feature): string[] {
  return outlinesOf(feature).flatMap(({ settings }) => settings.target ?? []);
}

/** The names and patterns of every `select` and `drop`. */
function selectionsOf(feature: Feature): string[] {
  return outlinesOf(feature).flatMap(({ blueprint: { options } }) => textsIn([options.select, options.drop]));
}

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(textsIn) : [];
}

export function timeNamesOf(feature: Feature): string[] {
  return inputsOf(feature).flatMap(({ name, kind }) => (kind === "time" ? [name] : []));
}

export function needsOf(feature: Feature): Needs {
  const isFitted = executorOf(feature).dataflow !== undefined;
  const inputs = inputsOf(feature);
  const named = inputs.filter(({ name }) => isFitted || !isPattern(name));
  const targets = targetsOf(feature);
  const readAsNumbers = [
    ...inputs.flatMap(({ name, kind }) => (kind === "number" && isPattern(name) ? [name] : [])),
    ...targets,
  ];
  const mayRead = (name: string): boolean => readAsNumbers.some((pattern) => matches(pattern, name));
  const roles = new Map<string, Role>([
    ...named
      .filter(({ mayBeNumber }) => mayBeNumber)
      .map(({ name }) => [name, mayRead(name) ? "numberOrLabel" : "spelling"] as const),
    ...ROLES.flatMap(([wanted, role]) =>
      named
        .filter(({ kind, mayBeNumber }) => kind === wanted && !mayBeNumber)
        .map(({ name }) => [name, role] as const),
    ),
  ]);
  // Before a fit, "close" may be a role, which the step finds in any letter case and names as the file does.
  const written = new Set(isFitted ? [] : textsIn(feature.options));
  const exact = named.filter(({ name, kind }) => isFitted || kind === "time" || written.has(name));
  return {
    roles,
    spellings: [...exact.map(({ name }) => name), ...targets, ...selectionsOf(feature)],
    mayRead,
    groupBy: groupingsOf(feature).flat(),
    measuresTime: executorOf(feature).blueprint.facts.measuresTime,
    zoned: zonedOf(feature),
  };
}

/** Those of these columns that a step chooses as labels, and none names as numbers. */
export function labelsAmong(feature: Feature, columns: readonly string[]): string[] {
  const { roles } = needsOf(feature);
  const patterns = inputsOf(feature).filter(
    ({ name, kind }) => kind === "category" && isPattern(name) && name !== "*",
  );
  return columns.filter((column) => {
    const role = roles.get(column);
    if (role !== undefined) return role === "label" || role === "spelling";
    return patterns.some(({ name }) => matches(name, column));
  });
}

function zonedOf(feature: Feature): Needs["zoned"] {
  const [isAll, ...steps] = outlinesOf(feature).map(({ settings }) => settings.clock.timeZone !== undefined);
  if (isAll) return "all";
  return steps.includes(true) ? "some" : undefined;
}

/** The orders in which the steps take rows, the pipeline's own first. */
export function orderingsOf(feature: Feature): Ordering[] {
  const { comparesGroups } = executorOf(feature).blueprint.facts;
  const orderings = outlinesOf(feature).flatMap(({ settings: { time, groupBy } }) =>
    time === undefined ? [] : [{ time, groupBy: comparesGroups ? [] : groupBy }],
  );
  return [...new Map(orderings.map((ordering) => [JSON.stringify(ordering), ordering])).values()];
}

export function groupingsOf(feature: Feature): (readonly string[])[] {
  const groupings = outlinesOf(feature).map(({ settings }) => settings.groupBy);
  return [...new Map(groupings.map((names) => [JSON.stringify(names), names])).values()].filter(
    ({ length }) => length > 0,
  );
}

/** The columns that a first fit may read or name. Where that cannot be told, it is all of them. */
export function columnsForFit(feature: Feature, plans: readonly ColumnPlan[]): readonly ColumnPlan[] {
  const present = new Set(plans.map(({ name }) => fold(name)));
  // A step that does not find its usual column takes every numeric one.
  const isAllFound = feature.inputs.every(({ name }) => isPattern(name) || present.has(fold(name)));
  if (executorOf(feature).blueprint.facts.needsTables || !isAllFound) return plans;
  const inputs = inputsOf(feature);
  const named = [...targetsOf(feature), ...selectionsOf(feature)];
  const isRead = ({ name, form }: ColumnPlan, input: Input): boolean =>
    isPattern(input.name)
      ? matches(input.name, name) && (input.kind !== "number" || form.kind === "number")
      : fold(input.name) === fold(name);
  return plans.filter(
    (plan) => inputs.some((input) => isRead(plan, input)) || named.some((entry) => matches(entry, plan.name)),
  );
}

/** A pipeline that names the unit of its times names that of the file's, unless a flag does. */
export function withTimeUnit(options: FormOptions, feature: Feature | undefined): FormOptions {
  const units = feature ? outlinesOf(feature).flatMap(({ settings }) => settings.clock.timeUnit ?? []) : [];
  return { ...options, dateFormat: options.dateFormat ?? units[0] };
}
