// From a frame of features to the arrays that a model takes.

import * as v from "valibot";
import { arrange } from "../engine/arrangement.js";
import { markOfTarget } from "../engine/label-timing.js";
import { markLabels } from "../engine/label-tracking.js";
import { locate, NopeekError } from "../errors.js";
import { type Cell, isNumeric, type RawColumn, toNumber } from "../frame/cells.js";
import { type Data, toTable } from "../frame/frame.js";
import { expandNames, missingColumn } from "../frame/patterns.js";
import type { Table } from "../frame/table.js";
import { allFinite, finiteOrNaN } from "../math/arrays.js";
import { pickNumbers } from "../math/pick.js";
import { indices } from "../math/random.js";
import { mean, median, presentValues } from "../math/statistics.js";
import { custom } from "../options/declare.js";
import { choice } from "../options/option.js";
import { type GivenOptions, invalidOption, type ParsedOptions, parseOptions } from "../options/parse.js";
import { COLUMN_OPTIONS, SHARED_OPTIONS } from "../options/settings.js";
import { isRecord, toList } from "../records.js";
import { Clock } from "../time/clock.js";
import { listNames, show } from "../wording.js";
import { readTarget, TASK_OPTION } from "./target.js";

/** It orders times of any unit, whole numbers written as text included. */
const ORDERING_CLOCK = new Clock({ timeUnit: "count" });

const OPTIONS = {
  /** The column to predict. By default the pipeline's, or the one that `makeTarget` made. */
  target: SHARED_OPTIONS.target,
  /** The columns of times and of groups, where the frame does not know them. */
  time: SHARED_OPTIONS.time,
  groupBy: SHARED_OPTIONS.groupBy,
  /** The features, as names and `*` patterns. By default every column of numbers or booleans. */
  columns: COLUMN_OPTIONS.columns,
  /** By default classification for a target of text or booleans, and otherwise regression. */
  task: TASK_OPTION,
  /** Leaves gaps as NaN (the default), drops their rows, or fills them with a number or their column's mean or median. */
  missing: custom(
    "What to do with gaps.",
    '"keep", "drop", "mean", "median" or a number',
    v.union([v.picklist(["keep", "drop", "mean", "median"]), v.pipe(v.number(), v.finite())]),
    { default: "keep" },
  ),
  /** Whether the first rows of each series, which lack some features, are dropped. Default "drop". */
  warmUp: choice("What to do with the rows of the warm-up.", ["drop", "keep"], { default: "drop" }),
  /** An array for each row (the default), or one typed array with row after row. */
  format: choice("The form of x and y.", ["rows", "float32", "float64"], { default: "rows" }),
};

export type TrainingSetOptions = GivenOptions<typeof OPTIONS>;

export interface TrainingSet<X = number[][], Y = number[]> {
  readonly x: X;
  /** The labels, or each class's position in `classes`. */
  readonly y: Y;
  /** The columns of `x`. */
  readonly names: string[];
  /** For each row of `x`, its position in the frame. */
  readonly rows: number[];
  /** The label columns, other than the target, that were left out. */
  readonly withheld: string[];
  /** For a target of classes, in ascending order. */
  readonly classes?: Cell[];
  /** What fills each column's gaps, if they are filled. */
  readonly fill?: number[];
}

/**
 * The features and labels of a frame, for a model. Label columns, times and groups are left out, and so are the rows
 * of the warm-up and those without a label.
 */
export function toTrainingSet(
  data: Data,
  options: TrainingSetOptions & { readonly format: "float32" },
): TrainingSet<Float32Array, Float32Array>;
export function toTrainingSet(
  data: Data,
  options: TrainingSetOptions & { readonly format: "float64" },
): TrainingSet<Float64Array, Float64Array>;
export function toTrainingSet(
  data: Data,
  options?: TrainingSetOptions & { readonly format?: "rows" },
): TrainingSet;
export function toTrainingSet(
  data: Data,
  options?: TrainingSetOptions,
): TrainingSet<number[][] | Float32Array | Float64Array, number[] | Float32Array | Float64Array>;
export function toTrainingSet(data: Data, options?: TrainingSetOptions): TrainingSet<unknown, unknown> {
  try {
    return assemble(toTable(data), parseOptions(OPTIONS, options, "toTrainingSet"));
  } catch (error) {
    throw locate(error, { step: "toTrainingSet" });
  }
}

/** A live row's features in the order of a training set, with its gaps filled alike. */
export function toModelRow(
  row: object,
  { names, fill }: { readonly names: readonly string[]; readonly fill?: readonly number[] },
): number[] {
  try {
    if (!isRecord(row))
      throw new NopeekError("INVALID_DATA", `it takes one row as an object, but got ${show(row)}.`);
    return names.map((name, at) => {
      if (!Object.hasOwn(row, name)) throw missingColumn(name, Object.keys(row));
      const value = toNumber(row[name], name);
      return Number.isFinite(value) ? value : (fill?.[at] ?? Number.NaN);
    });
  } catch (error) {
    throw locate(error, { step: "toModelRow" });
  }
}

type Options = ParsedOptions<typeof OPTIONS>;

