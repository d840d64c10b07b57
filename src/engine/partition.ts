import { NopeekError } from "../errors.js";
import { cellOf, type RawRow } from "../frame/raw-row.js";
import type { Table } from "../frame/table.js";
import type { Settings } from "../options/settings.js";
import { firstRepeat } from "../records.js";
import type { Journal } from "../state/journal.js";
import { saveList } from "../state/packed-list.js";
import { NO_SLOT } from "../state/slots.js";
import { StateStore } from "../state/state-store.js";
import { damagedState } from "../state/validate.js";
import { checkMeasurable } from "../time/epoch.js";
import { showInstant } from "../time/instant.js";
import { type Arrangement, arrange, keyOfRow, labelsOf } from "./arrangement.js";
import { Expiry, type Lives } from "./expiry.js";
import { Group, GroupIndex, NO_GROUP } from "./groups.js";
import { checkMeasuredTimes, type InstantCheck } from "./measured-times.js";
import { outOfOrder } from "./out-of-order.js";
import { readSavedGroups } from "./saved-keys.js";
import { SimilarLabels } from "./similar-labels.js";
import type { Warn } from "./warnings.js";

/** A batch's rows in working order, with the group of each key. */
export interface Schedule extends Arrangement {
  readonly groups: readonly Group[];
}

/** The keys of the only groups to save. Undefined stands for all. */
export type KeyFilter = readonly string[] | undefined;

/** The store is packed once it has this many slots, and three in four are free. */
const FEWEST_SLOTS_TO_PACK = 4096;

/** The groups of one way to order rows, their carried state, and the guard on their time order. */
export class Partition {
  readonly store = new StateStore();
  /** The group of the live row that is being worked on. */
  current: Group = NO_GROUP;
  /** False where it only counts rows, and no step depends on their order. */
  checksOrder = true;
  /** Set if a step reads the times with a duration or a calendar: how that step warns. */
  measuredBy: Warn | undefined = undefined;
  /** One for each step whose calendar knows only some years. */
  readonly calendarChecks: InstantCheck[] = [];
  readonly expiry: Expiry | undefined;
  private readonly byKey: GroupIndex;
  private readonly similar: SimilarLabels;
  private freeSlots: number[] = [];
  private slotCount = 0;
  private journal: Journal | undefined = undefined;
  private callNumber = 0;
  /** For `endCall`: the groups that have lost their keys, the latest time that has arrived, and those that it spares. */
  private readonly retired: Group[] = [];
  private latestTime = Number.NEGATIVE_INFINITY;
  private spared: ReadonlySet<Group> | undefined = undefined;

  constructor(
    readonly settings: Settings,
    private readonly warn: Warn,
  ) {
    const { groupBy, expireAfter, revisable, clock } = settings;
    this.byKey = new GroupIndex(settings, expireAfter !== undefined || revisable !== undefined);
    this.similar = new SimilarLabels(groupBy.join(", "), warn);
    this.expiry = expireAfter === undefined ? undefined : new Expiry(expireAfter, clock);
  }

  get size(): number {
    return this.byKey.size;
  }

  list(keys?: KeyFilter): readonly Group[] {
    return keys ? keys.flatMap((key) => this.byKey.get(key) ?? []) : this.byKey.list();
  }

  /** Every group that has a state, with those that a rollback would bring back. */
  withRetired(): Group[] {
    return [...this.byKey.list(), ...this.retired];
  }

  find(key: string): Group | undefined {
    return this.byKey.get(key);
  }

  /** The groups within one of a grouping by some of the same columns. */
  within(groupBy: readonly string[], key: string): Group[] {
    return this.byKey.within(groupBy, key);
  }

