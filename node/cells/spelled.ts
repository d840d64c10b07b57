/** A column's cells as they were written. Plain numbers are kept as bytes, which need no string to be written again. */
export class Spelled {
  constructor(
    readonly bytes: Buffer,
    /** Where each row's number starts, and where the last ends. */
    readonly offsets: Int32Array,
    /** The cells that are other text, if there are any. */
    readonly texts: readonly (string | undefined)[] | undefined,
  ) {}

  static ofTexts(texts: readonly string[]): Spelled {
    return new Spelled(Buffer.alloc(0), new Int32Array(texts.length + 1), texts);
  }

  static concat(parts: readonly Spelled[]): Spelled {
    const length = parts.reduce((total, part) => total + part.length, 0);
    const offsets = new Int32Array(length + 1);
    const texts = parts.some((part) => part.texts) ? new Array<string | undefined>(length) : undefined;
    let filled = 0;
    for (const part of parts) {
      const count = part.length;
      continueOffsets(part.offsets, offsets.subarray(filled));
      if (texts && part.texts) for (let row = 0; row < count; row++) texts[filled + row] = part.texts[row];
      filled += count;
    }
    return new Spelled(Buffer.concat(parts.map((part) => part.bytesOf(0, part.length))), offsets, texts);
  }

  get length(): number {
    return this.offsets.length - 1;
  }

  bytesOf(start: number, end: number): Buffer {
    return this.bytes.subarray(this.offsets[start], this.offsets[end]);
  }

  slice(start: number, end: number): Spelled {
    return new Spelled(this.bytes, this.offsets.subarray(start, end + 1), this.texts?.slice(start, end));
  }

  /** The rows at these positions, in this order. */
  take(rows: Int32Array): Spelled {
    const { bytes, offsets, texts } = this;
    let size = 0;
    for (const row of rows) size += offsets[row + 1] - offsets[row];
    const taken = Buffer.allocUnsafe(size);
    const ends = new Int32Array(rows.length + 1);
    let filled = 0;
    for (let place = 0; place < rows.length; place++) {
      for (let at = offsets[rows[place]]; at < offsets[rows[place] + 1]; at++) taken[filled++] = bytes[at];
      ends[place + 1] = filled;
    }
    return new Spelled(taken, ends, texts && Array.from(rows, (row) => texts[row]));
  }
}

/** Copies offsets, shifted to start where `target` does. */
function continueOffsets(offsets: Int32Array, target: Int32Array): void {
  const shift = target[0] - offsets[0];
  for (let at = 1; at < offsets.length; at++) target[at] = offsets[at] + shift;
}
