import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { cellOf, type RawRow } from "../frame/raw-row.js";
import type { Table } from "../frame/table.js";
import type { Settings } from "../options/settings.js";
import type { Journal } from "../state/journal.js";
import { NO_SLOT } from "../state/slots.js";
import { StateStore } from "../state/state-store.js";
import { damagedState, listOf, readSaved, wholeNumber } from "../state/validate.js";
import { checkMeasurable } from "../time/epoch.js";
import { showInstant } from "../time/instant.js";
import { type Arrangement, arrange, keyOf, keyOfRow, labelsOf } from "./arrangement.js";
import { checkMeasuredTimes } from "./measured-times.js";
import { SimilarLabels } from "./similar-labels.js";
import type { Warn } from "./warnings.js";

/** One series. Its state lies in the store under its slot, which a later group gets once this one is dropped. */
export class Group {
  rows = 0;
  lastTime = Number.NEGATIVE_INFINITY;
  /** The last of its partition's calls that can roll it back. */
  coveredIn = 0;

  constructor(
    readonly key: string,
    readonly slot: number,
  ) {}
}

/** A batch's rows in working order, with the group of each key. */
export interface Schedule extends Arrangement {
  readonly groups: readonly Group[];
}

/** The keys of the only groups to save. Undefined stands for all. */
export type KeyFilter = readonly string[] | undefined;

const NO_GROUP = new Group("", NO_SLOT);

/** The groups of one way to order rows, their carried state, and the guard on their time order. */
export class Partition {
  readonly store = new StateStore();
  /** The group of the live row that is being worked on. */
  current: Group = NO_GROUP;
  /** False where it only counts rows, and no step depends on their order. */
  checksOrder = true;
  /** Set if a step reads the times with a duration or a calendar: how that step warns. */
  measuredBy: Warn | undefined = undefined;
  private readonly byKey = new Map<string, Group>();
  private readonly freeSlots: number[] = [];
  private readonly similar: SimilarLabels;
  private journal: Journal | undefined = undefined;
  private callNumber = 0;

  constructor(
    readonly settings: Settings,
    warn: Warn,
  ) {
    this.similar = new SimilarLabels(settings.groupBy.join(", "), warn);
  }

  get size(): number {
    return this.byKey.size;
  }

  list(keys?: KeyFilter): Group[] {
    return keys ? keys.flatMap((key) => this.byKey.get(key) ?? []) : [...this.byKey.values()];
  }

  find(key: string): Group | undefined {
    return this.byKey.get(key);
  }

  /**
   * Counts a batch's rows in, and says how to work through them.
   * @param admitsLateRows A late row then counts as if it had the time of its group's last.
   */
  admit(table: Table, journal: Journal | undefined, admitsLateRows: boolean): Schedule {
    const arrangement = arrange(table, this.settings);
    const { time, clock } = this.settings;
    if (this.measuredBy && time !== undefined)
      checkMeasuredTimes(table, time, clock, this.size === 0 ? this.measuredBy : undefined);
    const { keys, bounds, order, codes } = arrangement;
    const isLenient = admitsLateRows || !this.checksOrder;
    const times = isLenient ? arrangement.times?.slice() : arrangement.times;
    const groups = keys.map((key, code) => {
      const group = this.open(key, journal);
      for (let at = bounds[code]; times && at < bounds[code + 1]; at++) {
        const row = order ? order[at] : at;
        if (isLenient) group.lastTime = times[row] = Math.max(times[row], group.lastTime);
        else this.advanceClock(group, times[row], row);
      }
      group.rows += bounds[code + 1] - bounds[code];
      return group;
    });
    return { keys, bounds, order, times, codes, groups };
  }

  /** Counts one row in, and makes its group the current one. If it throws, nothing has changed. */
  admitRow(row: RawRow, journal: Journal | undefined): void {
    const { time, groupBy, clock } = this.settings;
    const instant = time === undefined ? undefined : clock.read(cellOf(row, time), time);
    if (this.measuredBy && time !== undefined) checkMeasurable(row[time], clock.timeUnit, time);
    const group = this.open(keyOfRow(row, groupBy), journal);
    if (instant !== undefined) this.advanceClock(group, instant, undefined);
    group.rows++;
    if (group === this.current) return;
    this.current = group;
    this.store.prefetch(group.slot);
  }

