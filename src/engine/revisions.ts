import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { type Cell, toCell } from "../frame/cells.js";
import type { Row } from "../frame/frame.js";
import { cellOf, type RawRow } from "../frame/raw-row.js";
import { readTable } from "../frame/read.js";
import type { Table } from "../frame/table.js";
import { Journal } from "../state/journal.js";
import { SlotObjects } from "../state/slots.js";
import { double, listOf, readSaved } from "../state/validate.js";
import { BareDate } from "../time/dates.js";
import { toDuration } from "../time/duration.js";
import { showInstant } from "../time/instant.js";
import { keyOfRow } from "./arrangement.js";
import type { Group, Schedule } from "./groups.js";
import type { KeyedState } from "./keyed-state.js";
import type { Outline } from "./outline.js";
import type { Partition } from "./partition.js";

/** Moving a snapshot on costs as much as this many rows, so old rows are left in the log until there are as many. */
const OLD_ROWS_AT_ONCE = 32;

interface LoggedRow {
  readonly time: number;
  readonly cells: Row;
}

/** A group's state at some row, and the rows since. A rollback puts an earlier `count` back over the same list. */
interface Log {
  /** Undefined before the group's first row. */
  readonly snapshot: unknown;
  /** The time of the last row that the snapshot holds. */
  readonly until: number;
  readonly rows: LoggedRow[];
  readonly count: number;
}

const savedCell = v.union([
  double,
  v.string(),
  v.boolean(),
  v.null(),
  v.strictObject({ date: double, isBare: v.optional(v.literal(true)) }),
]);
const savedLog = v.strictObject({
  snapshot: v.optional(v.unknown()),
  until: double,
  rows: v.array(v.strictObject({ time: v.number(), cells: v.array(v.strictTuple([v.string(), savedCell])) })),
});

/** Runs rows through the steps. */
interface Replayer {
  readonly outline: Pick<Outline, "inputs">;
  run(table: Table, journal: Journal, isLogged?: boolean): Table;
}

/** `revisable`: keeps each group's recent rows with its state before them, and replays them when one is revised. */
export class Revisions {
  private readonly logs: SlotObjects<Log>;

  constructor(
    private readonly limit: number | string,
    private readonly partition: Partition,
    private readonly state: KeyedState,
    private readonly replayer: Replayer,
  ) {
    this.logs = partition.store.addObjects(new SlotObjects<Log>());
  }

  /** Notes the rows of a batch that has been run. */
  record(table: Table, { groups, bounds, order, times }: Schedule): void {
    const columns = table.names.map((name) => [name, table.raw(name)] as const);
    for (const [code, group] of groups.entries()) {
      const { snapshot, until, rows, count } = this.logOf(group);
      rows.length = count;
      for (let at = bounds[code]; times && at < bounds[code + 1]; at++) {
        const row = order ? order[at] : at;
        const cells = Object.fromEntries(columns.map(([name, column]) => [name, ownCell(column[row])]));
        rows.push({ time: times[row], cells });
      }
      this.logs.set(group.slot, { snapshot, until, rows, count: rows.length });
    }
    this.advance(
      groups.filter((group) => this.partition.find(group.key) === group),
      OLD_ROWS_AT_ONCE,
    );
  }

  /** Makes every row so far final, for those that a replay would not give again. */
  seal(journal: Journal | undefined): void {
    for (const { key, lastTime } of this.partition.list()) {
      const { slot } = this.partition.open(key, journal);
      this.logs.set(slot, { snapshot: this.state.save([key]), until: lastTime, rows: [], count: 0 });
    }
  }

  /** Returns the steps' result for the row and those after it. */
  revise(row: RawRow, journal: Journal): Table {
    const { time: column = "", groupBy, clock } = this.partition.settings;
    const time = clock.read(cellOf(row, column), column);
    const key = keyOfRow(row, groupBy);
    const group = this.partition.find(key);
    if (!group || time > group.lastTime) return this.replayer.run(readTable([row]), journal);

    // Among the logged rows, an absent column would pass for a missing value.
    for (const { name } of this.replayer.outline.inputs) cellOf(row, name);
    const log = this.logOf(group);
    const rows = log.rows.slice(0, log.count);
    const after = rows.findLastIndex((logged) => logged.time <= time) + 1;
    const place = rows[after - 1]?.time === time ? after - 1 : after;
    const isTooOld =
      typeof this.limit === "number" ? place < this.countOld(log) : time < this.earliestTime(group.lastTime);
    if (isTooOld || (time <= log.until && place === after)) {
      const reason = `${showInstant(time)} is too old to revise: "revisable" is ${this.limit}, and the group's last row is at ${showInstant(group.lastTime)}.`;
      throw new NopeekError("TIME_ORDER", reason, { column });
    }
    this.restore(key, log, journal);
    if (place > 0) this.replayer.run(readTable(rows.slice(0, place).map(({ cells }) => cells)), journal);
    return this.replayer.run(readTable([row, ...rows.slice(after).map(({ cells }) => cells)]), journal);
  }

