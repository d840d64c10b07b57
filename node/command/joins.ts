// The joins of a pipeline file or a saved state: their tables, and the rows that are added to them.
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { type Data, type Feature, NopeekError } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { type Outline, withSteps } from "../../src/engine/outline.js";
import { holdsOnlyNumbers, isNumeric, type RawColumn } from "../../src/frame/cells.js";
import { toTable } from "../../src/frame/frame.js";
import { isRecord } from "../../src/records.js";
import { kindOfNumber, TIME_UNITS } from "../../src/time/epoch.js";
import { listNames, show } from "../../src/wording.js";
import { findName } from "../../transformers/joins/join-keys.js";
import type { ColumnPlan } from "../columns/plan.js";
import { fileError, messageOf } from "../faults.js";
import type { FormOptions } from "../table/options.js";
import { readInlineTable, readJoinedFile, type TableNeeds } from "./joined-table.js";
import { labelsAmong } from "./needs.js";

type Options = Readonly<Record<string, unknown>>;

/** The default name of each type of join. */
const JOINS: ReadonlyMap<unknown, string> = new Map([
  ["AsOfJoin", "asof"],
  ["Lookup", "lookup"],
]);

export interface TableSource {
  readonly pipelinePath: string;
  readonly options: FormOptions;
  /** Told of each file before it is read. */
  readonly onFile: (path: string) => void;
  /** The outputs of joins that later steps read as labels. */
  readonly labels?: readonly string[];
}

function textsOf(value: unknown): string[] {
  return [isRecord(value) ? Object.values(value) : value].flat().filter((item) => typeof item === "string");
}

/** `options` include those that the step inherits. They have not been checked yet. */
function needsOf(type: unknown, options: Options, measuresTime: boolean): TableNeeds {
  const [time] = textsOf(options.tableTime ?? options.time);
  return {
    time: type === "AsOfJoin" ? time : undefined,
    keys: textsOf(options.by ?? options.groupBy),
    timeZone: textsOf(options.timeZone)[0],
    timeUnit: TIME_UNITS.find((unit) => unit === options.timeUnit),
    measuresTime,
  };
}

/** A step of a definition, with the table of each join in it read. Whatever is malformed is left for the library to refuse. */
export async function withTables(
  step: unknown,
  source: TableSource,
  measuresTime: boolean,
  inherited: Options = {},
): Promise<unknown> {
  if (!isRecord(step) || !isRecord(step.options)) return step;
  const { type, options } = step;
  const all = { ...inherited, ...options };
  if (JOINS.has(type)) {
    const ending = `__${options.name ?? JOINS.get(type)}`;
    const text = source.labels?.flatMap((name) =>
      name.endsWith(ending) ? [name.slice(0, -ending.length)] : [],
    );
    const table = await readTable(options.table, source, {
      ...needsOf(type, all, measuresTime),
      text: text ?? [],
    });
    return { ...step, options: { ...options, table } };
  }
  if (!Array.isArray(options.steps)) return step;
  const steps: unknown[] = [];
  for (const nested of options.steps) steps.push(await withTables(nested, source, measuresTime, all));
  return { ...step, options: { ...options, steps } };
}

async function readTable(table: unknown, source: TableSource, needs: TableNeeds): Promise<unknown> {
  const { pipelinePath, options, onFile } = source;
  if (typeof table === "object" && table !== null)
    return readInlineTable(table as Data, options, needs, pipelinePath);
  if (typeof table !== "string") return table;
  const beside = isAbsolute(table) ? table : join(dirname(pipelinePath), table);
  const path = existsSync(beside) || !existsSync(table) ? beside : table;
  onFile(path);
  return readJoinedFile(path, options, needs);
}

function joinsOf(feature: Feature): Outline[] {
  return withSteps(executorOf(feature).outline).filter(({ blueprint }) => JOINS.has(blueprint.type));
}

function nameOf({ blueprint: { type, options } }: Outline): string {
  return String(options.name ?? JOINS.get(type));
}