function assemble(given: Table, options: Options): TrainingSet<unknown, unknown> {
  const { missing, format } = options;
  const target = options.target ?? soleTarget(given);
  const stated = { target, labelDelay: undefined, groupBy: toList(options.groupBy ?? given.marks.groupBy) };
  const table = markLabels(given, new Map([[target, markOfTarget(stated, given.marks.labels)]]));
  const { labels, classes } = readTarget(table, target, options.task);
  const { names, withheld } = chooseFeatures(table, target, options);
  const whole = names
    .map((name) => table.numbers(name))
    .map((column) => (allFinite(column, 0, column.length) ? column : column.map(finiteOrNaN)));
  const isWarm = options.warmUp === "keep" ? undefined : warmRows(table, names, whole, options);
  const rows = indices(table.length).filter(
    (row) =>
      !Number.isNaN(labels[row]) &&
      isWarm?.[row] !== 0 &&
      (missing !== "drop" || whole.every((column) => !Number.isNaN(column[row]))),
  );
  if (rows.length === 0)
    throw new NopeekError(
      "INVALID_DATA",
      `no labelled row is left. Give more rows, or keep some with "warmUp" or "missing".`,
    );

  const columns = whole.map((column) => pickNumbers(column, rows));
  const fill =
    missing === "keep" || missing === "drop" ? undefined : columns.map((column) => fillOf(column, missing));
  const width = names.length;
  const cells = new (format === "float32" ? Float32Array : Float64Array)(rows.length * width);
  for (const [at, column] of columns.entries()) {
    const gap = fill?.[at] ?? Number.NaN;
    for (let row = 0; row < column.length; row++)
      cells[row * width + at] = Number.isNaN(column[row]) ? gap : column[row];
  }
  const y = pickNumbers(labels, rows);
  const arrays =
    format === "rows"
      ? {
          x: Array.from(rows, (_, row) => names.map((_name, at) => cells[row * width + at])),
          y: Array.from(y),
        }
      : { x: cells, y: format === "float32" ? Float32Array.from(y) : y };
  return {
    ...arrays,
    names,
    rows: Array.from(rows),
    withheld,
    ...(classes && { classes: [...classes] }),
    ...(fill && { fill }),
  };
}

function soleTarget(table: Table): string {
  const targets = table.marks.targets.filter((name) => table.has(name));
  if (targets.length === 1) return targets[0];
  if (targets.length === 0 && table.marks.targets.length > 0) {
    const reason =
      "the frame lacks the target. Put the features in a Pipeline, and let its select keep the target.";
    throw new NopeekError("MISSING_COLUMN", reason, { column: table.marks.targets[0] });
  }
  throw invalidOption(
    `name the column of labels as "target"${targets.length > 1 ? `: one of ${listNames(targets)}` : ""}.`,
  );
}

function chooseFeatures(
  table: Table,
  target: string,
  { columns, time, groupBy }: Options,
): { names: string[]; withheld: string[] } {
  const { marks } = table;
  const stated = expandNames([...toList(time), ...toList(groupBy)], table.names);
  const reserved = new Set([target, ...stated, ...marks.times, ...marks.groupBy]);
  const open = table.names.filter((name) => !reserved.has(name) && holdsQuantities(table.raw(name)));
  const chosen = columns === undefined ? open : expandNames(toList(columns), table.names, open);
  const isLabel = (name: string): boolean => name === target || marks.labels.has(name);
  const names = chosen.filter((name) => !isLabel(name));
  const withheld = chosen.filter(isLabel);
  if (names.length > 0) return { names, withheld };
  const cause = withheld.length > 0 ? ` These hold labels: ${listNames(withheld)}.` : "";
  throw new NopeekError("MISSING_COLUMN", `the data has no feature for a model.${cause}`);
}

export function holdsQuantities(cells: RawColumn): boolean {
  return isNumeric(cells) || Array.prototype.every.call(cells, (cell) => typeof (cell ?? true) === "boolean");
}

/** 0 for the rows at the start of a series that lack a feature within its warm-up, and 1 for the others. */
export function warmRows(
  table: Table,
  names: readonly string[],
  columns: readonly Float64Array[],
  options: Pick<Options, "time" | "groupBy">,
): Uint8Array {
  const { marks } = table;
  const isWarm = new Uint8Array(table.length).fill(1);
  const late = names.flatMap((name, at) =>
    marks.warmUps.has(name) ? [{ column: columns[at], most: marks.warmUps.get(name) ?? 0 }] : [],
  );
  if (late.length === 0) return isWarm;
  const groupBy = toList(options.groupBy ?? marks.groupBy);
  const time = options.time ?? marks.times.at(0);
  // Without its keys a frame cannot tell where a series starts, so any gap may be a warm-up.
  if (![...groupBy, ...toList(time)].every((name) => table.has(name)))
    return isWarm.map((_, row) => Number(late.every(({ column }) => !Number.isNaN(column[row]))));

  const { bounds, order = indices(table.length) } = arrange(table, { time, groupBy, clock: ORDERING_CLOCK });
  for (let code = 0; code + 1 < bounds.length; code++) {
    const rows = order.subarray(bounds[code], bounds[code + 1]);
    for (const { column, most } of late) {
      const first = rows.findIndex((row) => !Number.isNaN(column[row]));
      // What never starts in a series, and has no count of rows to wait for, is a gap.
      const lacking = first >= 0 ? first : Number.isFinite(most) ? rows.length : 0;
      for (const row of rows.subarray(0, Math.min(lacking, most))) isWarm[row] = 0;
    }
  }
  return isWarm;
}

/** A column without a value gets 0. */
function fillOf(column: Float64Array, missing: "mean" | "median" | number): number {
  if (typeof missing === "number") return missing;
  return (missing === "mean" ? mean : median)(presentValues(column)) || 0;
}
