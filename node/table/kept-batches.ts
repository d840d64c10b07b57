import { getHeapStatistics } from "node:v8";
import type { RawBatch } from "../cells/cells.js";

const MOST_BYTES = 128 * 2 ** 20;
const MOST_SHARE_OF_HEAP = 1 / 16;

/** What the first pass has read of a file that is small enough, so that later passes need not read it again. */
export class KeptBatches {
  /** Undefined once the file is seen not to fit. */
  all: RawBatch[] | undefined = [];
  private bytes = 0;
  private readonly mostBytes = Math.min(MOST_BYTES, MOST_SHARE_OF_HEAP * getHeapStatistics().heap_size_limit);

  constructor(readonly keepsSpelling: boolean) {}

  /** `progress` is the fraction of the file that has been read, by which a large one is known at its first batch. */
  add(batch: RawBatch, progress: number): void {
    if (!this.all) return;
    this.bytes += batch.detach?.(this.keepsSpelling) ?? Number.POSITIVE_INFINITY;
    if (this.bytes <= this.mostBytes * progress) this.all.push(batch);
    else this.all = undefined;
  }
}
