import * as v from "valibot";
import { type Cell, type Frame, listOf, readSaved } from "../../../src/authoring.js";
import { seededRandom } from "../../../src/math/random.js";
import { firstRepeat } from "../../../src/records.js";
import { requireRowCount } from "../../common/fit-requirements.js";
import { chooseMixture, type MixtureOptions } from "./choose-mixture.js";
import { type CategoryColumn, type ColumnModel, encodeColumns } from "./columns.js";
import type { Component } from "./mixture.js";

/** What a `TabularSynthesizer` learns. A component lists numbers and categories each in the order of `columns`. */
export interface TabularModel {
  readonly columns: ColumnModel[];
  readonly components: Component[];
}

export function isCategory(column: ColumnModel): column is CategoryColumn {
  return column.kind === "category";
}

export function learnModel(frame: Frame, options: MixtureOptions & { readonly seed: number }): TabularModel {
  const columns = frame.names.map((name) => frame.column(name));
  const rows = Array.from({ length: frame.length }, (_, row) => row).filter((row) =>
    columns.every((cells) => isPresent(cells[row])),
  );
  requireRowCount(rows.length, 2);
  // In sorted order, the same rows give the same model however they arrive.
  rows.sort((a, b) => columns.reduce((order, cells) => order || compareCells(cells[a], cells[b]), 0));
  const complete = new Map(frame.names.map((name, at) => [name, rows.map((row) => columns[at][row])]));
  const encoded = encodeColumns(complete, rows.length);
  return {
    columns: encoded.models,
    components: chooseMixture(encoded.rows, options, seededRandom(options.seed)),
  };
}

function isPresent(cell: Cell): boolean {
  if (typeof cell === "number" || cell instanceof Date) return Number.isFinite(Number(cell));
  return cell !== null;
}

function compareCells(a: Cell, b: Cell): number {
  if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
  if (typeof a !== "string" || typeof b !== "string") return Number(a) - Number(b);
  return Number(a > b) - Number(a < b);
}

const finite = v.pipe(v.number(), v.finite());
const share = v.pipe(finite, v.minValue(0));

const savedColumn = v.variant("kind", [
  v.strictObject({
    name: v.string(),
    kind: v.picklist(["number", "whole", "date"]),
    quantiles: v.pipe(v.array(finite), v.minLength(2)),
  }),
  v.strictObject({
    name: v.string(),
    kind: v.literal("category"),
    labels: v.pipe(v.array(v.union([v.string(), finite, v.boolean()])), v.nonEmpty()),
  }),
]);

const savedModel = v.strictObject({
  columns: v.pipe(
    v.array(savedColumn),
    v.nonEmpty(),
    v.check(
      (columns) => firstRepeat(columns.map(({ name }) => name)) === undefined,
      "expected distinct names",
    ),
  ),
  components: v.pipe(v.array(v.unknown()), v.nonEmpty()),
});

export function readModel(saved: unknown): TabularModel {
  const { columns, components } = readSaved(savedModel, saved, "learned");
  const categories = columns.filter(isCategory);
  const width = columns.length - categories.length;
  const savedComponent = v.strictObject({
    weight: share,
    means: listOf(finite, width),
    factor: listOf(listOf(finite, width), width),
    frequencies: v.pipe(
      listOf(v.array(share), categories.length),
      v.check(
        (lists) => lists.every(({ length }, at) => length === categories[at]?.labels.length),
        "expected a frequency for each label",
      ),
    ),
  });
  return { columns, components: readSaved(v.array(savedComponent), components, "learned.components") };
}
