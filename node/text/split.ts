// Splits RFC 4180 text into cells, through assembly/split-records.ts. An unclosed quote is an error, never a guess.
import { splitRecordsModule } from "../../src/wasm/generated/split-records.js";
import { fileError } from "../faults.js";
import { checkColumnCount, LIMITS, longCell } from "../limits.js";
import { type Findings, Records } from "./records.js";

const Outcome = { done: 0, full: 1, unclosedQuote: 2, textAfterQuote: 3, longCell: 4 } as const;
/** Vectors reach past the end of a text. */
const SPARE_BYTES = 32;
const ANY_NUMBER_OF_RECORDS = 2 ** 31 - 1;

export interface Piece {
  /** UTF-8 that ends with a whole letter. */
  readonly bytes: Buffer;
  readonly firstLine: number;
  /** Whether it reaches the end of the file. */
  readonly isLast: boolean;
  readonly mostRecords?: number;
}

/** Where each part of the findings lies in the module's memory, as a distance from its base. */
type Offsets = Record<Exclude<keyof Findings, "restStart"> | "end", number>;

function layOut(textBytes: number, cells: number): Offsets {
  const values = toWords(textBytes + SPARE_BYTES);
  const bounds = values + 8 * cells;
  const firsts = bounds + 8 * cells;
  const linesBefore = firsts + 4 * (cells + 1);
  const shapes = linesBefore + 4 * (cells + 1);
  const list = shapes + cells;
  return { values, bounds, firsts, linesBefore, shapes, list, end: list + textBytes + SPARE_BYTES };
}

/** Rounds a number of bytes up, so that doubles can follow. */
function toWords(bytes: number): number {
  return 8 * Math.ceil(bytes / 8);
}

/** Splits the pieces of one pass. Fresh memory costs more than splitting does, so each result overwrites the last. */
export class Splitter {
  private readonly delimiter: Buffer;
  /** What there is room for. It doubles until a piece fits. */
  private cellsPerByte = 1 / 8;
  /** Other readers use the module's memory between pieces, so the findings move here. */
  private kept = new Uint8Array(0);

  constructor(
    private readonly fileName: string,
    delimiter: string,
  ) {
    this.delimiter = Buffer.from(delimiter);
  }

  split(piece: Piece): Records {
    const { bytes, firstLine, isLast, mostRecords = ANY_NUMBER_OF_RECORDS } = piece;
    const { delimiter } = this;
    const capacity = Math.floor((bytes.length + 64) * this.cellsPerByte);
    const at = layOut(bytes.length, capacity);
    const { exports, base, u8, i32 } = splitRecordsModule.open(at.end);
    u8.set(bytes, base);
    exports.setRules(delimiter.readUIntLE(0, delimiter.length), delimiter.length, LIMITS.cellLength);
    exports.setCellTargets(base + at.values, base + at.bounds, base + at.shapes, capacity);
    exports.setRecordTargets(base + at.firsts, base + at.linesBefore, base + at.list);
    const outcome = exports.split(base, bytes.length, isLast, mostRecords);

    const count = exports.recordCount();
    const cells = i32[(base + at.firsts) / 4 + count];
    if (outcome === Outcome.done) {
      exports.readCells(base);
      const sizes = { count, cells, listBytes: exports.listEndAddress() - base - at.list };
      const found = this.keep(u8.subarray(base), at, sizes, exports.restAddress() - base);
      return new Records(bytes, firstLine, found);
    }
    const place = `${this.fileName}, line ${firstLine + i32[(base + at.linesBefore) / 4 + count]}`;
    if (outcome !== Outcome.full) throw faultOf(outcome, place);
    checkColumnCount(capacity - cells, place);
    this.cellsPerByte *= 2;
    return this.split(piece);
  }

  private keep(
    memory: Uint8Array,
    at: Offsets,
    { count, cells, listBytes }: Record<"count" | "cells" | "listBytes", number>,
    restStart: number,
  ): Findings {
    if (this.kept.length < at.end) this.kept = new Uint8Array(2 * at.end);
    const { kept } = this;
    const copy = (offset: number, bytes: number): ArrayBuffer => {
      kept.set(memory.subarray(offset, offset + bytes), offset);
      return kept.buffer;
    };
    return {
      values: new Float64Array(copy(at.values, 8 * cells), at.values, cells),
      bounds: new Int32Array(copy(at.bounds, 8 * cells), at.bounds, 2 * cells),
      firsts: new Int32Array(copy(at.firsts, 4 * (count + 1)), at.firsts, count + 1),
      linesBefore: new Int32Array(copy(at.linesBefore, 4 * (count + 1)), at.linesBefore, count + 1),
      shapes: new Uint8Array(copy(at.shapes, cells), at.shapes, cells),
      list: Buffer.from(copy(at.list, listBytes), at.list, listBytes),
      restStart,
    };
  }
}

function faultOf(outcome: number, place: string): Error {
  if (outcome === Outcome.longCell) return longCell(place);
  if (outcome === Outcome.unclosedQuote) return fileError(place, "a quote is opened and never closed.");
  return fileError(place, 'text follows a closing quote. Write a quote inside a cell as "".');
}
