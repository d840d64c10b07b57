// Splits RFC 4180 text into cells, through assembly/split-records.ts. An unclosed quote is an error, never a guess.
import { splitRecordsModule } from "../../src/wasm/generated/split-records.js";
import { fileError } from "../faults.js";
import { checkColumnCount, LIMITS, longCell } from "../limits.js";
import { ColumnGatherer } from "./column-gatherer.js";
import { type Findings, Records } from "./records.js";

const Outcome = { done: 0, full: 1, unclosedQuote: 2, textAfterQuote: 3, longCell: 4 } as const;
/** Vectors reach past the end of a text. */
const SPARE_BYTES = 32;
/** Two quotes and a comma. */
const LIST_BYTES_PER_TEXT = 3;
/** The hash table of assembly/shared/distinct-texts.ts. */
const SLOTS_BYTES = 48 * 2 ** 10;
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
type Offsets = Record<Exclude<keyof Findings, "restStart" | "columns"> | "slots" | "end", number>;

function layOut(textBytes: number, cells: number, rows: number): Offsets {
  const values = toWords(textBytes + SPARE_BYTES);
  const bounds = values + 8 * cells;
  const firsts = bounds + 8 * cells;
  const linesBefore = firsts + 4 * (cells + 1);
  const shapes = linesBefore + 4 * (cells + 1);
  const slots = toWords(shapes + cells);
  const list = slots + SLOTS_BYTES;
  // Once the list has been read, the columns are gathered in its place.
  const end =
    list + textBytes + Math.max(LIST_BYTES_PER_TEXT * cells, ColumnGatherer.bytesFor(rows)) + SPARE_BYTES;
  return { values, bounds, firsts, linesBefore, shapes, slots, list, end };
}

/** Rounds a number of bytes up, so that doubles can follow. */
function toWords(bytes: number): number {
  return 8 * Math.ceil(bytes / 8);
}

/** Splits the pieces of one file. Take what is needed from each result at once: it lies in shared memory. */
export class Splitter {
  private readonly delimiter: Buffer;
  /** What there is room for. It doubles until a piece fits. */
  private cellsPerByte = 1 / 8;

  /** The rows whose columns will be gathered have `width` cells or more. */
  constructor(
    private readonly fileName: string,
    delimiter: string,
    private readonly width = 1,
  ) {
    this.delimiter = Buffer.from(delimiter);
  }

  split(piece: Piece): Records {
    const { bytes, firstLine, isLast, mostRecords = ANY_NUMBER_OF_RECORDS } = piece;
    const { delimiter } = this;
    const capacity = Math.floor((bytes.length + 64) * this.cellsPerByte);
    const mostRows = Math.min(mostRecords, Math.floor(capacity / Math.max(1, this.width)));
    const at = layOut(bytes.length, capacity, mostRows);
    const instance = splitRecordsModule.open(at.end);
    const { exports, base, u8, i32 } = instance;
    u8.set(bytes, base);
    exports.setRules(delimiter.readUIntLE(0, delimiter.length), delimiter.length, LIMITS.cellLength);
    exports.setCellTargets(base + at.values, base + at.bounds, base + at.shapes, capacity);
    exports.setRecordTargets(base + at.firsts, base + at.linesBefore);
    const outcome = exports.split(base, bytes.length, isLast, mostRecords);

    const count = exports.recordCount();
    const cells = i32[(base + at.firsts) / 4 + count];
    if (outcome === Outcome.done) {
      const listEnd = exports.readCells(base, base + at.list, base + at.slots);
      const { buffer } = u8;
      return new Records(bytes, firstLine, {
        values: new Float64Array(buffer, base + at.values, cells),
        bounds: new Int32Array(buffer, base + at.bounds, 2 * cells),
        firsts: new Int32Array(buffer, base + at.firsts, count + 1),
        linesBefore: new Int32Array(buffer, base + at.linesBefore, count + 1),
        shapes: new Uint8Array(buffer, base + at.shapes, cells),
        list: Buffer.from(buffer, base + at.list, listEnd - base - at.list),
        restStart: exports.restAddress() - base,
        columns: new ColumnGatherer(instance, base + at.list, mostRows),
      });
    }
    const place = `${this.fileName}, line ${firstLine + i32[(base + at.linesBefore) / 4 + count]}`;
    if (outcome !== Outcome.full) throw faultOf(outcome, place);
    checkColumnCount(capacity - cells, place);
    this.cellsPerByte *= 2;
    return this.split(piece);
  }
}

function faultOf(outcome: number, place: string): Error {
  if (outcome === Outcome.longCell) return longCell(place);
  if (outcome === Outcome.unclosedQuote) return fileError(place, "a quote is opened and never closed.");
  return fileError(place, 'text follows a closing quote. Write a quote inside a cell as "".');
}
