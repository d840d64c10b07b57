import { fileError } from "../files.js";

const COMMA = 44;
const QUOTE = 34;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

export interface CsvText {
  readonly header: readonly string[];
  readonly columns: readonly string[][];
  /** The line of the file on which each row starts. */
  readonly lines: readonly number[];
}

/** Splits RFC 4180 text into cells. A row of the wrong length or an unclosed quote is an error, never a guess. */
export function splitCsv(text: string, path: string): CsvText {
  const reader = new RecordReader(text, path);
  const header = reader.next();
  if (!header) throw fileError(path, "it is empty. The first line must name the columns.");
  const columns = header.map((): string[] => []);
  const lines: number[] = [];
  // With one column, a blank line is the only way to write a missing value.
  for (let cells = reader.next(header.length > 1); cells; cells = reader.next(header.length > 1)) {
    if (cells.length !== header.length) {
      throw fileError(
        `${path}, line ${reader.recordLine}`,
        `it has ${cells.length} cells, but the header has ${header.length}.`,
      );
    }
    for (let position = 0; position < cells.length; position++) columns[position].push(cells[position]);
    lines.push(reader.recordLine);
  }
  return { header, columns, lines };
}

class RecordReader {
  recordLine = 1;
  private line = 1;
  private position = 0;

  constructor(
    private readonly text: string,
    private readonly path: string,
  ) {}

  next(skipsBlankLines = true): string[] | undefined {
    const { text } = this;
    while (skipsBlankLines && isLineEnd(text.charCodeAt(this.position))) this.endLine();
    if (this.position >= text.length) return undefined;
    this.recordLine = this.line;
    const cells: string[] = [];
    for (;;) {
      cells.push(text.charCodeAt(this.position) === QUOTE ? this.quotedCell() : this.plainCell());
      if (text.charCodeAt(this.position) !== COMMA) break;
      this.position++;
    }
    this.endLine();
    return cells;
  }

  private plainCell(): string {
    const start = this.position;
    while (!this.isAtCellEnd()) this.position++;
    return this.text.slice(start, this.position);
  }

  private quotedCell(): string {
    const { text } = this;
    const start = this.position + 1;
    let end = text.indexOf('"', start);
    while (end >= 0 && text.charCodeAt(end + 1) === QUOTE) end = text.indexOf('"', end + 2);
    const place = `${this.path}, line ${this.line}`;
    if (end < 0) throw fileError(place, "a quote is opened and never closed.");
    this.position = end + 1;
    if (!this.isAtCellEnd())
      throw fileError(place, 'text follows a closing quote. Write a quote inside a cell as "".');
    const cell = text.slice(start, end);
    this.line += cell.match(/\r\n?|\n/g)?.length ?? 0;
    return cell.replaceAll('""', '"');
  }

  private isAtCellEnd(): boolean {
    const code = this.text.charCodeAt(this.position);
    return code === COMMA || isLineEnd(code) || this.position >= this.text.length;
  }

  private endLine(): void {
    this.position += this.text.startsWith("\r\n", this.position) ? 2 : 1;
    this.line++;
  }
}

function isLineEnd(code: number): boolean {
  return code === LINE_FEED || code === CARRIAGE_RETURN;
}
