// Chooses a step's columns, and names its outputs.
import { NopeekError } from "../errors.js";
import { isNumeric } from "../frame/cells.js";
import { expandNames, isPattern, missingColumn } from "../frame/patterns.js";
import type { Table } from "../frame/table.js";
import { toList } from "../records.js";
import { listNames, snakeCase } from "../wording.js";
import type { Input, StepDefinition, StepOptions } from "./definition.js";
import { invalidOption } from "./parse-options.js";
import type { Scope } from "./runner.js";

export interface Step {
  readonly definition: StepDefinition;
  readonly options: StepOptions;
}

export function chooseColumns(step: Step, table: Table, { reserved, settings }: Scope): string[] {
  const { reads, readsTarget } = step.definition;
  if (typeof reads !== "string") return reads.map((role) => findRole(step, role, table));

  const timeColumns = extraInputs(step).filter(({ kind }) => kind === "time");
  const open = table.names.filter(
    (name) => !reserved.has(name) && !timeColumns.some((time) => time.name === name),
  );
  const wanted = toList(step.options.columns);
  const columns =
    wanted.length > 0 ? expandWanted(step, wanted, table, open) : defaultColumns(step, table, open);
  if (readsTarget && settings.target !== undefined && columns.includes(settings.target)) {
    throw invalidOption(`"${settings.target}" is the target, and cannot be one of "columns" too.`);
  }
  const { fewestColumns = 1 } = step.definition;
  if (columns.length >= fewestColumns) return columns;
  throw invalidOption(`it needs at least ${fewestColumns} columns, but has only ${listNames(columns)}.`);
}

function expandWanted(
  { definition }: Step,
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

function defaultColumns({ definition }: Step, table: Table, open: string[]): string[] {
  const numeric = open.filter((name) => isNumeric(table.raw(name)));
  const text = open.filter((name) => !numeric.includes(name));
  const columns = definition.reads === "categories" && text.length > 0 ? text : numeric;
  if (columns.length > 0) return columns;
  const reason = `the data has no column of numbers to read. It has: ${listNames(table.names) || "none"}.`;
  throw new NopeekError("MISSING_COLUMN", reason);
}

/** The column that plays a role such as "close". */
function findRole({ options }: Step, role: string, table: Table): string {
  const named = options[role];
  if (typeof named === "string") return expandNames([named], table.names)[0];
  if (table.has(role)) return role;
  const found = table.names.filter((name) => name.toLowerCase() === role.toLowerCase());
  if (found.length === 1) return found[0];
  const problem =
    found.length > 1 ? `${found.join(" and ")} both fit.` : missingColumn(role, table.names).reason;
  throw new NopeekError("MISSING_COLUMN", `${problem} Name the column with the option "${role}".`, {
    column: role,
  });
}

/** The columns as the options give them, before any data is seen. */
export function wantedColumns({ definition: { reads }, options }: Step): string[] {
  if (typeof reads !== "string") return reads.map((role) => String(options[role] ?? role));
  const wanted = toList(options.columns);
  return wanted.length > 0 ? [...new Set(wanted)] : ["*"];
}

function readsEach({ reads }: StepDefinition): boolean {
  return reads === "each" || reads === "categories";
}

/** A unit is what one `run` reads: one column, or all of them. */
export function splitIntoUnits({ definition }: Step, columns: readonly string[]): (readonly string[])[] {
  return readsEach(definition) ? columns.map((column) => [column]) : [columns];
}

export function unitInputs(step: Step, columns: readonly string[]): Input[] {
  const kind = step.definition.reads === "categories" ? "category" : "number";
  return [...columns.map((name): Input => ({ name, kind })), ...extraInputs(step)];
}

function extraInputs({ definition, options }: Step): readonly Input[] {
  return definition.alsoReads?.(options) ?? [];
}

export function outputEndings(
  { definition, options }: Step,
  columns: readonly string[],
  categories: readonly string[],
  learned: unknown,
): readonly string[] {
  return definition.outputs?.({ options, columns, categories, learned }) ?? [""];
}

export function stepName({ definition, options }: Step): string {
  if (typeof options.name === "string") return options.name;
  return definition.name?.(options) ?? snakeCase(definition.type);
}

export function outputNames(step: Step, columns: readonly string[], endings: readonly string[]): string[] {
  const stem = readsEach(step.definition) ? `${columns[0]}__${stepName(step)}` : stepName(step);
  return endings.map((ending) => (ending === "" ? stem : `${stem}__${ending}`));
}

export function nameCollision(column: string): NopeekError {
  const reason = 'two columns would have this name. Give the step another "name", or rename the input.';
  return new NopeekError("NAME_COLLISION", reason, { column });
}
