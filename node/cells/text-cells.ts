import type { Gathered } from "../text/column-gatherer.js";
import type { Records } from "../text/records.js";
import type { Cells } from "./cells.js";
import { Shape } from "./number.js";
import { Numerals } from "./numerals.js";
import { Spelled } from "./spelled.js";

const MOST_CODES_PER_ROW = 8;

/** One column of a piece of delimited text. */
export class TextCells implements Cells {
  readonly length: number;
  readonly declaresText = false;
  readonly holdsStamps = false;
  readonly shapeCounts: Int32Array;
  /** For other text, it has the code. */
  readonly numbers: Float64Array;
  private readonly shapes: Uint8Array;
  private readonly texts: readonly string[];
  private readonly untrimmed: ReadonlyMap<number, string>;
  private ownsNumerals = false;

  /** `numerals` need last only until the next piece. */
  constructor(
    records: Records,
    position: number,
    gathered: Gathered,
    private numerals: Numerals | undefined,
  ) {
    this.length = gathered.values.length;
    this.numbers = gathered.values.slice();
    this.shapes = gathered.shapes.slice();
    this.shapeCounts = gathered.shapeCounts.slice();
    this.texts = records.texts;
    this.untrimmed = records.untrimmed;
    if (gathered.isUnfinished) this.finishReading(records, position);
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
    return this.keptNumerals().textAt(row);
  }

  get hasOwnSpelling(): boolean {
    return this.untrimmed.size > 0 && this.shapes.some((_, row) => this.untrimmed.has(this.codeAt(row)));
  }

  spelled(): Spelled {
    const { shapes, shapeCounts, untrimmed } = this;
    const parts = [this.hasNumerals ? this.ownNumerals() : Numerals.none(this.length)];
    // A comma needs quotes, as other text may.
    if (shapeCounts[Shape.other] + shapeCounts[Shape.commaed] + shapeCounts[Shape.doubtfulCommaed] === 0)
      return new Spelled(parts, undefined);
    const texts = new Array<string | undefined>(this.length);
    for (let row = 0; row < texts.length; row++) {
      if (shapes[row] !== Shape.blank && shapes[row] <= Shape.doubtfulCommaed)
        texts[row] = untrimmed.get(this.codeAt(row)) ?? this.textAt(row);
    }
    return new Spelled(parts, texts);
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
    if (!keepsSpelling || !this.hasNumerals) {
      this.numerals = undefined;
      return 0;
    }
    const { bytes, offsets } = this.ownNumerals();
    return bytes.length + offsets.byteLength;
  }

  private get hasNumerals(): boolean {
    return this.shapeCounts[Shape.blank] + this.shapeCounts[Shape.other] < this.length;
  }

  private ownNumerals(): Numerals {
    if (!this.ownsNumerals) this.numerals = this.keptNumerals().copy();
    this.ownsNumerals = true;
    return this.keptNumerals();
  }

  private keptNumerals(): Numerals {
    if (!this.numerals) throw new Error("The spelling of these numbers was not kept.");
    return this.numerals;
  }

  private finishReading(records: Records, position: number): void {
    const { numbers, shapes } = this;
    const { firsts } = records.found.columns;
    for (let row = 0; row < numbers.length; row++) {
      if (Number.isNaN(numbers[row]) && shapes[row] !== Shape.blank)
        numbers[row] = records.finishReading(firsts[row] + position);
    }
  }
}
