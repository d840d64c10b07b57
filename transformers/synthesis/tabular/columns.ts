// How each column goes into the mixture, and how a draw is turned back into one of its cells.
import { type Cell, type Column, factorize } from "../../../src/authoring.js";
import { quantileOfSorted } from "../../../src/math/statistics.js";
import { learnScaling, scaledCopies } from "../../common/standardize.js";

/** A column of numbers with no more values than this, each of them twice on average, holds categories. */
const MOST_NUMERIC_CATEGORIES = 10;
const QUANTILE_STEPS = 200;

type Label = string | number | boolean;

export interface NumberColumn {
  readonly name: string;
  /** `"date"` is in epoch milliseconds. */
  readonly kind: "number" | "whole" | "date";
  /** From the minimum to the maximum, and closer together in the tails. */
  readonly quantiles: number[];
}

export interface CategoryColumn {
  readonly name: string;
  readonly kind: "category";
  readonly labels: Label[];
}

export type ColumnModel = NumberColumn | CategoryColumn;

/** Rows as the mixture sees them: standardized numbers, and each category as its position among the labels. */
export interface EncodedRows {
  readonly length: number;
  readonly numbers: readonly Float64Array[];
  readonly categories: readonly { readonly codes: Int32Array; readonly count: number }[];
}

/** Describes columns that have no missing cell. */
export function encodeColumns(
  columns: ReadonlyMap<string, readonly Cell[]>,
  length: number,
): { models: ColumnModel[]; rows: EncodedRows } {
  const numbers: Float64Array[] = [];
  const categories: EncodedRows["categories"][number][] = [];
  const models = [...columns].map(([name, cells]): ColumnModel => {
    const kind = kindOf(cells);
    if (kind === "category") {
      const { codes, labels: texts } = factorize(cells);
      const labels: Label[] = [];
      for (const [row, cell] of cells.entries()) labels[codes[row]] ??= toPlainLabel(cell);
      categories.push({ codes, count: texts.length });
      return { name, kind, labels };
    }
    const values = Float64Array.from(cells, Number);
    numbers.push(values);
    return { name, kind, quantiles: learnQuantiles(values.slice().sort()) };
  });
  return {
    models,
    rows: { length, numbers: scaledCopies(numbers, learnScaling(numbers, true)), categories },
  };
}

function kindOf(cells: readonly Cell[]): ColumnModel["kind"] {
  if (cells.every((cell) => cell instanceof Date)) return "date";
  if (!cells.every((cell) => typeof cell === "number")) return "category";
  const distinct = new Set<Cell>();
  const limit = Math.min(MOST_NUMERIC_CATEGORIES, cells.length / 2);
  if (cells.every((cell) => distinct.add(cell).size <= limit)) return "category";
  return cells.every(Number.isInteger) ? "whole" : "number";
}

function toPlainLabel(cell: Cell): Label {
  return typeof cell === "object" ? (cell?.toJSON() ?? "") : cell;
}

/** The fraction of the rows below each of a column's `quantiles`. */
export function quantileLevels(count: number): Float64Array {
  return new Float64Array(count).map((_, step) => (1 - Math.cos((Math.PI * step) / (count - 1))) / 2);
}

function learnQuantiles(sorted: Float64Array): number[] {
  return Array.from(quantileLevels(QUANTILE_STEPS + 1), (share) => quantileOfSorted(sorted, share));
}

export function decodeNumbers({ kind }: NumberColumn, values: Float64Array): Column {
  if (kind === "date") return Array.from(values, (value) => new Date(value));
  // Adding 0 turns the -0 that rounding can give into 0.
  return kind === "whole" ? values.map((value) => Math.round(value) + 0) : values;
}
