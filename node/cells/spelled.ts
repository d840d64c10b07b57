import { totalLength } from "../../src/math/arrays.js";
import { Numerals } from "./numerals.js";

/** A column's cells as they were written. Plain numbers are kept as bytes, which need no string to be written again. */
export class Spelled {
  /** The row at which each part starts, and the one after the last. */
  private readonly starts = [0];

  constructor(
    /** At least one. They stay in the pieces in which they were read, since fresh memory is slow. */
    private readonly parts: readonly Numerals[],
    /** The cells that are other text, if there are any. */
    readonly texts: readonly (string | undefined)[] | undefined,
  ) {
    for (const { length } of parts) this.starts.push(this.length + length);
  }

  static ofTexts(texts: readonly string[]): Spelled {
    return new Spelled([Numerals.none(texts.length)], texts);
  }

  static concat(all: readonly Spelled[]): Spelled {
    const parts = all.flatMap((each) => each.parts);
    if (!all.some(({ texts }) => texts)) return new Spelled(parts, undefined);
    const joined = new Array<string | undefined>(totalLength(all));
    let filled = 0;
    for (const { texts = [], length } of all) {
      for (let row = 0; row < texts.length; row++) joined[filled + row] = texts[row];
      filled += length;
    }
    return new Spelled(parts, joined);
  }

  get length(): number {
    return this.starts[this.starts.length - 1];
  }

  /** The numbers from a row on, as far as they lie in one piece of memory. */
  numeralsFrom(row: number): Numerals {
    const at = this.parts.findLastIndex((_, part) => this.starts[part] <= row);
    return this.parts[at].slice(row - this.starts[at], this.parts[at].length);
  }

  slice(start: number, end: number): Spelled {
    const parts: Numerals[] = [];
    let row = start;
    do {
      const part = this.numeralsFrom(row).slice(0, end - row);
      parts.push(part);
      row += part.length;
    } while (row < Math.min(end, this.length));
    return new Spelled(parts, this.texts?.slice(start, end));
  }

  /** The rows at these positions, in this order. */
  take(rows: Int32Array): Spelled {
    const { parts, texts } = this;
    return new Spelled([Numerals.join(parts).take(rows)], texts && Array.from(rows, (row) => texts[row]));
  }
}
