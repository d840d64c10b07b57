// Chooses the columns that a step reads.

import type { Input, Scope } from "../../engine/step.js";
import { NopeekError } from "../../errors.js";
import { isNumeric } from "../../frame/cells.js";
import { expandNames, isPattern, missingColumn } from "../../frame/patterns.js";
import type { Table } from "../../frame/table.js";
import { invalidOption } from "../../options/parse.js";
import type { Settings, StepOptions } from "../../options/settings.js";
import { toList } from "../../records.js";
import { listNames } from "../../wording.js";
import type { StepDefinition } from "./definition.js";

/** The part of a definition that decides which columns are read. */
export type ColumnRules = Pick<
  StepDefinition,
  | "type"
  | "reads"
  | "readsTarget"
  | "alsoReads"
  | "needsTime"
  | "columnCount"
  | "defaultColumn"
  | "impliedColumns"
  | "preferredColumns"
  | "roleKinds"
  | "lastRoleIsOptional"
>;

interface Reader {
  // The published types lack this member of a definition, so it cannot be picked.
  readonly definition: ColumnRules & { comparesOnly?(options: StepOptions): boolean };
  readonly options: StepOptions;
}

/** These cannot be checked at construction, because a pipeline may still supply them. */
export function requireSettings(
  { definition, options }: Reader,
  { time, target, labelDelay }: Settings,
): void {
  if (definition.readsTarget && target === undefined) {
    throw invalidOption('the option "target" is required, on this step or on its pipeline.');
  }
  const waitsForLabels = definition.readsTarget && typeof labelDelay === "string";
  if (time === undefined && (waitsForLabels || definition.needsTime?.(options))) {
    throw invalidOption('these options need "time" as well, on this step or on its pipeline.');
  }
}

export function chooseColumns(
  step: Reader,
  table: Table,
  { reserved, settings }: Pick<Scope, "reserved" | "settings">,
): string[] {
  const { reads, readsTarget } = step.definition;
  if (typeof reads !== "string")
    return rolesRead(step, reads, table.names).map((role) => findRole(step, role, table));

  const wanted = namedColumns(step);
  // Plain names need no search, whose cost would grow with the square of a pipeline's steps.
  const arePlain = wanted.length > 0 && wanted.every((name) => !isPattern(name) && table.has(name));
  const timeColumns = extraInputs(step).filter(({ kind }) => kind === "time");
  const open = (): string[] =>
    table.names.filter(
      (name) =>
        !reserved.has(name) &&
        !table.marks.ids?.includes(name) &&
        !timeColumns.some((time) => time.name === name),
    );
  const search = (): string[] =>
    wanted.length > 0 ? expandWanted(step, wanted, table, open()) : defaultColumns(step, table, open());
  const columns = arePlain ? [...new Set(wanted)] : search();
  if (readsTarget && settings.target !== undefined && columns.includes(settings.target)) {
    throw invalidOption(`"${settings.target}" is the target, and cannot be one of "columns" too.`);
  }
  const { min = 1, max = columns.length } = step.definition.columnCount ?? {};
  if (columns.length >= min && columns.length <= max) return columns;
  const needed = columns.length < min ? `at least ${min}` : `at most ${max}`;
  throw invalidOption(`it reads ${needed} columns, but has ${listNames(columns)}. Set "columns".`);
}

function namedColumns({ definition, options }: Reader): readonly string[] {
  return toList(options.columns ?? definition.impliedColumns?.(options));
}

function expandWanted(
  { definition }: Reader,
  wanted: readonly string[],
  table: Table,
  open: string[],
): string[] {
  const needsNumbers = definition.reads !== "categories" && wanted.some(isPattern);
  return expandNames(
    wanted,
    table.names,
    needsNumbers ? open.filter((name) => isNumeric(table.raw(name))) : open,
  );
}

function defaultColumns({ definition, options }: Reader, table: Table, open: string[]): string[] {
  const usual = definition.defaultColumn === undefined ? [] : inAnyCase(definition.defaultColumn, open);
  if (usual.length === 1) return usual;
  const numeric = open.filter((name) => isNumeric(table.raw(name)));
  const preferred = definition.preferredColumns?.(numeric, options) ?? [];
  if (preferred.length > 0) return preferred;
  const isNumber = new Set(numeric);
  const text = open.filter((name) => !isNumber.has(name));
  const columns = definition.reads === "categories" && text.length > 0 ? text : numeric;
  if (columns.length > 0) return columns;
  const reason = `the data has no column of numbers to read. It has: ${listNames(table.names) || "none"}.`;
  throw new NopeekError("MISSING_COLUMN", reason);
}

/** The name itself or, failing that, its spellings in other letter cases. */
export function inAnyCase(wanted: string, names: readonly string[]): string[] {
  return names.includes(wanted)
    ? [wanted]
    : names.filter((name) => name.toLowerCase() === wanted.toLowerCase());
}

function rolesRead(
  { definition, options }: Reader,
  roles: readonly string[],
  names: readonly string[],
): readonly string[] {
  if (!definition.lastRoleIsOptional) return roles;
  const last = roles[roles.length - 1];
  return options[last] !== undefined || inAnyCase(last, names).length > 0 ? roles : roles.slice(0, -1);
}

/** The column that plays a role such as "close". */
function findRole({ options }: Reader, role: string, table: Table): string {
  const named = options[role];
  if (typeof named === "string") return expandNames([named], table.names)[0];
  const found = inAnyCase(role, table.names);
  if (found.length === 1) return found[0];
  const problem =
    found.length > 1 ? `${found.join(" and ")} both fit.` : missingColumn(role, table.names).reason;
  throw new NopeekError("MISSING_COLUMN", `${problem} Name the column with the option "${role}".`, {
    column: role,
  });
}

/** The columns as the options give them, before any data is seen. */
export function wantedColumns(step: Reader): string[] {
  const {
    options,
    definition: { reads, defaultColumn = "*" },
  } = step;
  if (typeof reads !== "string")
    return rolesRead(step, reads, []).map((role) => String(options[role] ?? role));
  const wanted = namedColumns(step);
  return wanted.length > 0 ? [...new Set(wanted)] : [defaultColumn];
}

export function readsEach({ reads }: ColumnRules): boolean {
  return reads === "each" || reads === "categories";
}

/** A unit is what one `run` reads: one column, or all of them. */
export function splitIntoUnits({ definition }: Reader, columns: readonly string[]): (readonly string[])[] {
  return readsEach(definition) ? columns.map((column) => [column]) : [columns];
}

export function unitInputs(step: Reader, columns: readonly string[]): Input[] {
  const { reads, roleKinds } = step.definition;
  const named = step.definition.comparesOnly?.(step.options) ? namedColumns(step) : [];
  const own = columns.map((name, position): Input => {
    if (named.includes(name) && !isPattern(name)) return { name, kind: "category", mayBeNumber: true };
    if (typeof reads === "string") return { name, kind: reads === "categories" ? "category" : "number" };
    const kind = roleKinds?.[reads[position]] ?? "number";
    return typeof kind === "string" ? { name, kind } : { name, kind: "category", choices: kind };
  });
  return [...own, ...extraInputs(step)];
}

function extraInputs({ definition, options }: Reader): readonly Input[] {
  return definition.alsoReads?.(options) ?? [];
}