  /** Finds the groups of rows that a step has made, and counts none in. An unknown group has no slot. */
  locate(table: Table, journal: Journal | undefined, time?: string): Schedule {
    const { keys, bounds, order, times, codes } = arrange(table, { ...this.settings, time });
    const groups = keys.map((key) =>
      this.byKey.has(key) ? this.open(key, journal) : new Group(key, NO_SLOT),
    );
    return { keys, bounds, order, times, codes, groups };
  }

  /** The group with this key, made if it is new. The journal can then put it back as it is now, in every step. */
  open(key: string, journal: Journal | undefined): Group {
    const { current } = this;
    const known = current.key === key && current !== NO_GROUP ? current : this.byKey.get(key);
    const group = known ?? this.create(key);
    if (journal) this.cover(group, journal, !known);
    return group;
  }

  drop(key: string): void {
    const group = this.byKey.get(key);
    if (!group) return;
    this.current = NO_GROUP;
    this.store.drop(group.slot);
    this.byKey.delete(key);
    this.similar.delete(key);
    this.freeSlots.push(group.slot);
  }

  clear(): void {
    this.current = NO_GROUP;
    this.store.clear();
    this.byKey.clear();
    this.similar.clear();
    this.freeSlots.length = 0;
  }

  save(keys: KeyFilter): unknown {
    return this.list(keys).map(({ key, rows, lastTime }) => ({
      key: labelsOf(key, this.settings),
      rows,
      lastTime: this.settings.time === undefined ? undefined : lastTime,
    }));
  }

  /** Takes saved groups over, and returns them with blank states. A known one keeps its place in the list. */
  load(saved: unknown, journal?: Journal): Group[] {
    const { time, groupBy } = this.settings;
    const savedGroup = v.strictObject({
      key: listOf(v.string(), groupBy.length),
      rows: v.pipe(wholeNumber, v.minValue(1)),
      lastTime: time === undefined ? v.optional(v.never()) : v.number(),
    });
    const loaded = new Set<Group>();
    for (const entry of readSaved(v.array(savedGroup), saved, "groups")) {
      const group = this.open(keyOf(entry.key), journal);
      if (loaded.has(group)) throw damagedState(`groups: ${JSON.stringify(entry.key)} is there twice`);
      loaded.add(group);
      if (group.rows > 0) this.store.drop(group.slot);
      group.rows = entry.rows;
      group.lastTime = entry.lastTime ?? Number.NEGATIVE_INFINITY;
    }
    return [...loaded];
  }

  private create(key: string): Group {
    this.similar.add(key);
    const group = new Group(key, this.freeSlots.pop() ?? this.byKey.size);
    this.byKey.set(key, group);
    return group;
  }

  /** One checkpoint serves a whole call, however often the group is opened in it. */
  private cover(group: Group, journal: Journal, isNew: boolean): void {
    if (journal !== this.journal) this.callNumber++;
    this.journal = journal;
    if (group.coveredIn === this.callNumber) return;
    group.coveredIn = this.callNumber;
    if (isNew) {
      journal.record(() => this.drop(group.key));
      return;
    }
    const { rows, lastTime } = group;
    journal.record(() => {
      group.rows = rows;
      group.lastTime = lastTime;
    });
    this.store.checkpoint(group.slot, journal);
  }

  private advanceClock(group: Group, time: number, row: number | undefined): void {
    const isInOrder = time > group.lastTime || (time === group.lastTime && this.settings.allowEqualTimes);
    if (!isInOrder) throw this.outOfOrder(group, time, row);
    group.lastTime = time;
  }

  private outOfOrder({ key, lastTime }: Group, time: number, row: number | undefined): NopeekError {
    const { groupBy, time: column } = this.settings;
    const series = groupBy.length > 0 ? ` of the group ${labelsOf(key, this.settings).join(", ")}` : "";
    const hints = ["Was this row sent before?"];
    if (groupBy.length === 0) hints.push('If the rows belong to several series, set "groupBy".');
    if (time === lastTime)
      hints.push('Times count to the microsecond. To admit ties, set "allowEqualTimes".');
    const reason = `${showInstant(time)} is not later than the last row${series}, at ${showInstant(lastTime)}.`;
    return new NopeekError("TIME_ORDER", [reason, ...hints].join(" "), { column, row });
  }
}
