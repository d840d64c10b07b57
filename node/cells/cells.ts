// One column of one piece of a file, before its form is known.
import { toCell } from "../../src/frame/cells.js";
import type { StoredType } from "../../src/frame/stored.js";
import { totalLength } from "../../src/math/arrays.js";
import { SHAPE_COUNT, Shape, shapeOf } from "./number.js";
import { Spelled } from "./spelled.js";

export interface Cells {
  readonly length: number;
  /** Whether the format tells text from numbers, so that "12" is meant as text. */
  readonly declaresText: boolean;
  /** Whether its times were stored as numbers, and have no spelling of their own to keep. */
  readonly holdsStamps: boolean;
  /** The cells of each shape. */
  readonly shapeCounts: Int32Array;
  /** Where they lie ready: `numberAt` of each number, and NaN for each blank. */
  readonly numbers?: Float64Array;
  /** The values as Parquet or Arrow store them. */
  readonly stored?: readonly unknown[] | undefined;
  readonly storedType?: StoredType | undefined;
  /** Whether `spelled` shows something that no reading of the cells does, such as spaces within quotes. */
  readonly hasOwnSpelling: boolean;
  /** The cells as they were written. */
  spelled(): Spelled;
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

  get hasOwnSpelling(): boolean {
    return false;
  }

  spelled(): Spelled {
    const spell = (row: number): string => {
      const value = this.values[row];
      return typeof value === "number" && Math.abs(value) === Number.POSITIVE_INFINITY
        ? String(value)
        : this.textAt(row);
    };
    return Spelled.ofTexts(Array.from({ length: this.length }, (_, row) => spell(row)));
  }

  get shapeCounts(): Int32Array {
    const counts = new Int32Array(SHAPE_COUNT);
    for (let row = 0; row < this.length; row++) counts[this.shapeAt(row)]++;
    return counts;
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
  /** Makes it outlast the next batch, with or without the spelling of its numbers. Returns about how many bytes it holds. */
  detach?(keepsSpelling: boolean): number;
}

/** Rows that are numbered in turn, after the `before` that came earlier. */
export function rowNumbers(before: number, length: number): Float64Array {
  const lines = new Float64Array(length);
  for (let row = 0; row < length; row++) lines[row] = before + row + 1;
  return lines;
}

/** Many times as fast as `flat`. */
export function joinCells<Value>(parts: readonly ArrayLike<Value>[]): Value[] {
  const joined = new Array<Value>(totalLength(parts));
  let filled = 0;
  for (const part of parts) for (let row = 0; row < part.length; row++) joined[filled++] = part[row];
  return joined;
}
