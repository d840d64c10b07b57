import type { RawBatch } from "../cells/cells.js";
import { Numerals } from "../cells/numerals.js";
import { TextCells } from "../cells/text-cells.js";
import { counted, fileError } from "../faults.js";
import type { Records } from "../text/records.js";

/** What a batch holds for each of these, roughly. */
const BYTES = { cell: 9, row: 8, column: 800, text: 40 };
const OFFSET_BYTES = Int32Array.BYTES_PER_ELEMENT;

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
  /** Fresh memory costs more than splitting does, so each piece writes its numerals over those of the last. */
  private scratch = Buffer.alloc(0);

  constructor(
    private readonly fileName: string,
    private readonly grid: Grid,
    private readonly wanted: ReadonlySet<string> | undefined,
  ) {}

  toBatch(records: Records): RawBatch {
    const lines = new Float64Array(records.count);
    const length = this.pick(records, lines);
    const columns = this.columnsOf(records, length);
    const { texts } = records;
    const detach = (keepsSpelling: boolean): number => {
      let textBytes = texts.reduce((total, text) => total + BYTES.text + text.length, 0);
      for (const cells of columns.values()) textBytes += cells.detach(keepsSpelling);
      return textBytes + BYTES.row * lines.length + columns.size * (BYTES.column + BYTES.cell * length);
    };
    return { length, columns, lines: lines.subarray(0, length), detach };
  }

  private columnsOf(records: Records, length: number): Map<string, TextCells> {
    const { keys } = this.grid;
    const offsetBytes = OFFSET_BYTES * (length + 1);
    const mostBytes = records.bytes.length + keys.length * (offsetBytes + OFFSET_BYTES);
    if (this.scratch.length < mostBytes) this.scratch = Buffer.allocUnsafeSlow(2 * mostBytes);
    const { scratch } = this;
    const columns = new Map<string, TextCells>();
    let start = 0;
    for (const [position, key] of keys.entries()) {
      if (this.wanted && !this.wanted.has(key)) continue;
      const gathered = records.found.columns.gather(length, position);
      const end = start + gathered.numerals.length;
      scratch.set(gathered.numerals, start);
      const offsets = new Int32Array(scratch.buffer, start, length + 1);
      const numerals = new Numerals(scratch.subarray(start + offsetBytes, end), offsets);
      columns.set(key, new TextCells(records, position, gathered, numerals));
      start = OFFSET_BYTES * Math.ceil(end / OFFSET_BYTES);
    }
    return columns;
  }

  /** Fills `lines` and the first cells of the rows, and returns the number of rows. */
  private pick(records: Records, lines: Float64Array): number {
    const { firsts } = records.found.columns;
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
