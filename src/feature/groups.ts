import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { type Factors, factorize, partition, toLabel } from "../frame/labels.js";
import type { Table } from "../frame/table.js";
import { indices } from "../math/random.js";
import type { Settings } from "../options/settings.js";
import type { AnyState, State } from "../state/carried.js";
import type { Journal } from "../state/journal.js";
import { NO_SLOT } from "../state/state-table.js";
import { damagedState, listOf, readSaved, wholeNumber } from "../state/validate.js";
import { showInstant, toInstant } from "../time/instant.js";
import { cellOf } from "./cell-of.js";
import type { Lane } from "./lane.js";
import type { RawRow, Runner } from "./runner.js";

/** One series. Each lane keeps its state under its slot, which a later group gets once this one is dropped. */
export class Group {
  rows = 0;
  lastTime = Number.NEGATIVE_INFINITY;

  constructor(
    readonly key: string,
    readonly slot: number,
  ) {}
}

/** The order in which a batch is worked through: `groups[g]` has the rows `order[bounds[g]..bounds[g + 1]]`. */
export interface Schedule {
  readonly groups: readonly Group[];
  readonly bounds: Int32Array;
  /** Undefined when the rows already stand in that order. */
  readonly order: Int32Array | undefined;
  /** By input row. */
  readonly times: Float64Array | undefined;
  /** Each input row's position in `groups`; undefined without `groupBy`. */
  readonly codes: Int32Array | undefined;
}

/** The series that have been seen, and the guard on their time order. */
export class Groups {
  /** What each step keeps across all groups. */
  readonly sharedStates = new Map<Runner, State>();
  /** While it is set, only the groups with these keys are listed and saved. */
  narrowedTo: ReadonlySet<string> | undefined = undefined;
  private readonly byKey = new Map<string, Group>();
  /** Saves the lookup when one group is updated again and again. */
  private recent: Group | undefined;
  private readonly lanes: Lane<AnyState>[] = [];
  private readonly freeSlots: number[] = [];

  constructor(readonly settings: Settings) {}

  addLane(lane: Lane<AnyState>): void {
    this.lanes.push(lane);
  }

  list(): Group[] {
    const { byKey, narrowedTo } = this;
    return narrowedTo ? [...narrowedTo].flatMap((key) => byKey.get(key) ?? []) : [...byKey.values()];
  }

  keyOf(labels: readonly string[]): string {
    return labels.length > 1 ? JSON.stringify(labels) : (labels[0] ?? "");
  }

  labelsOf(key: string): string[] {
    const { length } = this.settings.groupBy;
    return length > 1 ? v.parse(v.array(v.string()), JSON.parse(key)) : [key].slice(0, length);
  }

  find(key: string): Group | undefined {
    return this.byKey.get(key);
  }

  /** Drops one group, or all. */
  forget(key?: string): void {
    this.recent = undefined;
    if (key === undefined) {
      for (const lane of this.lanes) lane.dropAll();
      this.byKey.clear();
      this.freeSlots.length = 0;
      this.sharedStates.clear();
      return;
    }
    const group = this.byKey.get(key);
    if (!group) return;
    for (const lane of this.lanes) lane.drop(group.slot);
    this.byKey.delete(key);
    this.freeSlots.push(group.slot);
  }

  /** Takes over a group, if it is there, from a copy of the same feature. A known one keeps its place in the list. */
  adopt(source: Groups, key: string, journal: Journal): void {
    const theirs = source.find(key);
    if (!theirs) return;
    const group = this.open(key, journal);
    group.rows = theirs.rows;
    group.lastTime = theirs.lastTime;
    for (const [number, lane] of this.lanes.entries())
      lane.adopt(group, source.lanes[number], theirs, journal);
  }

  /** Counts a batch's rows in, and says how to work through them. */
  admit(table: Table, journal: Journal | undefined): Schedule {
    const { time, groupBy } = this.settings;
    const times = time === undefined ? undefined : table.times(time);
    const factors = groupBy.length > 0 ? this.factorizeKeys(table) : undefined;
    const keys = factors?.labels ?? (table.length > 0 ? [""] : []);
    const spread = factors && keys.length > 1 ? partition(factors.codes, keys.length) : undefined;
    const bounds = spread?.bounds ?? Int32Array.of(0, table.length);
    let order = spread?.order;

    const groups = keys.map((key = "", position) => {
      const group = this.open(key, journal);
      const from = bounds[position];
      const to = bounds[position + 1];
      if (times) {
        if (!isAscending(times, order, from, to)) {
          order ??= indices(table.length);
          order.subarray(from, to).sort((a, b) => times[a] - times[b] || a - b);
        }
        for (let at = from; at < to; at++) {
          const row = order ? order[at] : at;
          this.advanceClock(group, times[row], row);
        }
      }
      group.rows += to - from;
      return group;
    });
    return { groups, bounds, order, times, codes: factors?.codes };
  }