  /**
   * Counts a batch's rows in, and says how to work through them.
   * @param admitsLateRows A late row then counts as if it had the time of its group's last.
   */
  admit(table: Table, journal: Journal | undefined, admitsLateRows: boolean): Schedule {
    const arrangement = arrange(table, this.settings);
    const { time, clock, allowEqualTimes } = this.settings;
    if (this.measuredBy && time !== undefined)
      checkMeasuredTimes(table, time, clock, this.size === 0 ? this.measuredBy : undefined);
    for (const check of this.calendarChecks) arrangement.times?.forEach(check);
    const lives =
      arrangement.times &&
      this.expiry?.split(
        arrangement,
        arrangement.times,
        (key) => this.find(key)?.lastTime ?? Number.NEGATIVE_INFINITY,
      );
    const { keys, bounds, order, codes } = lives ?? arrangement;
    const cells = time === undefined ? [] : table.raw(time);
    const isLenient = admitsLateRows || !this.checksOrder;
    const times = isLenient ? arrangement.times?.slice() : arrangement.times;
    const groups = keys.map((key, code) => {
      const group = lives?.startsAfresh[code] ? this.restart(key, journal) : this.open(key, journal);
      const [from, to] = [bounds[code], bounds[code + 1]];
      for (let at = from; times && at < to; at++) {
        const row = order ? order[at] : at;
        if (isLenient) times[row] = Math.max(times[row], group.lastTime);
        else if (!this.isInOrder(group, times[row]))
          throw outOfOrder(this.settings, group, {
            time: times[row],
            cell: cells[row],
            row,
            isInBatch: at > from,
          });
        group.lastTime = times[row];
        // The rows are sorted, so only a tie could be at fault among the rest.
        if (!isLenient && allowEqualTimes && at < to - 2) at = to - 2;
      }
      group.rows += bounds[code + 1] - bounds[code];
      return group;
    });
    if (lives) this.noteLives(lives, groups, journal);
    return { keys, bounds, order, times, codes, groups };
  }

  /** Counts one row in, and makes its group the current one. If it throws, nothing has changed. */
  admitRow(row: RawRow, journal: Journal | undefined): void {
    const { time, groupBy, clock } = this.settings;
    const instant = time === undefined ? undefined : clock.read(cellOf(row, time), time);
    if (this.measuredBy && time !== undefined) checkMeasurable(row[time], clock.timeUnit, time);
    for (let at = 0; instant !== undefined && at < this.calendarChecks.length; at++)
      this.calendarChecks[at](instant);
    let group = this.open(keyOfRow(row, groupBy), journal);
    if (instant !== undefined && this.expiry?.isDue(group.lastTime, instant))
      group = this.restart(group.key, journal);
    if (instant !== undefined) this.advanceClock(group, instant, row[time ?? ""]);
    if (instant !== undefined && this.expiry) this.noteArrival(instant, undefined, journal);
    group.rows++;
    this.current = group;
  }

  /** Finds the groups of rows that a step has made, and counts none in. An unknown group has no slot. */
  locate(table: Table, journal: Journal | undefined, time?: string): Schedule {
    const { keys, bounds, order, times, codes } = arrange(table, { ...this.settings, time });
    const groups = keys.map((key) =>
      this.byKey.get(key) ? this.open(key, journal) : new Group(key, NO_SLOT),
    );
    return { keys, bounds, order, times, codes, groups };
  }

  /** The group with this key, made if it is new. The journal can then put it back as it is now, in every step. */
  open(key: string, journal: Journal | undefined): Group {
    const { current } = this;
    const known = current.key === key && current !== NO_GROUP ? current : this.byKey.get(key);
    if (!known) return this.restart(key, journal);
    if (journal) this.cover(known, journal);
    return known;
  }

  /** The group that a row at this time would meet, without counting one in. */
  openAt(key: string, time: number, journal: Journal): Group {
    const group = this.open(key, journal);
    if (time >= group.lastTime)
      return this.expiry?.isDue(group.lastTime, time) ? this.restart(key, journal) : group;
    const reason = `${showInstant(time)} is earlier than the group's last row, at ${showInstant(group.lastTime)}. Its windows have moved on.`;
    throw new NopeekError("TIME_ORDER", reason, { column: this.settings.time });
  }

  /** Takes a checkpoint of a group. One serves a whole call, however often it is asked for. */
  cover(group: Group, journal: Journal): void {
    if (!this.markCovered(group, journal)) return;
    const { rows, lastTime } = group;
    journal.record(() => {
      group.rows = rows;
      group.lastTime = lastTime;
    });
    this.store.checkpoint(group.slot, journal);
  }

  /** Takes a group's key from it. Its state goes at the end of the call. */
  remove(group: Group, journal: Journal | undefined): void {
    this.retire(group, journal);
    this.byKey.delete(group.key);
    this.similar.delete(group.key);
  }

