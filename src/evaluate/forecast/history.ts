// The rows that a forecast starts from: series after series, each in time order, on one regular grid.
import { arrange } from "../../engine/arrangement.js";
import { NopeekError } from "../../errors.js";
import { isMissing, type RawColumn } from "../../frame/cells.js";
import { factorize } from "../../frame/labels.js";
import type { Table } from "../../frame/table.js";
import { finiteOrNaN } from "../../math/arrays.js";
import { pickNumbers } from "../../math/pick.js";
import { indices } from "../../math/random.js";
import type { Clock } from "../../time/clock.js";
import { showInstant } from "../../time/instant.js";
import { type Spacing, stepsBetween } from "../../time/spacing.js";
import { readSpacing } from "./every.js";

/** What the columns of some series mean. */
export interface Layout {
  readonly time: string;
  readonly groupBy: readonly string[];
  readonly target: string;
  readonly clock: Clock;
  readonly spacing: Spacing;
}

export interface Series {
  readonly key: string;
  /** Its rows in the history's table. */
  readonly rows: Int32Array;
  readonly times: Float64Array;
  /** Each row's steps since some fixed time. They skip where rows are absent. */
  readonly steps: Float64Array;
  /** The target; NaN where it is missing. */
  readonly values: Float64Array;
}

export interface History {
  readonly table: Table;
  readonly layout: Layout;
  readonly series: readonly Series[];
  /** The columns that never change within a series, and so are known ahead. */
  readonly constants: readonly string[];
}

const COMPACT_DATE = /^(19|20)\d\d(0[1-9]|1[0-2])([0-3]\d)?$/;

export function readHistory(table: Table, roles: Omit<Layout, "spacing">, every?: string | number): History {
  const { time, groupBy, target, clock } = roles;
  if (table.length === 0) throw new NopeekError("INVALID_DATA", "the history has no rows.");
  refuseCompactDates(table.raw(time), roles);
  const { keys, bounds, order = indices(table.length), times = new Float64Array() } = arrange(table, roles);
  const values = table.numbers(target).map(finiteOrNaN);
  const found = keys.map((key, code) => {
    const rows = order.subarray(bounds[code], bounds[code + 1]);
    return { key, rows, times: pickNumbers(times, rows), values: pickNumbers(values, rows) };
  });
  for (const each of found) checkSeries(each, roles);
  const spacing = readSpacing(
    every,
    found.map((each) => each.times),
    roles,
  );
  const series = found.map((each) => ({ ...each, steps: countSteps(each.times, spacing, clock) }));
  const others = table.names.filter((name) => ![time, target, ...groupBy].includes(name));
  const constants = others.filter((name) => isConstantWithin(table.raw(name), series));
  return { table, layout: { ...roles, spacing }, series, constants };
}

/** How a message names a series. */
export function describeSeries(key: string): string {
  return key === "" ? "the series" : `the series "${key}"`;
}

export function sliceSeries({ key, rows, times, steps, values }: Series, from: number, to?: number): Series {
  return {
    key,
    rows: rows.subarray(from, to),
    times: times.subarray(from, to),
    steps: steps.subarray(from, to),
    values: values.subarray(from, to),
  };
}

/** A series without its last n steps. */
export function cutSeries(series: Series, cut: number): Series {
  const last = series.steps[series.steps.length - 1] - cut;
  return sliceSeries(series, 0, series.steps.findLastIndex((step) => step <= last) + 1);
}

/** The rows of some series, one series after another. */
export function rowsOf({ table }: History, series: readonly Series[]): Table {
  const rows = new Int32Array(countRows(series));
  let filled = 0;
  for (const each of series) {
    rows.set(each.rows, filled);
    filled += each.rows.length;
  }
  return table.take(rows).asOrigin();
}

export function countRows(series: readonly Series[]): number {
  return series.reduce((total, { rows }) => total + rows.length, 0);
}

/** The median number of steps that a series spans. */
export function typicalLength({ series }: History): number {
  const lengths = Float64Array.from(series, ({ steps }) => steps[steps.length - 1] - steps[0] + 1).sort();
  return lengths[lengths.length >> 1];
}

function countSteps(times: Float64Array, spacing: Spacing, clock: Clock): Float64Array {
  const steps = new Float64Array(times.length);
  for (let at = 1; at < times.length; at++)
    steps[at] = steps[at - 1] + Math.max(1, stepsBetween(spacing, times[at - 1], times[at], clock));
  return steps;
}

function checkSeries(
  { key, rows, times, values }: Omit<Series, "steps">,
  roles: Omit<Layout, "spacing">,
): void {
  const repeat = times.findIndex((time, at) => at > 0 && time === times[at - 1]);
  if (repeat >= 0) {
    const reason = `${describeSeries(key)} has two rows at ${showInstant(times[repeat])}. Name the columns that tell series apart as "groupBy", or add such rows up.`;
    throw new NopeekError("TIME_ORDER", reason, { column: roles.time, row: rows[repeat] });
  }
  if (values.some(Number.isFinite)) return;
  throw new NopeekError("INVALID_DATA", `${describeSeries(key)} has no value to forecast from.`, {
    column: roles.target,
  });
}

/** As numbers, 202312 and 202401 would lie 89 steps apart. */
function refuseCompactDates(cells: RawColumn, { time, clock }: Omit<Layout, "spacing">): void {
  const isCompact = (cell: unknown): boolean => typeof cell === "number" && COMPACT_DATE.test(String(cell));
  if (clock.timeUnit !== undefined || !Array.prototype.every.call(cells, isCompact)) return;
  const reason = `numbers such as ${cells[0]} look like dates. Give them as text, or set "timeUnit" if they are not.`;
  throw new NopeekError("INVALID_TIME", reason, { column: time });
}

function isConstantWithin(cells: RawColumn, series: readonly Series[]): boolean {
  const { codes } = factorize(cells);
  return series.every(
    ({ rows }) => !isMissing(cells[rows[0]]) && rows.every((row) => codes[row] === codes[rows[0]]),
  );
}