function tableOf({ blueprint }: Outline): ReturnType<typeof toTable> {
  // The join's schema has made it a table.
  return toTable(blueprint.options.table as Data);
}

function needsOfFitted(step: Outline, feature: Feature): TableNeeds {
  const { time, groupBy, clock } = step.settings;
  const options = {
    ...step.blueprint.options,
    time,
    groupBy,
    timeZone: clock.timeZone,
    timeUnit: clock.timeUnit,
  };
  return needsOf(step.blueprint.type, options, executorOf(feature).blueprint.facts.measuresTime);
}

/** Whether a joined table has times such as 2024 or 202401 that were left as numbers. */
export function hasPeriods(feature: Feature): boolean {
  return joinsOf(feature).some((step) => {
    const kind = kindOfNumber(Number(timesOf(step, feature)[0]));
    return kind === "years" || kind === "months";
  });
}

/** The outputs of joins that were read as numbers, although a later step takes them for labels. */
export function numberedLabels(feature: Feature): string[] {
  const outputs = joinsOf(feature).flatMap((step) => {
    const table = tableOf(step);
    return table.names.flatMap((name) => (isNumeric(table.raw(name)) ? [`${name}__${nameOf(step)}`] : []));
  });
  return outputs.length > 0 ? labelsAmong(feature, outputs) : [];
}

/** Empty for a table without times. */
function timesOf(step: Outline, feature: Feature): RawColumn {
  const { time } = needsOfFitted(step, feature);
  const table = tableOf(step);
  const column = time === undefined ? undefined : findName(time, table.names);
  return column === undefined ? [] : table.raw(column);
}

/** Adds the rows of `file`, or of `name=file`, to a join's table. */
export async function appendFile(feature: Feature, argument: string, source: TableSource): Promise<void> {
  const joins = joinsOf(feature);
  const named = joins.find((step) => argument.startsWith(`${nameOf(step)}=`));
  if (joins.length === 0)
    throw fileError(source.pipelinePath, "--append adds rows to a join, and this pipeline has none.");
  if (!named && joins.length > 1)
    throw fileError(
      source.pipelinePath,
      `it has the joins ${listNames(joins.map(nameOf))}. Say which, as in --append ${nameOf(joins[0])}=${argument}.`,
    );
  const step = named ?? joins[0];
  const path = named ? argument.slice(nameOf(step).length + 1) : argument;
  const table = tableOf(step);
  const text = table.names.filter(
    (name) =>
      !isNumeric(table.raw(name)) &&
      typeof Array.from(table.raw(name)).find((cell) => cell !== null) === "string",
  );
  source.onFile(path);
  const rows = await readJoinedFile(path, source.options, { ...needsOfFitted(step, feature), text });
  try {
    feature.append(rows, nameOf(step));
  } catch (error) {
    throw error instanceof NopeekError ? fileError(path, messageOf(error), error) : error;
  }
}

/** Numbers are guessed to be times or counts file by file. A join must not compare the one with the other. */
export function requireLikeTimes(feature: Feature, plans: readonly ColumnPlan[], fileName: string): void {
  for (const step of joinsOf(feature)) {
    const cells = timesOf(step, feature);
    const format = plans.find(({ name }) => name === step.settings.time)?.form.dateFormat;
    if (cells.length === 0 || step.settings.clock.timeUnit !== undefined) continue;
    const isConverted = ["s", "us", "ns", "serial", "compact", "period"].some((unit) => unit === format);
    // A table of numbers is read as milliseconds, which is sound for real ones, and for 0 alone.
    const numbers = holdsOnlyNumbers(cells) ? Array.from(cells, Number) : undefined;
    const holdsCounts =
      numbers?.some((number) => number !== 0) &&
      !numbers.some((number) => kindOfNumber(number) === "milliseconds");
    if (numbers ? !(isConverted && holdsCounts) : format !== "count") continue;
    const reason = `its times are read as "${format}", but the joined table has times such as ${show(cells[cells.length - 1])}. Name the form of both with --date-format.`;
    throw fileError(fileName, reason);
  }
}
