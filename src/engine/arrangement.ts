// Sorts a table's rows by group and time. Nothing here has state.

import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { bucketRows, type Factors, factorize, labelKey, toLabel } from "../frame/labels.js";
import { cellOf, type RawRow } from "../frame/raw-row.js";
import type { Table } from "../frame/table.js";
import { indices } from "../math/random.js";
import { maximum, minimum } from "../math/statistics.js";
import type { Clock } from "../time/clock.js";

export interface Ordering {
  readonly time: string | undefined;
  readonly groupBy: readonly string[];
  /** By default that of UTC and milliseconds. */
  readonly clock?: Clock;
}

/** The group `keys[g]` has the rows `order[bounds[g]..bounds[g + 1]]`, by time and then by arrival. */
export interface Arrangement {
  /** In order of first appearance. */
  readonly keys: readonly string[];
  readonly bounds: Int32Array;
  /** Undefined when the rows already stand in that order. */
  readonly order: Int32Array | undefined;
  /** By input row. */
  readonly times: Float64Array | undefined;
  /** Each input row's position in `keys`; undefined without `groupBy`. */
  readonly codes: Int32Array | undefined;
}

export function arrange(table: Table, { time, groupBy, clock }: Ordering): Arrangement {
  const times = time === undefined ? undefined : table.times(time, false, clock);
  const factors = groupBy.length > 0 ? factorizeGroups(table, groupBy) : undefined;
  const keys = factors?.labels.map((key = "") => key) ?? (table.length > 0 ? [""] : []);
  const buckets = factors && keys.length > 1 ? bucketRows(factors.codes, keys.length) : undefined;
  const bounds = buckets?.bounds ?? Int32Array.of(0, table.length);
  let order = buckets?.order;
  const isSorted = !times || isAscending(times, undefined, 0, times.length);
  for (let code = 0; !isSorted && code < keys.length; code++) {
    if (isAscending(times, order, bounds[code], bounds[code + 1])) continue;
    order ??= indices(table.length);
    order.subarray(bounds[code], bounds[code + 1]).sort((a, b) => times[a] - times[b] || a - b);
  }
  return { keys, bounds, order, times, codes: factors?.codes };
}

/** All rows by time, whatever their group. Ties keep their order of arrival. */
export function timeOrder({ times }: Arrangement, length: number): Int32Array {
  const order = indices(length);
  const isSorted = !times || isAscending(times, undefined, 0, length);
  return isSorted ? order : order.sort((a, b) => times[a] - times[b] || a - b);
}

/** The text that identifies a group, from its label in each of the `groupBy` columns. */
export function keyOf(labels: readonly string[]): string {
  return labels.length === 1 ? labelKey(labels[0]) : spellKey(labels.map(labelKey));
}

/** `keyOf` for labels as they are spelt. No row finds such a key if it holds a label such as "7.0". */
export function spellKey(labels: readonly string[]): string {
  return labels.length > 1 ? JSON.stringify(labels) : (labels[0] ?? "");
}

export function labelsOf(key: string, { groupBy: { length } }: Ordering): string[] {
  return length > 1 ? v.parse(v.array(v.string()), JSON.parse(key)) : [key].slice(0, length);
}

export function keyOfRow(row: RawRow, groupBy: readonly string[]): string {
  return groupBy.length === 1
    ? labelKey(groupLabel(row, groupBy[0]))
    : keyOf(groupBy.map((column) => groupLabel(row, column)));
}

/** Each row's key, which is undefined if a part of it is missing. Without columns, all rows have the key "". */
export function factorizeKeys(table: Table, names: readonly string[]): Factors {
  if (names.length === 0) return { codes: new Int32Array(table.length), labels: [""] };
  const columns = names.map((name) => factorize(table.raw(name)));
  if (columns.length === 1)
    return { codes: columns[0].codes, labels: columns[0].labels.map((label) => label && labelKey(label)) };
  const { codes, labels } = columns.reduce(crossFactors);
  const keys: (string | undefined)[] = [];
  for (let row = 0; keys.length < labels.length; row++) {
    if (codes[row] !== keys.length) continue;
    const parts = columns.flatMap((part) => part.labels[part.codes[row]] ?? []);
    keys.push(parts.length === columns.length ? keyOf(parts) : undefined);
  }
  return { codes, labels: keys };
}

function factorizeGroups(table: Table, groupBy: readonly string[]): Factors {
  const factors = factorizeKeys(table, groupBy);
  const missing = factors.labels.indexOf(undefined);
  if (missing < 0) return factors;
  const row = factors.codes.indexOf(missing);
  throw missingGroup(groupBy.find((name) => toLabel(table.raw(name)[row]) === undefined) ?? groupBy[0], row);
}

/** A code for each pair of codes that occurs. */
function crossFactors(a: Factors, b: Factors): Factors {
  const pairs = new Float64Array(a.codes.length);
  for (let row = 0; row < pairs.length; row++) pairs[row] = a.codes[row] * b.labels.length + b.codes[row];
  return factorize(pairs);
}

function isAscending(times: Float64Array, order: Int32Array | undefined, from: number, to: number): boolean {
  for (let at = from + 1; at < to; at++) {
    if (order ? times[order[at]] < times[order[at - 1]] : times[at] < times[at - 1]) return false;
  }
  return true;
}

function groupLabel(row: RawRow, column: string): string {
  const label = toLabel(cellOf(row, column));
  if (label === undefined) throw missingGroup(column, undefined);
  return label;
}

function missingGroup(column: string, row: number | undefined): NopeekError {
  const reason = "the row's group is missing. Fill it in, or leave the row out.";
  return new NopeekError("MISSING_GROUP", reason, { column, row });
}

/** Whether every group's rows arrived in their time order. */
export function arrivesInOrder({ keys, bounds, order }: Arrangement): boolean {
  for (let code = 0; order && code < keys.length; code++) {
    for (let at = bounds[code] + 1; at < bounds[code + 1]; at++) if (order[at] < order[at - 1]) return false;
  }
  return true;
}

/** The earliest and the latest time, unless there is none. */
export function extremeTimes({ times }: Arrangement): number[] {
  return times?.length ? [minimum(times), maximum(times)] : [];
}
