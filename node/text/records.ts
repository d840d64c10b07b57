import { Shape } from "../cells/number.js";
import type { ColumnGatherer } from "./column-gatherer.js";

const QUOTE = 34;

/** What the splitter found. Cells are numbered through the whole piece. */
export interface Findings {
  /** A start and an end for each cell, inside its quotes and without the spaces around it. */
  readonly bounds: Int32Array;
  readonly shapes: Uint8Array;
  /** Of a number, its value; of other text, its place in the list. NaN if blank, or left for `finishReading`. */
  readonly values: Float64Array;
  /** The first cell of each record, and of the rest. */
  readonly firsts: Int32Array;
  /** The lines of the piece before each record, and before the rest. */
  readonly linesBefore: Int32Array;
  /** An array of JSON: texts, with few repeats. */
  readonly list: Buffer;
  /** Where the rest starts: the first unfinished record. */
  readonly restStart: number;
  readonly columns: ColumnGatherer;
}

/** The records of one piece of UTF-8. Their findings last only until any text is split again. */
export class Records {
  readonly count: number;
  /** The list, and then the texts that `finishReading` has added. */
  readonly texts: string[];
  /** Those of the texts that had spaces around them within their quotes, as they were, by their place. */
  readonly untrimmed = new Map<number, string>();

  constructor(
    readonly bytes: Buffer,
    private readonly firstLine: number,
    readonly found: Findings,
  ) {
    this.count = found.firsts.length - 1;
    // Unlike slices, these strings are quick to compare and to scan, and keep no larger one alive.
    this.texts = JSON.parse(found.list.toString("utf8"));
    for (let place = 0; place < this.texts.length; place++) this.trim(place);
  }

  /** The line of the file on which a record starts. The one after the last is the rest. */
  lineOf(record: number): number {
    return this.firstLine + this.found.linesBefore[record];
  }

  widthOf(record: number): number {
    const { firsts } = this.found;
    return firsts[record + 1] - firsts[record];
  }

  textAt(cell: number): string {
    const { shapes, values } = this.found;
    if (shapes[cell] === Shape.blank) return "";
    if (shapes[cell] === Shape.other && values[cell] >= 0) return this.texts[values[cell]];
    return this.writtenAt(cell).trim();
  }

  textsOf(record: number): string[] {
    const first = this.found.firsts[record];
    return Array.from({ length: this.widthOf(record) }, (_, position) => this.textAt(first + position));
  }

  /** The value of one of the few cells that the splitter leaves: a number hard to round, or text with escapes. */
  finishReading(cell: number): number {
    const text = this.writtenAt(cell);
    if (this.found.shapes[cell] !== Shape.other) return Number(text);
    const place = this.texts.push(text) - 1;
    this.trim(place);
    return place;
  }

  /** Whether its cells from `position` on are empty. */
  isEmptyFrom(record: number, position: number): boolean {
    const { firsts, shapes } = this.found;
    for (let cell = firsts[record] + position; cell < firsts[record + 1]; cell++) {
      if (shapes[cell] !== Shape.blank) return false;
    }
    return true;
  }

  /** A row of missing values that is meant as one starts with `""`, and has no other quotes. */
  isBlank(record: number): boolean {
    if (!this.isEmptyFrom(record, 0)) return false;
    const first = this.found.firsts[record];
    const isSecondQuoted = this.widthOf(record) > 1 && this.isQuoted(first + 1);
    return !this.isQuoted(first) || isSecondQuoted;
  }

  /** The records that are not blank. */
  filled(): number[] {
    return Array.from({ length: this.count }, (_, record) => record).filter(
      (record) => !this.isBlank(record),
    );
  }

  private writtenAt(cell: number): string {
    const { bounds } = this.found;
    const text = this.bytes.toString("utf8", bounds[2 * cell], bounds[2 * cell + 1]);
    return this.isQuoted(cell) ? text.replaceAll('""', '"') : text;
  }

  private trim(place: number): void {
    const text = this.texts[place];
    this.texts[place] = text.trim();
    if (this.texts[place].length < text.length) this.untrimmed.set(place, text);
  }

  private isQuoted(cell: number): boolean {
    const start = this.found.bounds[2 * cell];
    return start > 0 && this.bytes[start - 1] === QUOTE;
  }
}
