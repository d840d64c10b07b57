// One column of one piece of a file, before its form is known.
import { toCell } from "../../src/frame/cells.js";
import type { Records } from "../text/split.js";
import { plainNumber, Shape, shapeOf } from "./number.js";

export interface Cells {
  readonly length: number;
  /** Whether the format tells text from numbers, so that "12" is meant as text. */
  readonly declaresText: boolean;
  /** Whether its times were stored as numbers, and have no spelling of their own to keep. */
  readonly holdsStamps: boolean;
  shapeAt(row: number): Shape;
  /** For a cell whose shape is that of a plain number. */
  numberAt(row: number): number;
  /** Empty for a blank cell. */
  textAt(row: number): string;
}

export class TextCells implements Cells {
  readonly length: number;
  readonly declaresText = false;
  readonly holdsStamps = false;

  /** `firsts` has each row's start in the records' bounds, and `offset` this column's distance from it. */
  constructor(
    private readonly records: Records,
    private readonly firsts: Int32Array,
    private readonly offset: number,
  ) {
    this.length = firsts.length;
  }

  shapeAt(row: number): Shape {
    const { text, bounds } = this.records;
    const at = this.firsts[row] + this.offset;
    return shapeOf(text, bounds[at], bounds[at + 1]);
  }

  numberAt(row: number): number {
    const { text, bounds } = this.records;
    const at = this.firsts[row] + this.offset;
    return plainNumber(text, bounds[at], bounds[at + 1]);
  }

  textAt(row: number): string {
    return this.records.textAt(this.firsts[row] + this.offset);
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
        return shapeOf(value, 0, value.length);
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