  /** Counts one row in. If it throws, nothing has changed. */
  admitRow(row: RawRow, journal: Journal | undefined): Group {
    const { time, groupBy } = this.settings;
    const instant = time === undefined ? undefined : toInstant(cellOf(row, time), time);
    const key =
      groupBy.length === 1
        ? groupLabel(row, groupBy[0])
        : this.keyOf(groupBy.map((column) => groupLabel(row, column)));
    const { recent, lanes } = this;
    const group = this.open(key, journal);
    if (group !== recent)
      for (let number = 0; number < lanes.length; number++) lanes[number].prefetch(group.slot);
    if (instant !== undefined) this.advanceClock(group, instant, undefined);
    group.rows++;
    return group;
  }

  /** The group with this key, made if it is new. */
  open(key: string, journal: Journal | undefined): Group {
    const { recent } = this;
    const known = recent !== undefined && recent.key === key ? recent : this.byKey.get(key);
    const group = known ?? new Group(key, this.freeSlots.pop() ?? this.byKey.size);
    if (!known) this.byKey.set(key, group);
    if (journal) this.recordUndo(group, journal);
    if (group !== recent) this.recent = group;
    return group;
  }

  save(): unknown {
    return this.list().map(({ key, rows, lastTime }) => ({
      key: this.labelsOf(key),
      rows,
      lastTime: this.settings.time === undefined ? undefined : lastTime,
    }));
  }

  load(saved: unknown): void {
    const { time, groupBy } = this.settings;
    const savedGroup = v.strictObject({
      key: listOf(v.string(), groupBy.length),
      rows: v.pipe(wholeNumber, v.minValue(1)),
      lastTime: time === undefined ? v.optional(v.never()) : v.number(),
    });
    for (const { key, rows, lastTime = Number.NEGATIVE_INFINITY } of readSaved(
      v.array(savedGroup),
      saved,
      "groups",
    )) {
      const group = this.open(this.keyOf(key), undefined);
      if (group.rows > 0) throw damagedState(`groups: ${JSON.stringify(key)} is there twice`);
      group.rows = rows;
      group.lastTime = lastTime;
    }
  }

  private recordUndo(group: Group, journal: Journal): void {
    const { rows, lastTime } = group;
    journal.record(() => {
      if (rows === 0) this.forget(group.key);
      group.rows = rows;
      group.lastTime = lastTime;
    });
  }

  private advanceClock(group: Group, time: number, row: number | undefined): void {
    const isInOrder = time > group.lastTime || (time === group.lastTime && this.settings.allowEqualTimes);
    if (!isInOrder) throw this.outOfOrder(group, time, row);
    group.lastTime = time;
  }

  private outOfOrder({ key, lastTime }: Group, time: number, row: number | undefined): NopeekError {
    const { groupBy, time: column } = this.settings;
    const series = groupBy.length > 0 ? ` of the group ${this.labelsOf(key).join(", ")}` : "";
    const hints = ["Was this row sent before?"];
    if (groupBy.length === 0) hints.push('If the rows belong to several series, set "groupBy".');
    if (time === lastTime) hints.push('To admit ties, set "allowEqualTimes".');
    const reason = `${showInstant(time)} is not later than the last row${series}, at ${showInstant(lastTime)}.`;
    return new NopeekError("TIME_ORDER", [reason, ...hints].join(" "), { column, row });
  }

  private factorizeKeys(table: Table): Factors {
    const columns = this.settings.groupBy.map((column) => {
      const factors = factorize(table.raw(column));
      const missing = factors.labels.indexOf(undefined);
      if (missing >= 0) throw missingGroup(column, factors.codes.indexOf(missing));
      return factors;
    });
    if (columns.length === 1) return columns[0];
    const { codes, labels } = columns.reduce(crossFactors);
    const keys: string[] = [];
    for (let row = 0; keys.length < labels.length; row++) {
      if (codes[row] === keys.length)
        keys.push(this.keyOf(columns.map((part) => part.labels[part.codes[row]] ?? "")));
    }
    return { codes, labels: keys };
  }
}

/** Sorts rows into groups that already exist, and changes none of them. `compare` orders each group's rows. */
export function scheduleByGroup(
  table: Table,
  groups: Groups,
  compare?: (a: number, b: number) => number,
): Schedule & { order: Int32Array } {
  const loose = new Groups({ ...groups.settings, time: undefined }).admit(table, undefined);
  const { bounds, order = indices(table.length) } = loose;
  if (compare)
    for (const code of loose.groups.keys()) order.subarray(bounds[code], bounds[code + 1]).sort(compare);
  return {
    ...loose,
    order,
    groups: loose.groups.map(({ key }) => groups.find(key) ?? new Group(key, NO_SLOT)),
  };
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
