import { type RawBatch, TextCells } from "../cells/cells.js";
import { columnKeys } from "../columns/names.js";
import type { Source } from "../disk/source.js";
import { counted, fileError } from "../faults.js";
import { checkColumnCount, LIMITS, overLimit } from "../limits.js";
import { ByteWriter } from "../text/byte-writer.js";
import { textChunks, utf8Chunks } from "../text/decode.js";
import { findDelimiter } from "../text/delimiter.js";
import { findHeader, HEAD_ROWS } from "../text/header.js";
import type { Records } from "../text/records.js";
import { Splitter } from "../text/split.js";
import type { Layout, RawTable } from "./format.js";

const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*(?:\r\n?|\n|$)/i;
const LEAST_HEAD_LENGTH = 2 ** 16;

/** Where the table lies in the text. */
interface Grid {
  readonly delimiter: string;
  /** Of the line that names the delimiter. */
  readonly skippedBytes: number;
  readonly firstDataLine: number;
  readonly keys: readonly string[];
  /** The cells of every row. Those beyond the keys come from a trailing separator. */
  readonly width: number;
}

export async function openCsv(source: Source, layout: Layout): Promise<RawTable> {
  const fileName = source.name;
  const { text, isLast } = await readHead(source, layout);
  if (text.slice(0, 1000).split("\0").length > 8)
    throw fileError(fileName, "it is not text, nor any other format that nopeek reads.");
  const separatorLine = SEPARATOR_LINE.exec(text);
  const skipped = separatorLine?.[0] ?? "";
  const head = text.slice(skipped.length);
  const delimiter =
    layout.delimiter ?? separatorLine?.[1] ?? findDelimiter(head, isLast, fileName, layout.likelyDelimiter);

  const firstLine = separatorLine ? 2 : 1;
  const piece = { bytes: Buffer.from(head), firstLine, isLast, mostRecords: 16 * HEAD_ROWS };
  const records = new Splitter(fileName, delimiter).split(piece);
  const filled = records.filled().slice(0, HEAD_ROWS);
  for (const record of filled) checkColumnCount(records.widthOf(record), fileName);
  const rows = filled.map((record) => records.textsOf(record));
  const { names, rowCount, isGiven } = findHeader(rows, layout.header);

  // Only the first row may set a trailing separator: on another, an empty extra cell means that cells have shifted.
  const namedWidth = names.findLastIndex((name) => name !== "") + 1;
  const first = rows[rowCount] ?? names;
  const isFirstSound = first.length >= namedWidth && first.slice(names.length).every((cell) => cell === "");
  const width = isFirstSound ? first.length : names.length;
  const firstDataLine = rowCount === 0 ? firstLine : records.lineOf(filled[rowCount - 1]) + 1;
  const grid = {
    delimiter,
    skippedBytes: Buffer.byteLength(skipped),
    firstDataLine,
    keys: columnKeys(names.slice(0, width), fileName),
    width,
  };
  return {
    unit: "line",
    delimiter,
    givenNames: isGiven ? names : undefined,
    batches: () => batches(source, layout, grid),
  };
}

async function readHead(source: Source, { encoding }: Layout): Promise<{ text: string; isLast: boolean }> {
  let text = "";
  let lineCount = 0;
  for await (const chunk of textChunks(source, encoding)) {
    text += chunk;
    lineCount += chunk.split(/[\r\n]+/, HEAD_ROWS).length - 1;
    const isEnough =
      text.length >= LEAST_HEAD_LENGTH && (lineCount >= HEAD_ROWS / 2 || text.length > LIMITS.rowLength);
    if (isEnough && lineCount === 0)
      throw overLimit(source.name, "its first line has", LIMITS.rowLength, "characters");
    if (isEnough) return { text, isLast: false };
  }
  return { text, isLast: true };
}

async function* batches(source: Source, { encoding, notify }: Layout, grid: Grid): AsyncGenerator<RawBatch> {
  const fileName = source.name;
  const splitter = new Splitter(fileName, grid.delimiter);
  const rows = new DataRows(fileName, grid);
  const waiting = new ByteWriter();
  let firstLine = grid.skippedBytes > 0 ? 2 : 1;
  let toSkip = grid.skippedBytes;

  function* take(isLast: boolean): Generator<RawBatch> {
    const bytes = waiting.written;
    const records = splitter.split({ bytes, firstLine, isLast });
    const { restStart } = records.found;
    firstLine = records.lineOf(records.count);
    const rest = bytes.subarray(restStart);
    if (rest.length > LIMITS.rowLength && rest.toString().length > LIMITS.rowLength)
      throw overLimit(`${fileName}, line ${firstLine}`, "a row has", LIMITS.rowLength, "characters");
    yield rows.toBatch(records);
    waiting.drop(restStart);
  }

  let unfinishedLength = 0;
  for await (const chunk of utf8Chunks(source, encoding)) {
    waiting.append(chunk.subarray(toSkip));
    toSkip = 0;
    // A long row is split again only once it has doubled.
    if (waiting.length < 2 * unfinishedLength) continue;
    yield* take(false);
    unfinishedLength = waiting.length;
  }
  yield* take(true);
  if (rows.bareCount > 0)
    notify(`${fileName}: left out ${counted(rows.bareCount, "row")} of nothing but separators.`);
}

/** Picks the rows of data out of each piece's records, and checks their lengths. */
class DataRows {
  /** The rows of nothing but separators. */
  bareCount = 0;
  private firsts = new Int32Array(0);
  private lines = new Float64Array(0);

  constructor(
    private readonly fileName: string,
    private readonly grid: Grid,
  ) {}

  toBatch(records: Records): RawBatch {
    if (this.firsts.length < records.count) {
      this.firsts = new Int32Array(2 * records.count);
      this.lines = new Float64Array(2 * records.count);
    }
    const length = this.pick(records);
    const firsts = this.firsts.subarray(0, length);
    const cells = this.grid.keys.map(
      (key, position) => [key, new TextCells(records, firsts, position)] as const,
    );
    return { length, columns: new Map(cells), lines: this.lines.subarray(0, length) };
  }

  private pick(records: Records): number {
    const { firsts, lines } = this;
    const { firstDataLine, keys, width } = this.grid;
    let length = 0;
    for (let record = 0; record < records.count; record++) {
      const line = records.lineOf(record);
      if (line < firstDataLine) continue;
      const cellCount = records.widthOf(record);
      // With one column, a blank line is the only way to write a missing value.
      if (width > 1 && records.isBlank(record)) {
        if (cellCount > 1) this.bareCount++;
        continue;
      }
      if (cellCount !== width || (width > keys.length && !records.isEmptyFrom(record, keys.length)))
        throw this.wrongLength(line, cellCount);
      firsts[length] = records.found.firsts[record];
      lines[length++] = line;
    }
    return length;
  }

  private wrongLength(line: number, cellCount: number): Error {
    const { keys, width } = this.grid;
    const expected =
      width === keys.length || cellCount === width
        ? `the header has ${keys.length}`
        : `the first row has ${width}`;
    return fileError(
      `${this.fileName}, line ${line}`,
      `it has ${counted(cellCount, "cell")}, but ${expected}.`,
    );
  }
}
