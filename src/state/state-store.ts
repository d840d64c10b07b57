import { type AnyState, checkpointState, moveState } from "./carried.js";
import { Heap, NO_ADDRESS, PINNED } from "./heap.js";
import type { Journal } from "./journal.js";
import { SlotObjects, SlotRows } from "./slots.js";
import { StateTable, type TableHost } from "./state-table.js";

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
  private readonly objects: Pick<SlotObjects<unknown>, "checkpoint" | "drop" | "keepOnly" | "clear">[] = [
    this.texts,
  ];
  private readonly addressOffsets: number[] = [];
  private readonly headSizes: number[] = [];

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
    this.addressOffsets.push(offset);
    this.headSizes.push(headSize);
    return offset;
  }

  /** Notes how to put a group back as it is now: its row, and the head of each of its blocks. */
  checkpoint(slot: number, journal: Journal): void {
    const { tables, objects, rows } = this;
    for (const table of tables) table.savePlain(slot);
    const row = rows.read(slot);
    const heads = this.pinBlocks(row);
    const objectCount = objects.length;
    for (const each of objects) each.checkpoint(slot, journal);
    journal.record(() => {
      this.freeUnpinned(slot);
      rows.restore(slot, row);
      this.restoreHeads(row, heads);
      for (let later = objectCount; later < objects.length; later++) objects[later].drop(slot);
      for (const table of tables) table.deselect(slot);
    });
    if (heads.length > 0) journal.onCommit(() => this.unpinBlocks(slot, row));
  }

  drop(slot: number): void {
    this.freeUnpinned(slot);
    this.rows.drop(slot);
    for (const each of this.objects) each.drop(slot);
    for (const table of this.tables) table.deselect(slot);
  }

  clear(): void {
    this.rows.clear();
    this.heap.clear();
    for (const each of this.objects) each.clear();
    for (const table of this.tables) table.deselect();
  }

  /** Moves these groups to the slots from 0 on, and gives the memory of all others back. */
  keepOnly(slots: readonly number[]): void {
    const { rows, heap, addressOffsets } = this;
    for (const table of this.tables) table.savePlain();
    const kept = slots.map((slot) => {
      const row = rows.read(slot);
      return { row, blocks: addressOffsets.map((offset) => heap.blockAt(row[offset])) };
    });
    for (const table of this.tables) table.deselect();
    rows.clear();
    heap.clear();
    for (const each of this.objects) each.keepOnly(slots);
    for (const [slot, { row, blocks }] of kept.entries()) {
      for (const [position, block] of blocks.entries()) {
        if (block.length === 0) continue;
        row[addressOffsets[position]] = heap.allocate(block.length);
        heap.blockAt(row[addressOffsets[position]]).set(block);
      }
      rows.restore(slot, row);
    }
  }

  private pointAgain(): void {
    for (const table of this.tables) table.pointAgain();
  }

  /** Calls `visit` with each block that a copy of a row refers to, and the position of its pin. */
  private eachBlock(
    row: readonly number[],
    visit: (page: Float64Array, pinAt: number, position: number) => void,
  ): void {
    const { heap, addressOffsets } = this;
    for (
      let position = 0;
      position < addressOffsets.length && addressOffsets[position] < row.length;
      position++
    ) {
      const address = row[addressOffsets[position]];
      if (address !== NO_ADDRESS) visit(heap.pageOf(address), heap.startOf(address) - PINNED, position);
    }
  }

  /** Returns the pins and heads as they were, one after another. Pins are counted, since a listener may preview. */
  private pinBlocks(row: readonly number[]): number[] {
    const heads: number[] = [];
    this.eachBlock(row, (page, pinAt, position) => {
      for (let at = pinAt; at <= pinAt + this.headSizes[position]; at++) heads.push(page[at]);
      page[pinAt]++;
    });
    return heads;
  }

  private restoreHeads(row: readonly number[], heads: readonly number[]): void {
    let next = 0;
    this.eachBlock(row, (page, pinAt, position) => {
      for (let at = pinAt; at <= pinAt + this.headSizes[position]; at++) page[at] = heads[next++];
    });
  }

  /** Frees the blocks that the group has left since the checkpoint. */
  private unpinBlocks(slot: number, row: readonly number[]): void {
    const { rows, addressOffsets } = this;
    rows.open(slot);
    this.eachBlock(row, (page, pinAt, position) => {
      const offset = addressOffsets[position];
      if (--page[pinAt] === 0 && rows.page[rows.base + offset] !== row[offset]) this.heap.free(row[offset]);
    });
  }

  private freeUnpinned(slot: number): void {
    const row = this.rows.read(slot);
    this.eachBlock(row, (page, pinAt, position) => {
      if (page[pinAt] === 0) this.heap.free(row[this.addressOffsets[position]]);
    });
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
