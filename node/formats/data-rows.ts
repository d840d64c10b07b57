import type { RawBatch } from "../cells/cells.js";
import { TextCells } from "../cells/text-cells.js";
import { counted, fileError } from "../faults.js";
import type { Records } from "../text/records.js";
import { Spellings } from "../text/spellings.js";

/** What a batch holds for each of these, roughly. */
const BYTES = { cell: 9, row: 8, column: 800, text: 40 };

/** Where the table lies in the text. */
export interface Grid {
  readonly delimiter: string;
  /** Of the line that names the delimiter. */
  readonly skippedBytes: number;
  readonly firstDataLine: number;
  readonly keys: readonly string[];
  /** The cells of every row. Those beyond the keys come from a trailing separator. */
  readonly width: number;
}

/** Picks the rows of data out of each piece's records, and checks their lengths. */
export class DataRows {
  /** The rows of nothing but separators. */
  bareCount = 0;
  /** Fresh memory costs more than splitting does, so each piece overwrites these. */
  private firsts = new Int32Array(0);
  private bounds = new Int32Array(0);

  constructor(
    private readonly fileName: string,
    private readonly grid: Grid,
    private readonly wanted: ReadonlySet<string> | undefined,
  ) {}

  toBatch(records: Records): RawBatch {
    if (this.firsts.length < records.count) this.firsts = new Int32Array(2 * records.count);
    const lines = new Float64Array(records.count);
    const length = this.pick(records, lines);
    const firsts = this.firsts.subarray(0, length);
    const spellings = this.spellingsOf(records);
    const columns = new Map<string, TextCells>();
    for (const [position, key] of this.grid.keys.entries()) {
      if (this.wanted?.has(key) ?? true)
        columns.set(key, new TextCells(records, spellings, firsts, position));
    }
    const { texts } = records;
    const detach = (keepsSpelling: boolean): number => {
      let textBytes = texts.reduce((total, text) => total + BYTES.text + text.length, 0);
      for (const cells of columns.values()) textBytes += cells.detach(keepsSpelling);
      return textBytes + BYTES.row * lines.length + columns.size * (BYTES.column + BYTES.cell * length);
    };
    return { length, columns, lines: lines.subarray(0, length), detach };
  }

  private spellingsOf({ bytes, found }: Records): Spellings {
    if (this.bounds.length < found.bounds.length) this.bounds = new Int32Array(2 * found.bounds.length);
    this.bounds.set(found.bounds);
    return new Spellings(bytes, this.bounds);
  }

  /** Fills `firsts` and `lines`, and returns the number of rows. */
  private pick(records: Records, lines: Float64Array): number {
    const { firsts } = this;
    const { firstDataLine, keys, width } = this.grid;
    let length = 0;
    for (let record = 0; record < records.count; record++) {
      const line = records.lineOf(record);
      if (line < firstDataLine) continue;
      const cellCount = records.widthOf(record);
      // With one column, a blank line is the only way to write a missing value.
      if (width > 1 && records.isBlank(record)) {
        if (cellCount > 1) this.bareCount++;
        continue;
      }
      if (cellCount !== width || (width > keys.length && !records.isEmptyFrom(record, keys.length)))
        throw this.wrongLength(line, cellCount);
      firsts[length] = records.found.firsts[record];
      lines[length++] = line;
    }
    return length;
  }

  private wrongLength(line: number, cellCount: number): Error {
    const { keys, width } = this.grid;
    const expected =
      width === keys.length || cellCount === width
        ? `the header has ${keys.length}`
        : `the first row has ${width}`;
    return fileError(
      `${this.fileName}, line ${line}`,
      `it has ${counted(cellCount, "cell")}, but ${expected}.`,
    );
  }
}