  /** After a call has succeeded: frees what it has replaced or removed, and the groups that have expired. */
  endCall(): void {
    const { expiry, spared, retired } = this;
    if (this.latestTime > Number.NEGATIVE_INFINITY) {
      const isLive = (group: Group): boolean => this.byKey.get(group.key) === group;
      expiry?.sweep(this.latestTime, isLive, (group) => {
        if (!spared?.has(group)) this.remove(group, undefined);
        return !isLive(group);
      });
      this.latestTime = Number.NEGATIVE_INFINITY;
      this.spared = undefined;
    }
    if (retired.length === 0) return;
    const isSparse = this.slotCount >= FEWEST_SLOTS_TO_PACK && 4 * this.size <= this.slotCount;
    if (isSparse) this.pack();
    else for (const group of retired) this.release(group);
    retired.length = 0;
  }

  clear(): void {
    this.current = NO_GROUP;
    this.store.clear();
    this.byKey.clear();
    this.similar.clear();
    this.expiry?.clear();
    this.freeSlots = [];
    this.slotCount = 0;
  }

  save(groups: readonly Group[]): unknown {
    return saveList(groups, ({ key, rows, lastTime }) => ({
      key: labelsOf(key, this.settings),
      rows,
      lastTime: this.settings.time === undefined ? undefined : lastTime,
    }));
  }

  /** Takes saved groups over, and returns them with blank states. A known one keeps its place in the list. */
  load(saved: unknown, journal?: Journal): Group[] {
    const { keys, rows, lastTimes } = readSavedGroups(saved, this.settings);
    const groups = keys.map((key, at) => {
      const group = this.restart(key, journal);
      group.rows = rows[at];
      group.lastTime = lastTimes[at];
      return group;
    });
    const repeated = this.size === groups.length ? undefined : firstRepeat(keys);
    if (repeated !== undefined) throw damagedState(`groups: ${repeated} is there twice`);
    return groups;
  }

  /** Gives a key a new group with a blank state. */
  private restart(key: string, journal: Journal | undefined): Group {
    const earlier = this.byKey.get(key);
    if (earlier) this.retire(earlier, journal);
    else this.similar.add(key);
    const group = new Group(key, this.freeSlots.pop() ?? this.slotCount++);
    this.byKey.set(group);
    this.expiry?.watch(group);
    if (journal) this.markCovered(group, journal);
    journal?.record(() => {
      this.release(group);
      if (earlier) return;
      this.byKey.delete(key);
      this.similar.delete(key);
    });
    return group;
  }

  private retire(group: Group, journal: Journal | undefined): void {
    this.current = NO_GROUP;
    this.retired.push(group);
    journal?.record(() => {
      this.retired.pop();
      this.byKey.set(group);
    });
  }

  private release({ slot }: Group): void {
    this.current = NO_GROUP;
    this.store.drop(slot);
    this.freeSlots.push(slot);
  }

  private pack(): void {
    const groups = this.list();
    this.store.keepOnly(groups.map(({ slot }) => slot));
    for (const [slot, group] of groups.entries()) group.slot = slot;
    this.freeSlots = [];
    this.slotCount = groups.length;
  }

  /** Says whether the group was not yet covered in this call. */
  private markCovered(group: Group, journal: Journal): boolean {
    if (journal !== this.journal) this.callNumber++;
    this.journal = journal;
    if (group.coveredIn === this.callNumber) return false;
    group.coveredIn = this.callNumber;
    return true;
  }

  private noteLives(
    { spared, overtakenRow, latestTime }: Lives,
    groups: readonly Group[],
    journal: Journal | undefined,
  ): void {
    this.noteArrival(latestTime, new Set([...spared].map((code) => groups[code])), journal);
    if (overtakenRow === undefined) return;
    const reason = `the group of row ${overtakenRow} starts afresh, because another group's row that arrived before it is more than "expireAfter" ahead. Sort the rows by time.`;
    this.warn({ code: "EXPIRED_EARLY", reason, column: this.settings.time });
  }

  private noteArrival(
    time: number,
    spared: ReadonlySet<Group> | undefined,
    journal: Journal | undefined,
  ): void {
    const { latestTime: earlierTime, spared: earlierSpared } = this;
    journal?.record(() => {
      this.latestTime = earlierTime;
      this.spared = earlierSpared;
    });
    this.latestTime = Math.max(earlierTime, time);
    this.spared = spared;
  }

  private advanceClock(group: Group, time: number, cell: unknown): void {
    if (!this.isInOrder(group, time))
      throw outOfOrder(this.settings, group, { time, cell, row: undefined, isInBatch: false });
    group.lastTime = time;
  }

  private isInOrder({ lastTime }: Group, time: number): boolean {
    return time > lastTime || (time === lastTime && this.settings.allowEqualTimes);
  }
}
