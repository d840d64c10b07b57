// Splits RFC 4180 text into cells. An unclosed quote is an error, never a guess.
import { fileError } from "../faults.js";
import { checkCellLength, checkColumnCount, LIMITS } from "../limits.js";

const TAB = 9;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
const QUOTE = 34;

/** The records of one piece of text, as positions in it. No cell is copied until it is asked for. */
export class Records {
  count = 0;
  /** A start and an end for each cell, inside its quotes and without the spaces around it. */
  bounds: Int32Array;
  /** Where in `bounds` each record begins, and where the last ends. */
  readonly firsts: number[] = [0];
  /** The line of the file on which each record starts. */
  readonly lines: number[] = [];
  /** Where the first unfinished record starts, and on which line. */
  restStart = 0;
  restLine = 0;

  constructor(readonly text: string) {
    this.bounds = new Int32Array(16 + (text.length >> 2));
  }

  widthOf(record: number): number {
    return (this.firsts[record + 1] - this.firsts[record]) >> 1;
  }

  /** The text of the cell whose bounds are at `at`. */
  textAt(at: number): string {
    const start = this.bounds[at];
    const cell = this.text.slice(start, this.bounds[at + 1]);
    return (this.isQuoted(start) && cell.includes('"') ? cell.replaceAll('""', '"') : cell).trim();
  }

  textsOf(record: number): string[] {
    return Array.from({ length: this.widthOf(record) }, (_, cell) =>
      this.textAt(this.firsts[record] + 2 * cell),
    );
  }

  /** Whether its cells from `firstCell` on are empty. */
  isEmptyFrom(record: number, firstCell: number): boolean {
    for (let at = this.firsts[record] + 2 * firstCell; at < this.firsts[record + 1]; at += 2) {
      if (this.bounds[at] !== this.bounds[at + 1]) return false;
    }
    return true;
  }

  /** A row of missing values that is meant as one starts with `""`, and has no other quotes. */
  isBlank(record: number): boolean {
    if (!this.isEmptyFrom(record, 0)) return false;
    const first = this.firsts[record];
    const isSecondQuoted = this.widthOf(record) > 1 && this.isQuoted(this.bounds[first + 2]);
    return !this.isQuoted(this.bounds[first]) || isSecondQuoted;
  }

  private isQuoted(start: number): boolean {
    return start > 0 && this.text.charCodeAt(start - 1) === QUOTE;
  }
}

export interface SplitRules {
  readonly fileName: string;
  readonly delimiter: string;
  readonly firstLine: number;
  /** Whether the text reaches the end of the file. */
  readonly isLast: boolean;
  readonly mostRecords?: number;
}

export function splitRecords(text: string, rules: SplitRules): Records {
  const { fileName, isLast, mostRecords = Number.POSITIVE_INFINITY } = rules;
  const delimiter = rules.delimiter.charCodeAt(0);
  const records = new Records(text);
  // Blank lines at the end wait for the next piece, which tells whether the file ends with them.
  const length = lengthWithoutLineEnds(text);
  let { bounds } = records;
  let used = 0;
  let position = 0;
  let line = rules.firstLine;
  records.restLine = line;
  const place = (): string => `${fileName}, line ${records.restLine}`;

  while (position < length && records.count < mostRecords) {
    let code: number;
    do {
      let start = skipSpaces(text, position, length, delimiter);
      let end = start;
      if (start < length && text.charCodeAt(start) === QUOTE) {
        end = closingQuote(text, ++start);
        if (end < 0 && isLast) throw fileError(place(), "a quote is opened and never closed.");
        if (end < 0) end = length;
        line += lineBreaks(text, start, end);
        position = skipSpaces(text, end + 1, length, delimiter);
      } else {
        position = cellEnd(text, start, length, delimiter);
        end = position;
        while (end > start && text.charCodeAt(end - 1) <= SPACE) end--;
      }
      if (end - start > LIMITS.cellLength) checkCellLength(end - start, place);
      if (used === bounds.length || used + 1 === bounds.length) {
        checkColumnCount((used - records.firsts[records.count]) >> 1, place());
        bounds = records.bounds = doubled(bounds);
      }
      bounds[used++] = start;
      bounds[used++] = end;
      code = position < length ? text.charCodeAt(position) : -1;
      position++;
    } while (code === delimiter);

    if (code === -1 && !isLast) break;
    if (code !== -1 && code !== LINE_FEED && code !== CARRIAGE_RETURN) {
      throw fileError(place(), 'text follows a closing quote. Write a quote inside a cell as "".');
    }
    if (code === CARRIAGE_RETURN) position = afterCarriageReturn(text, position);
    records.lines.push(records.restLine);
    records.firsts.push(used);
    records.count++;
    records.restStart = position;
    records.restLine = ++line;
  }
  return records;
}

function lengthWithoutLineEnds(text: string): number {
  let length = text.length;
  while (length > 0 && (text[length - 1] === "\n" || text[length - 1] === "\r")) length--;
  return length;
}

function skipSpaces(text: string, from: number, length: number, delimiter: number): number {
  let position = from;
  for (; position < length; position++) {
    const code = text.charCodeAt(position);
    if ((code !== SPACE && code !== TAB) || code === delimiter) break;
  }
  return position;
}

function cellEnd(text: string, from: number, length: number, delimiter: number): number {
  let position = from;
  for (; position < length; position++) {
    const code = text.charCodeAt(position);
    if (code === delimiter || code === LINE_FEED || code === CARRIAGE_RETURN) break;
  }
  return position;
}

function closingQuote(text: string, from: number): number {
  let end = text.indexOf('"', from);
  while (end >= 0 && text[end + 1] === '"') end = text.indexOf('"', end + 2);
  return end;
}

/** Python on Windows ends a line with two returns and a feed, unless it is told not to. */
function afterCarriageReturn(text: string, position: number): number {
  if (text.charCodeAt(position) === LINE_FEED) return position + 1;
  return text.startsWith("\r\n", position) ? position + 2 : position;
}

function lineBreaks(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === LINE_FEED || (code === CARRIAGE_RETURN && text.charCodeAt(at + 1) !== LINE_FEED)) count++;
  }
  return count;
}

function doubled(bounds: Int32Array): Int32Array {
  const larger = new Int32Array(2 * bounds.length);
  larger.set(bounds);
  return larger;
}
