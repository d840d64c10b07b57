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
import { arrange, extremeTimes, keyOfRow, labelsOf } from "./arrangement.js";
import { Expiry, type Lives } from "./expiry.js";
import { Group, GroupIndex, NO_GROUP, type Schedule } from "./groups.js";
import { checkMeasuredTimes, type InstantCheck } from "./measured-times.js";
import { readSavedGroups } from "./saved-keys.js";
import { SimilarLabels } from "./similar-labels.js";
import { mayFollow, outOfOrder, raiseLateTimes, requireTimeOrder } from "./time-order.js";
import type { Warn } from "./warnings.js";

/** The keys of the only groups to save. Undefined stands for all. */
export type KeyFilter = readonly string[] | undefined;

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
  private journal: Journal | undefined = undefined;
  private callNumber = 0;
  /** The groups that have lost their keys in this call. */
  private readonly retired: Group[] = [];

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
    const { time, clock } = this.settings;
    const extremes = this.measuredBy || this.calendarChecks.length > 0 ? extremeTimes(arrangement) : [];
    if (this.measuredBy && time !== undefined)
      checkMeasuredTimes(table, time, clock, this.size === 0 ? this.measuredBy : undefined, extremes);
    for (const check of this.calendarChecks) extremes.forEach(check);
    const lives =
      arrangement.times &&
      this.expiry?.split(
        arrangement,
        arrangement.times,
        (key) => this.find(key)?.lastTime ?? Number.NEGATIVE_INFINITY,
      );
    const { keys, bounds, order, codes } = lives ?? arrangement;
    const known = keys.map((key, code) => (lives?.startsAfresh[code] ? undefined : this.find(key)));
    if (journal) this.cover(known, journal);
    // Only where groups expire can a key be taken by now.
    const groups = known.map(
      (group, code) =>
        group ?? (lives ? this.restart(keys[code], journal) : this.create(keys[code], journal)),
    );
    const isLenient = admitsLateRows || !this.checksOrder;
    const times = isLenient ? arrangement.times?.slice() : arrangement.times;
    const schedule = { keys, bounds, order, times, codes, groups };
    if (isLenient) raiseLateTimes(schedule);
    else requireTimeOrder(schedule, this.settings, table);
    for (let code = 0; code < groups.length; code++) {
      const group = groups[code];
      const last = bounds[code + 1] - 1;
      group.rows += last + 1 - bounds[code];
      if (times) group.lastTime = times[order ? order[last] : last];
    }
    if (lives) this.noteLives(lives, groups, journal);
    return schedule;
  }

  /** Counts one row in, and makes its group the current one. If it throws, nothing has changed. */
  admitRow(row: RawRow, journal: Journal | undefined): void {
    const { time, groupBy, clock } = this.settings;
    const instant = time === undefined ? undefined : clock.read(cellOf(row, time), time);
    if (this.measuredBy && time !== undefined) checkMeasurable(row[time], clock.timeUnit, time);
    for (let at = 0; instant !== undefined && at < this.calendarChecks.length; at++)
      this.calendarChecks[at](instant);
    let group = this.open(keyOfRow(row, groupBy), journal);
    if (instant !== undefined) {
      if (this.expiry?.isDue(group.lastTime, instant)) group = this.restart(group.key, journal);
      if (!mayFollow(group.lastTime, instant, this.settings))
        throw outOfOrder(this.settings, group, { time: instant, cell: row[time ?? ""], isInBatch: false });
      group.lastTime = instant;
      this.expiry?.noteArrival(instant, journal);
    }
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
    if (!known) return this.create(key, journal);
    if (journal) this.cover([known], journal);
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

  /** Takes a checkpoint of groups. One serves a whole call, however often it is asked for. */
  cover(groups: readonly (Group | undefined)[], journal: Journal): void {
    const uncovered: Group[] = [];
    for (const group of groups) if (group && this.markCovered(group, journal)) uncovered.push(group);
    if (uncovered.length === 0) return;
    const counts = uncovered.map(({ rows }) => rows);
    const lastTimes = uncovered.map(({ lastTime }) => lastTime);
    journal.record(() => {
      for (const [at, group] of uncovered.entries()) {
        group.rows = counts[at];
        group.lastTime = lastTimes[at];
      }
    });
    this.store.checkpoint(
      uncovered.map(({ slot }) => slot),
      journal,
    );
  }

  /** Takes a group's key from it. Its state goes at the end of the call. */
  remove(group: Group, journal: Journal | undefined): void {
    this.retire(group, journal);
    this.byKey.delete(group.key);
    this.similar.delete(group.key);
  }

  /** After a call has succeeded: frees what it has replaced or removed, and the groups that have expired. */
  endCall(): void {
    const { retired } = this;
    this.expiry?.sweep(
      (group) => this.find(group.key) === group,
      (group) => this.remove(group, undefined),
    );
    if (retired.length === 0) return;
    if (this.store.isSparse(this.size)) this.pack();
    else for (const group of retired) this.release(group);
    retired.length = 0;
  }

  clear(): void {
    this.current = NO_GROUP;
    this.store.clear();
    this.byKey.clear();
    this.similar.clear();
    this.expiry?.clear();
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
    const wasEmpty = this.size === 0;
    const groups = keys.map((key, at) => {
      const group = wasEmpty ? this.create(key, journal) : this.restart(key, journal);
      group.rows = rows[at];
      group.lastTime = lastTimes[at];
      return group;
    });
    this.byKey.indexAll();
    const repeated = this.size === groups.length ? undefined : firstRepeat(keys);
    if (repeated !== undefined) throw damagedState(`groups: ${repeated} is there twice`);
    return groups;
  }

  /** Gives a key a new group with a blank state. */
  private restart(key: string, journal: Journal | undefined): Group {
    const earlier = this.byKey.get(key);
    if (earlier) this.retire(earlier, journal);
    return this.create(key, journal, earlier);
  }

  /** @param earlier The group that had the key, if any. */
  private create(key: string, journal: Journal | undefined, earlier?: Group): Group {
    if (!earlier) this.similar.add(key);
    const group = new Group(key, this.store.takeSlot());
    if (earlier) this.byKey.set(group);
    else this.byKey.add(group);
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
    this.store.release(slot);
  }

  private pack(): void {
    const groups = this.list();
    this.store.keepOnly(groups.map(({ slot }) => slot));
    for (const [slot, group] of groups.entries()) group.slot = slot;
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
    this.expiry?.noteArrival(latestTime, journal, new Set([...spared].map((code) => groups[code])));
    if (overtakenRow === undefined) return;
    const reason = `the group of row ${overtakenRow} starts afresh, because another group's row that arrived before it is more than "expireAfter" ahead. Sort the rows by time.`;
    this.warn({ code: "EXPIRED_EARLY", reason, column: this.settings.time });
  }
}
