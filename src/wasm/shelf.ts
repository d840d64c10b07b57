import type { Instance } from "./instance.js";
import { Layout } from "./layout.js";
import { type LazyModule, SHARED_BYTES } from "./lazy-module.js";

/** An instance whose memory holds models, and after the last of them the room in which all their calls work. */
export class ShelfMemory<Exports> {
  readonly models = new Layout();
  workBytes = 0;

  constructor(readonly instance: Instance<Exports>) {}

  /** It moves when a model is added, so read it for each call. */
  get workAddress(): number {
    return this.models.end;
  }
}

/**
 * Keeps models in a module's memory, so that a call on one row copies only that row. Nothing is freed by hand: when
 * a memory is full the next is begun, and one whose models are all gone is collected.
 */
export class Shelf<Exports> {
  private latest: ShelfMemory<Exports> | undefined;

  constructor(private readonly module: LazyModule<Exports>) {}

  /** Room for a model of `bytes`, whose calls need `workBytes` more. It lasts while the caller holds `memory`. */
  place(bytes: number, workBytes: number): { memory: ShelfMemory<Exports>; address: number } {
    const vectors = Math.ceil(bytes / 16);
    const memory = this.memoryFor(16 * vectors, workBytes);
    memory.workBytes = Math.max(memory.workBytes, workBytes);
    return { memory, address: memory.models.vectors(vectors) };
  }

  private memoryFor(bytes: number, workBytes: number): ShelfMemory<Exports> {
    const { latest, module } = this;
    if (bytes + workBytes > SHARED_BYTES) return new ShelfMemory(module.create(bytes + workBytes));
    if (latest && latest.models.bytes + bytes + Math.max(latest.workBytes, workBytes) <= SHARED_BYTES)
      return latest;
    this.latest = new ShelfMemory(module.create(SHARED_BYTES));
    return this.latest;
  }
}
