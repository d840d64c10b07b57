// The rows that are to be forecast: their times and groups, and what else is known of them.
import { factorizeKeys } from "../../engine/arrangement.js";
import { NopeekError } from "../../errors.js";
import { type Column, copyColumn, isMissing, type RawColumn } from "../../frame/cells.js";
import { Frame } from "../../frame/frame.js";
import { Table } from "../../frame/table.js";
import { showInstant } from "../../time/instant.js";
import { stepAlong } from "../../time/spacing.js";
import { timeLike } from "../../time/time-cell.js";
import { describeSeries, type History, type Layout, type Series } from "./history.js";

/** More rows than this are taken for a mistake in the horizon. */
const MOST_ROWS = 20_000_000;

/** Where some series stand. */
export interface Origin {
  readonly keys: readonly string[];
  readonly lastTimes: readonly number[];
  /** A row for each: a time in the form of its column, its groups, and its constant columns. */
  readonly cells: Table;
}

export interface Ahead {
  readonly keys: readonly string[];
  readonly horizon: number;
  /** All series at the first step, then all at the second, and so on. */
  readonly table: Table;
  readonly times: Float64Array;
}

export function originOf({ table, layout, constants }: History, series: readonly Series[]): Origin {
  const last = table.take(Int32Array.from(series, ({ rows }) => rows[rows.length - 1]));
  const kept = [layout.time, ...layout.groupBy, ...constants];
  return {
    keys: series.map(({ key }) => key),
    lastTimes: series.map(({ times }) => times[times.length - 1]),
    cells: last.without(last.names.filter((name) => !kept.includes(name))),
  };
}

export function rowsAhead({ keys, lastTimes, cells }: Origin, layout: Layout, horizon: number): Ahead {
  const { time, spacing, clock } = layout;
  const { length: count } = keys;
  const length = count * horizon;
  if (length > MOST_ROWS)
    throw new NopeekError("INVALID_OPTION", `a "horizon" of ${horizon} would take ${length} rows.`);
  const times = Float64Array.from({ length }, (_, row) =>
    stepAlong(spacing, lastTimes[row % count], Math.floor(row / count) + 1, clock),
  );
  const columns = cells.names.map((name): [string, RawColumn] => {
    const own = cells.raw(name);
    const cellAt = (at: number, row: number): unknown =>
      name === time ? timeLike(own[row % count], at, clock) : own[row % count];
    return [name, Array.from(times, cellAt)];
  });
  return { keys, horizon, times, table: new Table(length, new Map(columns)) };
}

/** The columns of `future` that say something of the rows ahead. */
export function knownColumns(future: Table | undefined, { time, groupBy, target }: Layout): string[] {
  return future?.names.filter((name) => ![time, target, ...groupBy].includes(name)) ?? [];
}

/** Adds what `future` knows. Where it lacks a column of the groups, its rows hold for all of them. */
export function withFuture(ahead: Ahead, future: Table | undefined, layout: Layout): Ahead {
  if (!future || future.length === 0) return ahead;
  if (!future.has(layout.time))
    throw new NopeekError("MISSING_COLUMN", `"future" needs the column of times.`, { column: layout.time });
  const groupBy = layout.groupBy.filter((name) => future.has(name));
  const placesOf = (table: Table, times: Float64Array): string[] => {
    const { codes, labels } = factorizeKeys(table, groupBy);
    return Array.from(times, (time, row) => `${time} ${labels[codes[row]]}`);
  };
  const futureTimes = future.times(layout.time, false, layout.clock);
  const rowAt = new Map<string, number>();
  for (const [row, place] of placesOf(future, futureTimes).entries()) {
    if (rowAt.has(place)) {
      const reason = `"future" has two rows for one series at ${showInstant(futureTimes[row])}.`;
      throw new NopeekError("INVALID_DATA", reason, { row });
    }
    rowAt.set(place, row);
  }
  const rows = placesOf(ahead.table, ahead.times).map((place) => rowAt.get(place) ?? -1);
  return withKnown(ahead, future, knownColumns(future, layout), rows);
}

/** Adds columns from the given row of `source` for each row ahead; -1 stands for none. */
export function withKnown(
  ahead: Ahead,
  source: Table,
  names: readonly string[],
  rows: ArrayLike<number>,
): Ahead {
  const columns = names.map((name): [string, Column] => {
    const cells = source.raw(name);
    return [
      name,
      copyColumn(
        Array.from(rows, (row) => (row < 0 ? null : cells[row])),
        name,
      ),
    ];
  });
  return { ...ahead, table: ahead.table.without(names).extend(new Map(columns), false) };
}

/** Refuses a gap in the first n steps of a column. */
export function requireKnown({ keys, table, times }: Ahead, column: string, steps: number): void {
  const cells = table.raw(column);
  for (let row = 0; row < steps * keys.length; row++) {
    if (!isMissing(cells[row])) continue;
    const reason = `"future" has no value for ${describeSeries(keys[row % keys.length])} at ${showInstant(times[row])}.`;
    throw new NopeekError("INVALID_DATA", reason, { column });
  }
}

/** The time, the groups, `step` and further columns, series after series. */
export function toForecastFrame(
  { keys, horizon, table }: Ahead,
  { time, groupBy }: Layout,
  values: ReadonlyMap<string, Float64Array>,
): Frame {
  const steps = Float64Array.from({ length: table.length }, (_, row) => Math.floor(row / keys.length) + 1);
  const added = new Map([["step", steps], ...values]);
  const taken = [time, ...groupBy].find((name) => added.has(name));
  if (taken !== undefined)
    throw new NopeekError("NAME_COLLISION", "a forecast has a column of this name. Rename yours.", {
      column: taken,
    });
  const all = new Map([...[time, ...groupBy].map((name) => [name, table.raw(name)] as const), ...added]);
  const ordered = new Table(table.length, all).take(
    Int32Array.from(steps, (_, row) => (row % horizon) * keys.length + Math.floor(row / horizon)),
  );
  return Frame.from(Object.fromEntries(ordered.names.map((name) => [name, ordered.raw(name)])));
}
