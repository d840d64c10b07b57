import { type AnyState, checkpointState, moveState } from "./carried.js";
import { Heap, NO_ADDRESS } from "./heap.js";
import type { Journal } from "./journal.js";
import { RowBlocks } from "./row-blocks.js";
import { SlotObjects, SlotRows } from "./slots.js";
import { StateTable, type TableHost } from "./state-table.js";

/** The store is packed once it has this many slots, and three in four are free. */
const FEWEST_SLOTS_TO_PACK = 4096;

/** What the store needs to know of a group. */
interface Slotted {
  readonly key: string;
  readonly slot: number;
}

/** Gives a group's state, for as long as no other group's is asked for. */
export interface GroupStates<Carried = AnyState> {
  of(group: Slotted): Carried;
}

/**
 * All that the steps of one partition carry. Each group has one row of numbers, with every step's fixed state and
 * latest outputs side by side, and blocks in a heap for its windows. So a group is rolled back or dropped in all
 * steps at once.
 */
export class StateStore implements TableHost {
  readonly rows: SlotRows = new SlotRows(() => this.pointAgain());
  readonly heap = new Heap();
  /** The latest outputs that are not numbers, by their offset in the row. */
  readonly texts = new SlotObjects<ReadonlyMap<number, string | boolean>>();
  private readonly tables: StateTable[] = [];
  private readonly objects: Pick<SlotObjects<unknown>, "checkpoint" | "drop" | "keepOnly">[] = [this.texts];
  private readonly blocks = new RowBlocks(this.heap);
  private freeSlots: number[] = [];
  private slotCount = 0;

  /** For a state that starts alike in all groups and keeps its shape. Its numbers then lie in typed arrays. */
  addFixedState(create: () => AnyState): GroupStates {
    const state = create();
    const table = new StateTable(this);
    if (!moveState(state, table)) return this.addOpenState(create);
    this.tables.push(table);
    return new TableStates(table, state);
  }

  /** For a state that may take any shape. Each group gets objects of its own. */
  addOpenState<Carried extends AnyState>(create: (group: Slotted) => Carried): GroupStates<Carried> {
    const states = this.addObjects(new SlotObjects<Carried>(checkpointState));
    return { of: (group) => states.get(group.slot) ?? states.set(group.slot, create(group)) };
  }

  addObjects<Item>(objects: SlotObjects<Item>): SlotObjects<Item> {
    this.objects.push(objects);
    return objects;
  }

  reserveBlock(headSize: number): number {
    const offset = this.rows.reserve([NO_ADDRESS]);
    this.blocks.add(offset, headSize);
    return offset;
  }

  /** A slot with a blank state. */
  takeSlot(): number {
    return this.freeSlots.pop() ?? this.slotCount++;
  }

  /** Notes how to put groups back as they are now: their rows, and the heads of their blocks. */
  checkpoint(slots: readonly number[], journal: Journal): void {
    const { tables, objects, rows, blocks } = this;
    for (const table of tables) table.savePlain();
    const copies = slots.map((slot) => rows.read(slot));
    const heads = copies.map((row) => blocks.pin(row));
    const objectCount = objects.length;
    for (const each of objects) each.checkpoint(slots, journal);
    journal.record(() => {
      for (const [at, slot] of slots.entries()) {
        blocks.freeUnpinned(rows.read(slot));
        rows.restore(slot, copies[at]);
        blocks.restoreHeads(copies[at], heads[at]);
        for (let later = objectCount; later < objects.length; later++) objects[later].drop(slot);
        for (const table of tables) table.deselect(slot);
      }
    });
    if (blocks.offsets.length === 0) return;
    journal.onCommit(() => {
      for (const [at, slot] of slots.entries()) {
        rows.open(slot);
        blocks.unpin(copies[at], rows.page, rows.base);
      }
    });
  }

  /** Drops a group's state, and frees its slot. */
  release(slot: number): void {
    this.blocks.freeUnpinned(this.rows.read(slot));
    this.rows.drop(slot);
    for (const each of this.objects) each.drop(slot);
    for (const table of this.tables) table.deselect(slot);
    this.freeSlots.push(slot);
  }

  clear(): void {
    this.keepOnly([]);
  }

  /** Whether `keepOnly` is worth its cost, where so many groups remain. */
  isSparse(groupCount: number): boolean {
    return this.slotCount >= FEWEST_SLOTS_TO_PACK && 4 * groupCount <= this.slotCount;
  }

  /** Moves these groups to the slots from 0 on, and gives the memory of all others back. */
  keepOnly(slots: readonly number[]): void {
    const { rows, heap } = this;
    const { offsets } = this.blocks;
    for (const table of this.tables) table.savePlain();
    const kept = slots.map((slot) => {
      const row = rows.read(slot);
      return { row, blocks: offsets.map((offset) => heap.blockAt(row[offset])) };
    });
    for (const table of this.tables) table.deselect();
    rows.clear();
    heap.clear();
    for (const each of this.objects) each.keepOnly(slots);
    this.freeSlots = [];
    this.slotCount = slots.length;
    for (const [slot, { row, blocks }] of kept.entries()) {
      for (const [position, block] of blocks.entries()) {
        if (block.length === 0) continue;
        row[offsets[position]] = heap.allocate(block.length);
        heap.blockAt(row[offsets[position]]).set(block);
      }
      rows.restore(slot, row);
    }
  }

  private pointAgain(): void {
    for (const table of this.tables) table.pointAgain();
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
