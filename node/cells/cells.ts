// One column of one piece of a file, before its form is known.
import { toCell } from "../../src/frame/cells.js";
import type { Records } from "../text/records.js";
import { Shape, shapeOf } from "./number.js";

const MOST_CODES_PER_ROW = 8;

export interface Cells {
  readonly length: number;
  /** Whether the format tells text from numbers, so that "12" is meant as text. */
  readonly declaresText: boolean;
  /** Whether its times were stored as numbers, and have no spelling of their own to keep. */
  readonly holdsStamps: boolean;
  shapeAt(row: number): Shape;
  /** For a cell whose shape is that of a number. */
  numberAt(row: number): number;
  /** Empty for a blank cell. */
  textAt(row: number): string;
  /** Cells with one code have one text, so that work on it can be shared. A cell without a code has -1. */
  codeAt(row: number): number;
  /** The codes that are worth a table are below this. */
  codeCount(): number;
}

export class TextCells implements Cells {
  readonly length: number;
  readonly declaresText = false;
  readonly holdsStamps = false;
  private readonly shapes: Uint8Array;
  private readonly values: Float64Array;

  /** `firsts` has each row's first cell among the records, and `position` this column's distance from it. */
  constructor(
    private readonly records: Records,
    private readonly firsts: Int32Array,
    private readonly position: number,
  ) {
    this.length = firsts.length;
    this.shapes = records.found.shapes;
    this.values = records.found.values;
  }

  shapeAt(row: number): Shape {
    return this.shapes[this.firsts[row] + this.position] as Shape;
  }

  numberAt(row: number): number {
    const value = this.values[this.firsts[row] + this.position];
    // The splitter leaves the few that are hard to round.
    return Number.isNaN(value) ? Number(this.textAt(row)) : value;
  }

  textAt(row: number): string {
    return this.records.textAt(this.firsts[row] + this.position);
  }

  codeAt(row: number): number {
    const cell = this.firsts[row] + this.position;
    return this.shapes[cell] === Shape.other ? this.values[cell] | 0 : -1;
  }

  codeCount(): number {
    const count = this.records.listedTexts().length;
    // The columns share their codes, so in a wide table few of them are this one's.
    return count <= MOST_CODES_PER_ROW * this.length ? count : 0;
  }
}

/** The values of a format that has types. Times come as ISO text. */
export class ValueCells implements Cells {
  readonly length: number;
  readonly declaresText: boolean;
  readonly holdsStamps: boolean;

  constructor(
    private readonly values: ArrayLike<unknown>,
    { declaresText = true, holdsStamps = false } = {},
  ) {
    this.length = values.length;
    this.declaresText = declaresText;
    this.holdsStamps = holdsStamps;
  }

  shapeAt(row: number): Shape {
    const value = this.values[row];
    switch (typeof value) {
      case "number":
        if (Number.isNaN(value)) return Shape.blank;
        return Number.isInteger(value) ? Shape.storedWhole : Shape.stored;
      case "bigint":
        return Number.isSafeInteger(Number(value)) ? Shape.storedWhole : Shape.huge;
      case "boolean":
        return Shape.boolean;
      case "string":
        return shapeOf(value);
      default:
        return value === null || value === undefined ? Shape.blank : Shape.other;
    }
  }

  numberAt(row: number): number {
    return Number(this.values[row]);
  }

  textAt(row: number): string {
    const value = this.values[row];
    return typeof value === "string" ? value : String(toCell(value) ?? "");
  }

  codeAt(): number {
    return -1;
  }

  codeCount(): number {
    return 0;
  }
}

/** A piece of a file. A column that it lacks is blank. */
export interface RawBatch {
  readonly length: number;
  readonly columns: ReadonlyMap<string, Cells>;
  /** The line or row of the file that each row comes from. */
  readonly lines: ArrayLike<number>;
}

/** Rows that are numbered in turn, after the `before` that came earlier. */
export function rowNumbers(before: number, length: number): Float64Array {
  const lines = new Float64Array(length);
  for (let row = 0; row < length; row++) lines[row] = before + row + 1;
  return lines;
}
