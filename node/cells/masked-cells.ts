import type { StoredType } from "../../src/frame/stored.js";
import type { Cells } from "./cells.js";
import { SHAPE_COUNT, Shape, shapeOf } from "./number.js";
import type { Spelled } from "./spelled.js";
import { MIDNIGHT } from "./stamp.js";

/** What the user says stands for a missing value. A number counts however it is spelled: `-9999.0` is `-9999`. */
export class MissingValues {
  private readonly texts: ReadonlySet<string>;
  private readonly numbers: ReadonlySet<number>;

  constructor(values: readonly string[]) {
    this.texts = new Set(values.map((value) => value.trim()));
    const numerals = [...this.texts].map((text) => text.replace(",", "."));
    this.numbers = new Set(numerals.filter((text) => shapeOf(text) > Shape.other).map(Number));
  }

  /** The same cells, with those that stand for a missing value blank. */
  mask(cells: Cells): Cells {
    const shapes = new Uint8Array(cells.length);
    const numbers = this.numbersAs(cells.storedType);
    let count = 0;
    for (let row = 0; row < shapes.length; row++) {
      const shape = cells.shapeAt(row);
      if (this.includes(cells, row, shape, numbers)) count++;
      else shapes[row] = shape;
    }
    return count === 0 ? cells : new MaskedCells(cells, shapes);
  }

  /** A column of narrow floats holds the nearest that it can: -999.9 is -999.9000244140625 there. */
  private numbersAs(type: StoredType | undefined): ReadonlySet<number> {
    if (type?.kind !== "float" || type.bits === 64) return this.numbers;
    const round = type.bits === 32 ? Math.fround : toHalfPrecision;
    // A mark that is too small for the type must not take its zeros.
    return new Set([...this.numbers].map((number) => round(number) || number));
  }

  private includes(cells: Cells, row: number, shape: Shape, numbers: ReadonlySet<number>): boolean {
    if (shape === Shape.blank || shape === Shape.boolean) return false;
    if (shape === Shape.other) {
      const text = cells.textAt(row);
      return this.texts.has(text) || (cells.holdsStamps && this.texts.has(text.replace(MIDNIGHT, "")));
    }
    if (!numbers.has(cells.numberAt(row))) return false;
    // `007` is not `7`, and long ids can share a double.
    return (shape !== Shape.padded && shape !== Shape.huge) || this.texts.has(cells.textAt(row));
  }
}

/** Eleven significant bits, in steps no finer than 2^-24. A tie goes to the even one. */
function toHalfPrecision(value: number): number {
  const step = 2 ** Math.max(-24, Math.floor(Math.log2(Math.abs(value))) - 10);
  const steps = value / step;
  return step * (Math.abs(steps % 1) === 0.5 ? 2 * Math.round(steps / 2) : Math.round(steps));
}

class MaskedCells implements Cells {
  readonly length: number;
  readonly declaresText: boolean;
  readonly holdsStamps: boolean;
  readonly stored: readonly unknown[] | undefined;
  readonly storedType: StoredType | undefined;
  readonly hasOwnSpelling = true;
  readonly shapeCounts = new Int32Array(SHAPE_COUNT);

  constructor(
    private readonly cells: Cells,
    private readonly shapes: Uint8Array,
  ) {
    this.length = cells.length;
    this.declaresText = cells.declaresText;
    this.holdsStamps = cells.holdsStamps;
    this.stored = cells.stored;
    this.storedType = cells.storedType;
    for (const shape of shapes) this.shapeCounts[shape]++;
  }

  shapeAt(row: number): Shape {
    return this.shapes[row] as Shape;
  }

  numberAt(row: number): number {
    return this.cells.numberAt(row);
  }

  textAt(row: number): string {
    return this.shapes[row] === Shape.blank ? "" : this.cells.textAt(row);
  }

  codeAt(row: number): number {
    return this.cells.codeAt(row);
  }

  codeCount(): number {
    return this.cells.codeCount();
  }

  spelled(): Spelled {
    return this.cells.spelled();
  }
}