  /** Old rows are taken into the snapshots first, so that what is saved does not depend on the batches. */
  save(groups: readonly Group[]): unknown {
    this.advance(groups, 1);
    return groups.map((group) => {
      const { snapshot, until, rows, count } = this.logOf(group);
      const saveCell = (cell: Cell): unknown =>
        cell instanceof Date
          ? { date: cell.getTime(), ...(cell instanceof BareDate && { isBare: true }) }
          : cell;
      const saved = rows.slice(0, count).map(({ time, cells }) => ({
        time,
        cells: Object.entries(cells).map(([name, cell]) => [name, saveCell(cell)]),
      }));
      return { snapshot, until, rows: saved };
    });
  }

  load(groups: readonly Group[], saved: unknown): void {
    for (const [at, { snapshot, until, rows }] of readSaved(
      listOf(savedLog, groups.length),
      saved,
      "revisions",
    ).entries()) {
      const logged = rows.map(({ time, cells }) => ({
        time,
        cells: Object.fromEntries(
          cells.map(([name, cell]) => [
            name,
            typeof cell === "object" && cell ? new (cell.isBare ? BareDate : Date)(cell.date) : cell,
          ]),
        ),
      }));
      this.logs.set(groups[at].slot, { snapshot, until, rows: logged, count: logged.length });
    }
  }

  private logOf({ slot }: Group): Log {
    return (
      this.logs.get(slot) ?? { snapshot: undefined, until: Number.NEGATIVE_INFINITY, rows: [], count: 0 }
    );
  }

  private earliestTime(lastTime: number): number {
    return this.partition.settings.clock.shift(lastTime, toDuration(String(this.limit)), -1);
  }

  /** The rows at the start of a log that can no longer be revised. */
  private countOld({ rows, count }: Log): number {
    if (typeof this.limit === "number" || count === 0) return Math.max(0, count - (Number(this.limit) || 0));
    const earliest = this.earliestTime(rows[count - 1].time);
    return rows.findIndex(({ time }) => time >= earliest);
  }

  private restore(key: string, { snapshot, until }: Log, journal: Journal): void {
    this.state.remove(key, journal);
    if (snapshot === undefined) return;
    this.state.load(snapshot, journal);
    this.logs.set(this.partition.open(key, journal).slot, { snapshot, until, rows: [], count: 0 });
  }

  /** Takes old rows into the snapshots: runs them from those, saves the result, and rolls the steps back. */
  private advance(groups: readonly Group[], fewestRows: number): void {
    const due = groups
      .map((group) => ({ group, log: this.logOf(group), old: this.countOld(this.logOf(group)) }))
      .filter(({ old }) => old >= fewestRows);
    if (due.length === 0) return;
    const journal = new Journal();
    let snapshots: unknown[];
    try {
      for (const { group, log } of due) this.restore(group.key, log, journal);
      const rows = due.flatMap(({ log, old }) => log.rows.slice(0, old)).sort((a, b) => a.time - b.time);
      this.replayer.run(readTable(rows.map(({ cells }) => cells)), journal, false);
      snapshots = due.map(({ group }) => this.state.save([group.key]));
    } finally {
      journal.rollBack();
    }
    for (const [at, { group, log, old }] of due.entries()) {
      const rows = log.rows.slice(old, log.count);
      this.logs.set(group.slot, {
        snapshot: snapshots[at],
        until: log.rows[old - 1].time,
        rows,
        count: rows.length,
      });
    }
  }
}

function ownCell(cell: unknown): Cell {
  if (cell instanceof Date) return new (cell instanceof BareDate ? BareDate : Date)(cell);
  return typeof cell === "number" ? cell : toCell(cell);
}
