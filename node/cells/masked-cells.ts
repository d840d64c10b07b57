import type { Cells } from "./cells.js";
import { SHAPE_COUNT, Shape, shapeOf } from "./number.js";
import type { Spelled } from "./spelled.js";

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
    let count = 0;
    for (let row = 0; row < shapes.length; row++) {
      const shape = cells.shapeAt(row);
      if (this.includes(cells, row, shape)) count++;
      else shapes[row] = shape;
    }
    return count === 0 ? cells : new MaskedCells(cells, shapes);
  }

  private includes(cells: Cells, row: number, shape: Shape): boolean {
    if (shape === Shape.blank || shape === Shape.boolean) return false;
    if (shape === Shape.other) return this.texts.has(cells.textAt(row));
    if (!this.numbers.has(cells.numberAt(row))) return false;
    // `007` is not `7`, and long ids can share a double.
    return (shape !== Shape.padded && shape !== Shape.huge) || this.texts.has(cells.textAt(row));
  }
}

class MaskedCells implements Cells {
  readonly length: number;
  readonly declaresText: boolean;
  readonly holdsStamps: boolean;
  readonly stored: readonly unknown[] | undefined;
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
