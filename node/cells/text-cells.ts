import type { Records } from "../text/records.js";
import { Spellings } from "../text/spellings.js";
import type { Cells } from "./cells.js";
import { SHAPE_COUNT, Shape } from "./number.js";
import { Spelled } from "./spelled.js";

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
  private readonly untrimmed: ReadonlyMap<number, string>;
  /** The column's own copy of its numerals, once it has been made. `spellings` then reads that. */
  private numerals: Spelled | undefined;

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
    this.untrimmed = records.untrimmed;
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
    return this.keptSpellings().of(this.numerals ? row : this.firsts[row] + this.position);
  }

  get hasOwnSpelling(): boolean {
    return this.untrimmed.size > 0 && this.shapes.some((_, row) => this.untrimmed.has(this.codeAt(row)));
  }

  spelled(): Spelled {
    const { shapes, shapeCounts, untrimmed } = this;
    const { bytes, offsets } = this.copyNumerals();
    // A comma needs quotes, as other text may.
    if (shapeCounts[Shape.other] + shapeCounts[Shape.commaed] + shapeCounts[Shape.doubtfulCommaed] === 0)
      return new Spelled(bytes, offsets, undefined);
    const texts = new Array<string | undefined>(this.length);
    for (let row = 0; row < texts.length; row++) {
      if (shapes[row] !== Shape.blank && shapes[row] <= Shape.doubtfulCommaed)
        texts[row] = untrimmed.get(this.codeAt(row)) ?? this.textAt(row);
    }
    return new Spelled(bytes, offsets, texts);
  }

  codeAt(row: number): number {
    return this.shapes[row] === Shape.other ? this.numbers[row] | 0 : -1;
  }

  codeCount(): number {
    const count = this.texts.length;
    // The columns share their codes, so in a wide table few of them are this one's.
    return count <= MOST_CODES_PER_ROW * this.length ? count : 0;
  }

  /** Lets go of the piece. Returns the bytes that it takes to keep the spelling of the numbers. */
  detach(keepsSpelling: boolean): number {
    if (!keepsSpelling || this.shapeCounts[Shape.blank] + this.shapeCounts[Shape.other] === this.length) {
      this.spellings = undefined;
      return 0;
    }
    const { bytes, offsets } = this.copyNumerals();
    return bytes.length + offsets.byteLength;
  }

  private copyNumerals(): Spelled {
    if (this.numerals) return this.numerals;
    if (this.shapeCounts[Shape.blank] + this.shapeCounts[Shape.other] === this.length)
      return new Spelled(Buffer.alloc(0), new Int32Array(this.length + 1), undefined);
    this.numerals = this.keptSpellings().copy(this.firsts, this.position, this.shapes);
    this.spellings = new Spellings(this.numerals.bytes, this.numerals.offsets, 1);
    return this.numerals;
  }

  private keptSpellings(): Spellings {
    if (!this.spellings) throw new Error("The spelling of these numbers was not kept.");
    return this.spellings;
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
