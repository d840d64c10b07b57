// CSV and JSON Lines. Every number reads back exactly.
import type { Cell, Column } from "../../index.js";
import { show } from "../../src/wording.js";
import { isMissingMark, readNumber, Shape, shapeOf } from "../cells/number.js";
import { Spelled } from "../cells/spelled.js";
import { counted, type Notify } from "../faults.js";
import { asciiTable, ByteWriter } from "../text/byte-writer.js";
import type { Encoder, Originals, OutputColumn } from "./format.js";
import { LineBlock, type LineStyle, type LineTarget } from "./line-block.js";

const CHUNK_BYTES = 2 ** 18;
const FORMULA = /^(?:[\t\r]|\s*[=+\-@][\s\S])/;
/** Other delimiters are quoted too, so that no reader has to guess. */
const NEEDS_QUOTES = /[",\r\n;\t|]/;
/** Readers trim the spaces around a cell that has no quotes. */
const OUTER_SPACE = /^ | $/;
const SPACE = 32;

const NEEDS_NO_QUOTES = asciiTable((letter) => !NEEDS_QUOTES.test(letter));
const STARTS_NO_FORMULA = asciiTable((letter) => !FORMULA.test(`${letter}=1`));

/** Text that reads back exactly. From 2^53 on it has an exponent, so as not to pass for an id. */
function numberText(value: number): string {
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return value.toExponential();
  return Object.is(value, -0) ? "-0" : String(value);
}

/** Gathers lines into chunks, each of which ends with the line that fills it. */
class Chunks implements LineTarget {
  readonly lines = new ByteWriter();
  /** Where each full chunk starts, and where the open one does. */
  private starts = [0];

  get room(): number {
    return this.starts[this.starts.length - 1] + CHUNK_BYTES - this.lines.length;
  }

  add(lines: Uint8Array): void {
    this.lines.append(lines);
    if (this.room <= 0) this.starts.push(this.lines.length);
  }

  *takeFull(): Generator<Uint8Array> {
    const { lines, starts } = this;
    for (let at = 1; at < starts.length; at++) yield lines.written.subarray(starts[at - 1], starts[at]);
    lines.drop(starts[starts.length - 1]);
    this.starts = [0];
  }

  *takeOpen(): Generator<Uint8Array> {
    yield this.lines.written;
    this.lines.length = 0;
  }
}

class LineEncoder implements Encoder {
  protected readonly chunks = new Chunks();
  private readonly block: LineBlock;

  constructor(style: LineStyle) {
    this.block = new LineBlock(style);
  }

  *encode(values: readonly Column[], length: number, originals: Originals = []): Generator<Uint8Array> {
    const columns = values.map((column, at) => {
      const original = originals[at];
      return original instanceof Spelled ? original : column;
    });
    const { block, chunks } = this;
    for (let row = 0; row < length; ) {
      row = block.write(columns, row, length, chunks);
      yield* chunks.takeFull();
    }
    if (length > 0 && chunks.lines.length > 0) yield* chunks.takeOpen();
  }

  *finish(): Generator<Uint8Array> {
    yield* this.chunks.takeOpen();
  }
}

class CsvStyle implements LineStyle {
  readonly isJson = false;
  readonly labels = [];
  escapedCount = 0;
  firstEscaped = "";

  constructor(private readonly isRawText: boolean) {}

  writeCell(cell: Cell, out: ByteWriter): boolean {
    if (typeof cell !== "string") {
      out.text(otherText(cell));
      // 0 equals -0, but is written otherwise.
      return cell !== 0;
    }
    if (cell === "") return true;
    const isPlain = STARTS_NO_FORMULA[cell.charCodeAt(0)] === 1 && cell.charCodeAt(cell.length - 1) !== SPACE;
    if (isPlain && out.textWithin(cell, NEEDS_NO_QUOTES)) return true;
    const countBefore = this.escapedCount;
    out.text(this.escape(cell));
    return this.escapedCount === countBefore;
  }

  escape(text: string): string {
    const isFormula = !this.isRawText && FORMULA.test(text) && !isHarmless(text);
    if (isFormula && this.escapedCount++ === 0) this.firstEscaped = text;
    const safe = isFormula ? `'${text}` : text;
    return NEEDS_QUOTES.test(safe) || OUTER_SPACE.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  }
}

/** A number such as `-1,5` or `-5%`, or a mark for a missing one, starts like a formula and is none. */
function isHarmless(text: string): boolean {
  if (/[\t\r\n]/.test(text)) return false;
  return (
    isMissingMark(text) ||
    !Number.isNaN(readNumber(text, ".")) ||
    !Number.isNaN(readNumber(text, ",")) ||
    shapeOf(text) !== Shape.other
  );
}

function otherText(cell: Exclude<Cell, string>): string {
  if (typeof cell === "number") return Number.isNaN(cell) ? "" : numberText(cell);
  return cell instanceof Date ? (cell.toJSON() ?? "") : String(cell ?? "");
}

export class CsvEncoder extends LineEncoder {
  private readonly style: CsvStyle;

  constructor(
    columns: readonly OutputColumn[],
    isRawText: boolean,
    private readonly notify: Notify,
  ) {
    const style = new CsvStyle(isRawText);
    super(style);
    this.style = style;
    this.chunks.lines.text(`${columns.map(({ name }) => style.escape(name)).join(",")}\n`);
  }

  override *finish(): Generator<Uint8Array> {
    yield* super.finish();
    const { escapedCount, firstEscaped } = this.style;
    if (escapedCount === 0) return;
    this.notify(
      `Escaped ${counted(escapedCount, "cell")} that a spreadsheet would run as a formula, such as ${show(firstEscaped)}, with a leading '. --raw-text turns that off.`,
    );
  }
}

function writeJsonCell(cell: Cell, out: ByteWriter): boolean {
  out.text(JSON.stringify(cell ?? null));
  return true;
}

export class JsonLinesEncoder extends LineEncoder {
  constructor(columns: readonly OutputColumn[]) {
    const labels = columns.map(({ name }, position) => `${position > 0 ? "," : ""}${JSON.stringify(name)}:`);
    super({ isJson: true, labels, writeCell: writeJsonCell });
  }
}
