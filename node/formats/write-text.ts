// CSV and JSON Lines. Every number reads back with the same bits.
import type { Cell, Column } from "../../index.js";
import { show } from "../../src/wording.js";
import { Shape, shapeOf } from "../cells/number.js";
import { counted, type Notify } from "../faults.js";
import { ByteWriter, numberText } from "./byte-writer.js";
import type { Encoder, OutputColumn } from "./format.js";

const COMMA = 44;
const LINE_FEED = 10;
const CHUNK_BYTES = 2 ** 18;
const FORMULA = /^(?:[\t\r]|\s*[=+\-@][\s\S])/;
/** Other delimiters are quoted too, so that no reader has to guess. */
const NEEDS_QUOTES = /[",\r\n;\t|]/;
const NEEDS_A_LOOK = /^[\s=+\-@]|[",\r\n;\t|]/;

abstract class LineEncoder implements Encoder {
  protected readonly out = new ByteWriter();

  *encode(columns: readonly Column[], length: number): Generator<Uint8Array> {
    for (let row = 0; row < length; ) {
      row = this.fillChunk(columns, row, length);
      yield this.out.take();
    }
  }

  *finish(): Generator<Uint8Array> {
    yield this.out.take();
  }

  private fillChunk(columns: readonly Column[], from: number, length: number): number {
    let row = from;
    while (row < length && this.out.length < CHUNK_BYTES) this.writeRow(columns, row++);
    return row;
  }

  protected abstract writeRow(columns: readonly Column[], row: number): void;
}

export class CsvEncoder extends LineEncoder {
  private escapedCount = 0;
  private firstEscaped = "";

  constructor(
    columns: readonly OutputColumn[],
    private readonly isRawText: boolean,
    private readonly notify: Notify,
  ) {
    super();
    this.out.text(`${columns.map(({ name }) => this.escape(name)).join(",")}\n`);
  }

  override *finish(): Generator<Uint8Array> {
    yield* super.finish();
    if (this.escapedCount === 0) return;
    this.notify(
      `Escaped ${counted(this.escapedCount, "cell")} that a spreadsheet would run as a formula, such as ${show(this.firstEscaped)}, with a leading '. --raw-text turns that off.`,
    );
  }

  protected writeRow(columns: readonly Column[], row: number): void {
    const { out } = this;
    const start = out.length;
    for (let position = 0; position < columns.length; position++) {
      if (position > 0) out.byte(COMMA);
      const column = columns[position];
      if (!(column instanceof Float64Array)) out.text(this.cellText(column[row]));
      else if (!Number.isNaN(column[row])) out.number(column, row);
    }
    if (out.length - start === columns.length - 1) {
      // Readers skip a blank row, so a row of missing values starts with "".
      out.length = start;
      out.text(`""${",".repeat(columns.length - 1)}`);
    }
    out.byte(LINE_FEED);
  }

  private cellText(cell: Cell): string {
    if (typeof cell === "string") return this.escape(cell);
    if (typeof cell === "number") return Number.isNaN(cell) ? "" : numberText(cell);
    return cell instanceof Date ? (cell.toJSON() ?? "") : String(cell ?? "");
  }

  private escape(text: string): string {
    if (!NEEDS_A_LOOK.test(text)) return text;
    const isFormula = !this.isRawText && FORMULA.test(text) && shapeOf(text, 0, text.length) === Shape.other;
    if (isFormula && this.escapedCount++ === 0) this.firstEscaped = text;
    const safe = isFormula ? `'${text}` : text;
    return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  }
}

export class JsonLinesEncoder extends LineEncoder {
  private readonly labels: readonly string[];

  constructor(columns: readonly OutputColumn[]) {
    super();
    this.labels = columns.map(({ name }, position) => `${position > 0 ? "," : ""}${JSON.stringify(name)}:`);
  }

  protected writeRow(columns: readonly Column[], row: number): void {
    const { out, labels } = this;
    out.text("{");
    for (let position = 0; position < columns.length; position++) {
      const column = columns[position];
      out.text(labels[position]);
      if (column instanceof Float64Array && Number.isFinite(column[row])) out.number(column, row);
      else out.text(JSON.stringify(column[row] ?? null));
    }
    out.text("}\n");
  }
}
