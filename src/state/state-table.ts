import type { Heap } from "./heap.js";
import type { Undo } from "./journal.js";
import type { GrowingMemory, Memory } from "./memory.js";
import type { PlainNumbers } from "./plain-numbers.js";
import type { SlotRows } from "./slots.js";
import { NO_SLOT, SlotObjects } from "./slots.js";

/** What a state table needs of the store that it is a part of. */
export interface TableHost {
  readonly rows: SlotRows;
  readonly heap: Heap;
  /** Reserves a place in every row for the address of a block, and returns its offset. */
  reserveBlock(headSize: number): number;
  addObjects<Item>(objects: SlotObjects<Item>): SlotObjects<Item>;
}

/**
 * One state's columns of the store. One set of kernels serves all groups: `select` points their memories at a
 * group's row, which holds the fixed numbers, and the address in the heap of each growing memory.
 */
export class StateTable {
  private slot = NO_SLOT;
  private readonly rows: SlotRows;
  private readonly heap: Heap;
  private readonly fixed: Memory[] = [];
  private readonly fixedOffsets: number[] = [];
  private readonly growing: GrowingMemory[] = [];
  private readonly addressOffsets: number[] = [];
  private readonly plain: PlainNumbers[] = [];

  constructor(private readonly host: TableHost) {
    this.rows = host.rows;
    this.heap = host.heap;
  }

  /** Takes a memory in before the first `select`. What it holds now is what each new group starts with. */
  addFixed(memory: Memory): void {
    this.fixed.push(memory);
    this.fixedOffsets.push(this.rows.reserve(memory.read()));
  }

  addPlain(numbers: PlainNumbers): void {
    this.addFixed(numbers.memory);
    this.plain.push(numbers);
  }

  /** Takes an empty memory in, at any time. */
  addGrowing(memory: GrowingMemory): void {
    const offset = this.host.reserveBlock(memory.headSize);
    this.growing.push(memory);
    this.addressOffsets.push(offset);
    memory.allocate = (size) => this.replaceBlock(memory, offset, size);
  }

  /** For what a kernel can rebuild from its numbers, such as a sorted index. Returns the selected group's. */
  addCache<Cache extends { checkpoint(): Undo }>(create: () => Cache): () => Cache {
    const caches = this.host.addObjects(new SlotObjects<Cache>((cache) => cache.checkpoint()));
    return () => caches.get(this.slot) ?? caches.set(this.slot, create());
  }

  select(slot: number): void {
    if (slot === this.slot) return;
    const { rows, growing, addressOffsets, plain } = this;
    if (plain.length > 0) this.savePlain();
    rows.open(slot);
    this.slot = slot;
    this.pointFixed();
    for (let position = 0; position < growing.length; position++)
      this.point(growing[position], rows.page[rows.base + addressOffsets[position]]);
    for (let position = 0; position < plain.length; position++) plain[position].load();
  }

  /** Brings the selected row up to date with the plain numbers of the state. */
  savePlain(): void {
    if (this.slot !== NO_SLOT) for (const numbers of this.plain) numbers.save();
  }

  /** For when a slot's row, or every row, has been overwritten. */
  deselect(slot: number = this.slot): void {
    if (slot === this.slot) this.slot = NO_SLOT;
  }

  /** For when the rows have moved. */
  pointAgain(): void {
    if (this.slot === NO_SLOT) return;
    this.rows.open(this.slot);
    this.pointFixed();
  }

  private pointFixed(): void {
    const { fixed, fixedOffsets } = this;
    const { page, base } = this.rows;
    for (let position = 0; position < fixed.length; position++) {
      const memory = fixed[position];
      memory.at = base + fixedOffsets[position];
      if (memory.store !== page) memory.store = page;
    }
  }

  private point(memory: GrowingMemory, address: number): void {
    const page = this.heap.pageOf(address);
    memory.at = this.heap.startOf(address);
    if (memory.store !== page) memory.store = page;
  }

  private replaceBlock(memory: GrowingMemory, offset: number, size: number): void {
    const { rows, heap } = this;
    const address = heap.allocate(size);
    rows.open(this.slot);
    if (!memory.isPinned) heap.free(rows.page[rows.base + offset]);
    rows.page[rows.base + offset] = address;
    this.point(memory, address);
  }
}
