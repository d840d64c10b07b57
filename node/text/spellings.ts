import { Shape } from "../cells/number.js";
import { Spelled } from "../cells/spelled.js";

/** After this many numbers have been asked for, one string of the whole piece is the cheaper way. */
const FEW_NUMBERS = 32;
const WORD_BYTES = 4;

/** How some numbers are written: all those of a piece, or those of one column. */
export class Spellings {
  private latin1: string | undefined;
  private asked = 0;
  private copies: Buffer | undefined;
  private copied = 0;

  /** `bounds` has a start and an end for each cell, `stride` apart. */
  constructor(
    private readonly bytes: Buffer,
    private readonly bounds: Int32Array,
    private readonly stride = 2,
  ) {}

  of(cell: number): string {
    const start = this.bounds[this.stride * cell];
    const end = this.bounds[this.stride * cell + 1];
    if (this.asked++ < FEW_NUMBERS) return this.bytes.toString("latin1", start, end);
    this.latin1 ??= this.bytes.toString("latin1");
    return this.latin1.slice(start, end);
  }

  /** Copies the numbers of one column, which lies `position` cells after each of `firsts`. */
  copy(firsts: Int32Array, position: number, shapes: Uint8Array): Spelled {
    const { bytes, bounds } = this;
    // The columns of a piece share one buffer, which their numbers cannot outgrow.
    this.copies ??= Buffer.allocUnsafeSlow(bytes.length + WORD_BYTES);
    const copy = this.copies.subarray(this.copied);
    const offsets = new Int32Array(firsts.length + 1);
    const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const target = new DataView(copy.buffer, copy.byteOffset);
    const lastWord = bytes.length - WORD_BYTES;
    let size = 0;
    for (let row = 0; row < firsts.length; row++) {
      const at = 2 * (firsts[row] + position);
      let from = bounds[at];
      let to = size;
      if (shapes[row] !== Shape.other) size += bounds[at + 1] - from;
      offsets[row + 1] = size;
      // A word may reach past its cell, and the next cell then writes over the excess.
      for (; to < size && from <= lastWord; to += WORD_BYTES, from += WORD_BYTES)
        target.setInt32(to, source.getInt32(from, true), true);
      while (to < size) copy[to++] = bytes[from++];
    }
    this.copied += size;
    return new Spelled(copy.subarray(0, size), offsets, undefined);
  }
}
