// Hands rows to assembly/write-lines.ts, a block at a time.
import type { Cell, Column } from "../../index.js";
import { writeLinesModule } from "../../src/wasm/generated/write-lines.js";
import type { Numerals } from "../cells/numerals.js";
import { Spelled } from "../cells/spelled.js";
import { ByteWriter } from "../text/byte-writer.js";

const BLOCK_CELLS = 2 ** 15;
const BLOCK_TEXT_BYTES = 2 ** 20;
const CELL_BYTES = 8;
const COLUMN_BYTES = 24;
/** A number and its separator. */
const LONGEST_NUMBER = 26;
/** For the ends of a line, and for vectors that reach past the end of a text. */
const SPARE_BYTES = 64;

/** How the cells of a format are written, apart from those in columns of numbers. */
export interface LineStyle {
  readonly isJson: boolean;
  /** What comes before each cell of JSON. */
  readonly labels: readonly string[];
  /** Returns whether an equal cell may use the same bytes without being written. */
  writeCell(cell: Cell, out: ByteWriter): boolean;
}

/** Where lines go. */
export interface LineTarget {
  /** It is handed no more lines at once than it takes to reach this many bytes. */
  readonly room: number;
  /** It must copy them. */
  add(lines: Uint8Array): void;
}

export class LineBlock {
  private readonly texts = new ByteWriter();
  /** Where each label starts among the texts, and where the last ends. */
  private readonly labelBounds = [0];
  /** For each column of text in turn, a start and an end for each row. */
  private spans = new Int32Array(0);

  constructor(private readonly style: LineStyle) {
    for (const label of style.labels) {
      this.texts.text(label);
      this.labelBounds.push(this.texts.length);
    }
  }

  /** Writes one block of the rows from `from` up to `to`, and returns the row after it. */
  write(columns: readonly (Column | Spelled)[], from: number, to: number, target: LineTarget): number {
    const { texts, labelBounds } = this;
    const numerals = columns.map((column) =>
      column instanceof Spelled ? column.numeralsFrom(from) : undefined,
    );
    const mostRows = numerals.reduce(
      (most, part) => Math.min(most, part?.length ?? most),
      Math.min(to - from, Math.ceil(BLOCK_CELLS / Math.max(1, columns.length))),
    );
    const rowCount = this.spellTexts(columns, numerals, from, mostRows);
    const plain = columns.map((column, position) =>
      holdsTexts(column) ? undefined : numerals[position]?.slice(0, rowCount),
    );
    const textBytes = plain.reduce((total, part) => total + (part?.ownBytes.length ?? 0), texts.length);
    const cellsOffset = COLUMN_BYTES * columns.length;
    const textsOffset = cellsOffset + CELL_BYTES * columns.length * rowCount;
    const outOffset = textsOffset + textBytes + SPARE_BYTES;
    // Rows share texts, so only one line's length is bounded by theirs. The target's room bounds the others.
    const longestLine = LONGEST_NUMBER * columns.length + textBytes + SPARE_BYTES;
    const enough = Math.min(BLOCK_TEXT_BYTES, rowCount * longestLine);
    const { exports, base, f64, i32, u8 } = writeLinesModule.open(outOffset + enough + longestLine);

    u8.set(texts.written, base + textsOffset);
    let textsEnd = base + textsOffset + texts.length;
    let spansStart = 0;
    for (const [position, column] of columns.entries()) {
      const cells = base + cellsOffset + CELL_BYTES * position * rowCount;
      const part = plain[position];
      let textsAt = 0;
      if (part) {
        const { offsets, ownBytes } = part;
        i32.set(offsets, cells / 4);
        u8.set(ownBytes, textsEnd);
        textsAt = textsEnd - offsets[0];
        textsEnd += ownBytes.length;
      } else if (column instanceof Float64Array) {
        f64.set(column.subarray(from, from + rowCount), cells / CELL_BYTES);
      } else {
        i32.set(this.spans.subarray(spansStart, spansStart + 2 * rowCount), cells / 4);
        textsAt = base + textsOffset;
        spansStart += 2 * mostRows;
      }
      const entry = (base + COLUMN_BYTES * position) / 4;
      i32[entry] = labelBounds[position] ?? 0;
      i32[entry + 1] = labelBounds[position + 1] ?? 0;
      i32[entry + 2] = cells;
      i32[entry + 3] = part ? part.offsets.BYTES_PER_ELEMENT : CELL_BYTES;
      i32[entry + 4] = textsAt;
      i32[entry + 5] = Number(!(column instanceof Float64Array));
    }

    const out = base + outOffset;
    exports.startBlock(base, columns.length, base + textsOffset);
    while (exports.rowsWritten() < rowCount) {
      const length = exports.writeLines(out, rowCount, Math.min(enough, target.room), this.style.isJson);
      target.add(u8.subarray(out, out + length));
    }
    return from + rowCount;
  }

  /** Returns how many rows there was room for. They are taken in order, so that a notice names the first cell. */
  private spellTexts(
    columns: readonly (Column | Spelled)[],
    numerals: readonly (Numerals | undefined)[],
    from: number,
    mostRows: number,
  ): number {
    const { texts, style, labelBounds } = this;
    const textColumns = columns.filter(holdsTexts);
    const textNumerals = numerals.filter((_, position) => holdsTexts(columns[position]));
    const labelsEnd = labelBounds[labelBounds.length - 1];
    texts.length = labelsEnd;
    if (textColumns.length === 0) return mostRows;
    if (this.spans.length < 2 * mostRows * textColumns.length)
      this.spans = new Int32Array(2 * mostRows * textColumns.length);
    const { spans } = this;
    const mayRepeat = new Uint8Array(textColumns.length);
    let row = 0;
    for (; row < mostRows && texts.length - labelsEnd < BLOCK_TEXT_BYTES; row++) {
      for (let position = 0; position < textColumns.length; position++) {
        const cells = textColumns[position];
        const at = 2 * (position * mostRows + row);
        if (cells instanceof Spelled) {
          spans[at] = texts.length;
          this.spellAsWritten(cells.texts?.[from + row], textNumerals[position], row);
          spans[at + 1] = texts.length;
          continue;
        }
        const cell = cells[from + row];
        if (mayRepeat[position] === 1 && cell === cells[from + row - 1]) {
          spans[at] = spans[at - 2];
          spans[at + 1] = spans[at - 1];
          continue;
        }
        spans[at] = texts.length;
        mayRepeat[position] = style.writeCell(cell, texts) ? 1 : 0;
        spans[at + 1] = texts.length;
      }
    }
    return row;
  }

  private spellAsWritten(text: string | undefined, numerals: Numerals | undefined, row: number): void {
    if (text !== undefined) this.style.writeCell(text, this.texts);
    else if (numerals)
      this.texts.appendShort(numerals.bytes, numerals.offsets[row], numerals.offsets[row + 1]);
  }
}

/** Whether its cells must be spelled one by one. */
function holdsTexts(column: Column | Spelled): boolean {
  return column instanceof Spelled ? column.texts !== undefined : !(column instanceof Float64Array);
}
