import { totalLength } from "../../src/math/arrays.js";

/** After this many numbers have been asked for, one string of them all is the cheaper way. */
const FEW_NUMBERS = 32;

/** How the plain numbers in a stretch of a column were written. Any other cell has no bytes. */
export class Numerals {
  private latin1: string | undefined;
  private asked = 0;

  constructor(
    readonly bytes: Buffer,
    /** Where each row's number starts, and where the last ends. */
    readonly offsets: Int32Array,
  ) {}

  static none(length: number): Numerals {
    return new Numerals(Buffer.alloc(0), new Int32Array(length + 1));
  }

  /** There must be at least one. */
  static join(parts: readonly Numerals[]): Numerals {
    if (parts.length === 1) return parts[0];
    const joined = new Int32Array(totalLength(parts) + 1);
    let filled = 0;
    for (const { offsets } of parts) {
      const shift = joined[filled] - offsets[0];
      for (let at = 1; at < offsets.length; at++) joined[++filled] = offsets[at] + shift;
    }
    return new Numerals(Buffer.concat(parts.map(({ ownBytes }) => ownBytes)), joined);
  }

  get length(): number {
    return this.offsets.length - 1;
  }

  /** Without those that a slice shares with the rows around it. */
  get ownBytes(): Buffer {
    return this.bytes.subarray(this.offsets[0], this.offsets[this.length]);
  }

  textAt(row: number): string {
    const { bytes, offsets } = this;
    if (this.asked++ < FEW_NUMBERS) return bytes.toString("latin1", offsets[row], offsets[row + 1]);
    this.latin1 ??= bytes.toString("latin1");
    return this.latin1.slice(offsets[row], offsets[row + 1]);
  }

  /** The same in memory of its own. */
  copy(): Numerals {
    return new Numerals(Buffer.from(this.bytes), this.offsets.slice());
  }

  slice(start: number, end: number): Numerals {
    return new Numerals(this.bytes, this.offsets.subarray(start, end + 1));
  }

  /** The rows at these positions, in this order. */
  take(rows: Int32Array): Numerals {
    const { bytes, offsets } = this;
    let size = 0;
    for (const row of rows) size += offsets[row + 1] - offsets[row];
    const taken = Buffer.allocUnsafe(size);
    const ends = new Int32Array(rows.length + 1);
    let filled = 0;
    for (let place = 0; place < rows.length; place++) {
      for (let at = offsets[rows[place]]; at < offsets[rows[place] + 1]; at++) taken[filled++] = bytes[at];
      ends[place + 1] = filled;
    }
    return new Numerals(taken, ends);
  }
}
