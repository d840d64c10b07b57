import { type AnyState, checkpointState, moveState } from "./carried.js";
import { Heap } from "./heap.js";
import type { Journal } from "./journal.js";
import { SlotObjects, SlotRows, type SlotStorage } from "./slots.js";
import { StateTable } from "./state-table.js";

/** What the store needs to know of a group. */
export interface Slotted {
  readonly key: string;
  readonly slot: number;
}

/** Gives a group's state, for as long as no other group's is asked for. */
export interface GroupStates<Carried = AnyState> {
  of(group: Slotted): Carried;
}

/** All that the steps of one partition carry. It rolls back or drops a group in every step at once. */
export class StateStore {
  /** Each group's last outputs, of all steps side by side. */
  readonly latest = new SlotRows();
  /** Those that are not numbers, by their offset in that row. */
  readonly latestTexts = new SlotObjects<ReadonlyMap<number, string | boolean>>();
  private readonly heap = new Heap();
  private readonly parts: SlotStorage[] = [this.latest, this.latestTexts];

  private add<Part extends SlotStorage>(part: Part): Part {
    this.parts.push(part);
    return part;
  }

  /** For a state that starts alike in all groups and keeps its shape. Its numbers then lie in typed arrays. */
  addFixedState(create: () => AnyState): GroupStates {
    const state = create();
    const table = new StateTable(this.heap);
    return moveState(state, table) ? new TableStates(this.add(table), state) : this.addOpenState(create);
  }

  /** For a state that may take any shape. Each group gets objects of its own. */
  addOpenState<Carried extends AnyState>(create: (group: Slotted) => Carried): GroupStates<Carried> {
    const states = this.add(new SlotObjects<Carried>(checkpointState));
    return { of: (group) => states.get(group.slot) ?? states.set(group.slot, create(group)) };
  }

  checkpoint(slot: number, journal: Journal): void {
    for (const part of this.parts) part.checkpoint(slot, journal);
  }

  drop(slot: number): void {
    for (const part of this.parts) part.drop(slot);
  }

  clear(): void {
    for (const part of this.parts) part.clear();
    this.heap.clear();
  }
}

class TableStates implements GroupStates {
  constructor(
    private readonly table: StateTable,
    private readonly state: AnyState,
  ) {}

  of({ slot }: Slotted): AnyState {
    this.table.select(slot);
    return this.state;
  }
}
