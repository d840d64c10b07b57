import { type AnyState, checkpointState, moveState } from "../state/carried.js";
import type { Journal } from "../state/journal.js";
import { Memory } from "../state/memory.js";
import { StateTable } from "../state/state-table.js";
import type { Group } from "./groups.js";

/** One unit's carried state and last outputs, in each of the groups. */
export class Lane<Carried extends AnyState> {
  /** The last outputs of the group that was entered last. */
  readonly latest: Memory;
  private readonly table: StateTable;
  /** The one state that serves all groups, where its numbers lie in the table. */
  private readonly common: Carried | undefined;
  /** Otherwise, each slot's own. */
  private own: (Carried | undefined)[] = [];

  /** @param isFixed Whether all groups' states start alike and keep their shape. */
  constructor(
    outputCount: number,
    private readonly createState: (group: Group | undefined) => Carried,
    isFixed: boolean,
  ) {
    this.latest = new Memory(outputCount);
    this.latest.write(new Array<number>(outputCount).fill(Number.NaN));
    this.table = this.createTable();
    const state = isFixed ? createState(undefined) : undefined;
    this.common = state && moveState(state, this.table) ? state : undefined;
    if (state && !this.common) this.table = this.createTable();
  }

  /** A group's state, which the journal can put back as it is now. It is that group's until another is entered. */
  enter(group: Group, journal: Journal | undefined): Carried {
    this.select(group, journal);
    return this.common ?? this.ownState(group, journal);
  }

  /** Takes over a group's state from the same lane of a copy of the feature. */
  adopt(group: Group, source: Lane<Carried>, sourceGroup: Group, journal: Journal): void {
    const state = source.enter(sourceGroup, undefined);
    this.select(group, journal);
    this.table.copyFrom(source.table);
    if (!this.common) this.replaceOwn(group.slot, state, journal);
  }

  prefetch(slot: number): void {
    this.table.prefetch(slot);
  }

  drop(slot: number): void {
    this.table.drop(slot);
    if (slot < this.own.length) this.own[slot] = undefined;
  }

  dropAll(): void {
    this.table.dropAll();
    this.own = [];
  }

  private select(group: Group, journal: Journal | undefined): void {
    this.table.select(group.slot);
    journal?.record(this.table.checkpoint());
  }

  private createTable(): StateTable {
    const table = new StateTable();
    table.add(this.latest);
    return table;
  }

  private ownState(group: Group, journal: Journal | undefined): Carried {
    const state = this.own[group.slot];
    if (state === undefined) return this.replaceOwn(group.slot, this.createState(group), journal);
    journal?.record(checkpointState(state));
    return state;
  }

  private replaceOwn(slot: number, state: Carried, journal: Journal | undefined): Carried {
    const before = this.own[slot];
    this.own[slot] = state;
    journal?.record(() => {
      this.own[slot] = before;
    });
    return state;
  }
}
