import { type Heap, NO_ADDRESS, PINNED } from "./heap.js";
import type { Journal, Undo } from "./journal.js";
import { type GrowingMemory, type Memory, readNumbers, writeNumbers } from "./memory.js";
import type { PlainNumbers } from "./plain-numbers.js";
import { NO_SLOT, SlotObjects, SlotRows, type SlotStorage } from "./slots.js";

/**
 * One state's numbers in every group. One set of kernels serves all groups: `select` points their memories at a
 * group's row. The row holds the fixed numbers, and the address in the heap of each growing memory.
 */
export class StateTable implements SlotStorage {
  private slot = NO_SLOT;
  private readonly rows = new SlotRows();
  private readonly fixed: Memory[] = [];
  private readonly fixedOffsets: number[] = [];
  private readonly growing: GrowingMemory[] = [];
  private readonly addressOffsets: number[] = [];
  private readonly plain: PlainNumbers[] = [];
  private readonly caches: SlotStorage[] = [];

  constructor(private readonly heap: Heap) {}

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
    const { page } = this.rows;
    const offset = this.rows.reserve([NO_ADDRESS]);
    this.growing.push(memory);
    this.addressOffsets.push(offset);
    memory.allocate = (size) => this.replaceBlock(memory, offset, size);
    if (this.slot === NO_SLOT) return;
    this.rows.open(this.slot);
    if (this.rows.page !== page) this.pointFixed();
  }

  /** For what a kernel can rebuild from its numbers, such as a sorted index. Returns the selected group's. */
  addCache<Cache extends { checkpoint(): Undo }>(create: () => Cache): () => Cache {
    const caches = new SlotObjects<Cache>((cache) => cache.checkpoint());
    this.caches.push(caches);
    return () => caches.get(this.slot) ?? caches.set(this.slot, create());
  }

  select(slot: number): void {
    if (slot === this.slot) return;
    const { rows, growing, addressOffsets, plain } = this;
    if (plain.length > 0) this.savePlain();
    this.slot = slot;
    rows.open(slot);
    this.pointFixed();
    for (let position = 0; position < growing.length; position++)
      this.point(growing[position], rows.page[rows.base + addressOffsets[position]]);
    for (let position = 0; position < plain.length; position++) plain[position].load();
  }

  checkpoint(slot: number, journal: Journal): void {
    if (slot === this.slot) this.savePlain();
    const row = this.rows.read(slot);
    const { caches } = this;
    const cacheCount = caches.length;
    for (const cache of caches) cache.checkpoint(slot, journal);
    if (row && this.growing.length > 0) this.pinBlocks(slot, row, journal);
    journal.record(() => {
      this.freeBlocks(slot, row);
      this.rows.restore(slot, row);
      for (let later = cacheCount; later < caches.length; later++) caches[later].drop(slot);
      if (slot === this.slot) this.slot = NO_SLOT;
    });
  }

  drop(slot: number): void {
    this.freeBlocks(slot, undefined);
    this.rows.drop(slot);
    for (const cache of this.caches) cache.drop(slot);
    if (slot === this.slot) this.slot = NO_SLOT;
  }

  /** The heap is cleared by its owner. */
  clear(): void {
    this.rows.clear();
    for (const cache of this.caches) cache.clear();
    this.slot = NO_SLOT;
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

  private savePlain(): void {
    if (this.slot !== NO_SLOT) for (const numbers of this.plain) numbers.save();
  }

  private replaceBlock(memory: GrowingMemory, offset: number, size: number): void {
    const { rows, heap } = this;
    const address = heap.allocate(size);
    rows.open(this.slot);
    if (!memory.isPinned) heap.free(rows.page[rows.base + offset]);
    rows.page[rows.base + offset] = address;
    this.point(memory, address);
  }

  /** A pinned block is freed by the checkpoint that pinned it first, once the call has succeeded. */
  private pinBlocks(slot: number, row: readonly number[], journal: Journal): void {
    const { heap, growing, addressOffsets } = this;
    for (let position = 0; position < growing.length; position++) {
      const offset = addressOffsets[position];
      const address = row[offset];
      if (address === NO_ADDRESS) continue;
      const page = heap.pageOf(address);
      const pinAt = heap.startOf(address) - PINNED;
      const pinAndHead = readNumbers(page, pinAt, PINNED + growing[position].headSize);
      journal.record(() => writeNumbers(pinAndHead, page, pinAt));
      if (page[pinAt] !== 0) continue;
      page[pinAt] = 1;
      journal.onCommit(() => {
        if (this.rows.peek(slot, offset) === address) page[pinAt] = 0;
        else heap.free(address);
      });
    }
  }

  /** Frees a slot's blocks, but for those that a checkpoint holds. `kept` is a row that is about to come back. */
  private freeBlocks(slot: number, kept: readonly number[] | undefined): void {
    const { heap } = this;
    for (const offset of this.addressOffsets) {
      const address = this.rows.peek(slot, offset);
      if (address !== kept?.[offset] && heap.pageOf(address)[heap.startOf(address) - PINNED] === 0)
        heap.free(address);
    }
  }
}
