import type { Records } from "../text/records.js";
import type { Spellings } from "../text/spellings.js";
import type { Cells } from "./cells.js";
import { SHAPE_COUNT, Shape } from "./number.js";

const MOST_CODES_PER_ROW = 8;

/** One column of a piece of delimited text. */
export class TextCells implements Cells {
  readonly length: number;
  readonly declaresText = false;
  readonly holdsStamps = false;
  readonly shapeCounts = new Int32Array(SHAPE_COUNT);
  /** For other text, it has the code. */
  readonly numbers: Float64Array;
  private readonly shapes: Uint8Array;
  private readonly texts: readonly string[];

  /** `firsts` has each row's first cell among the records, and `position` this column's distance from it. */
  constructor(
    records: Records,
    private spellings: Spellings | undefined,
    private readonly firsts: Int32Array,
    private readonly position: number,
  ) {
    this.length = firsts.length;
    this.numbers = new Float64Array(this.length);
    this.shapes = new Uint8Array(this.length);
    this.texts = records.texts;
    this.gather(records);
  }

  shapeAt(row: number): Shape {
    return this.shapes[row] as Shape;
  }

  numberAt(row: number): number {
    return this.numbers[row];
  }

  textAt(row: number): string {
    const shape = this.shapes[row];
    if (shape === Shape.other) return this.texts[this.numbers[row]];
    if (shape === Shape.blank) return "";
    if (!this.spellings) throw new Error("The spelling of these numbers was not kept.");
    return this.spellings.of(this.firsts[row] + this.position);
  }

  codeAt(row: number): number {
    return this.shapes[row] === Shape.other ? this.numbers[row] | 0 : -1;
  }

  codeCount(): number {
    const count = this.texts.length;
    // The columns share their codes, so in a wide table few of them are this one's.
    return count <= MOST_CODES_PER_ROW * this.length ? count : 0;
  }

  /** Lets go of the piece, and with it of how its numbers were spelled. */
  detach(): void {
    this.spellings = undefined;
  }

  private gather(records: Records): void {
    const { firsts, position, numbers, shapes, shapeCounts } = this;
    const { shapes: allShapes, values } = records.found;
    for (let row = 0; row < firsts.length; row++) {
      const cell = firsts[row] + position;
      const shape = allShapes[cell];
      const value = values[cell];
      shapes[row] = shape;
      shapeCounts[shape]++;
      numbers[row] = value;
      if (Number.isNaN(value) && shape !== Shape.blank) numbers[row] = records.finishReading(cell);
    }
  }
}
