import { type RawBatch, TextCells } from "../cells/cells.js";
import { columnKeys } from "../columns/names.js";
import type { Source } from "../disk/source.js";
import { counted, fileError } from "../faults.js";
import { checkColumnCount, LIMITS, overLimit } from "../limits.js";
import { textChunks } from "../text/decode.js";
import { findDelimiter } from "../text/delimiter.js";
import { findHeader, HEAD_ROWS } from "../text/header.js";
import { type Records, splitRecords } from "../text/split.js";
import type { Layout, RawTable } from "./format.js";

const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*(?:\r\n?|\n|$)/i;
const LEAST_HEAD_LENGTH = 2 ** 16;

/** Where the table lies in the text. */
interface Grid {
  readonly delimiter: string;
  /** The length of the line that names the delimiter. */
  readonly skippedLength: number;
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
  const skippedLength = separatorLine?.[0].length ?? 0;
  const head = text.slice(skippedLength);
  const delimiter =
    layout.delimiter ?? separatorLine?.[1] ?? findDelimiter(head, isLast, fileName, layout.likelyDelimiter);

  const firstLine = separatorLine ? 2 : 1;
  const records = splitRecords(head, { fileName, delimiter, firstLine, isLast, mostRecords: 16 * HEAD_ROWS });
  const filled = records.lines
    .flatMap((_, record) => (records.isBlank(record) ? [] : [record]))
    .slice(0, HEAD_ROWS);
  for (const record of filled) checkColumnCount(records.widthOf(record), fileName);
  const rows = filled.map((record) => records.textsOf(record));
  const { names, rowCount, isGiven } = findHeader(rows, layout.header);

  // Only the first row may set a trailing separator: on another, an empty extra cell means that cells have shifted.
  const namedWidth = names.findLastIndex((name) => name !== "") + 1;
  const first = rows[rowCount] ?? names;
  const isFirstSound = first.length >= namedWidth && first.slice(names.length).every((cell) => cell === "");
  const width = isFirstSound ? first.length : names.length;
  const firstDataLine = rowCount === 0 ? firstLine : records.lines[filled[rowCount - 1]] + 1;
  const grid = {
    delimiter,
    skippedLength,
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
  let rest = "";
  let firstLine = grid.skippedLength > 0 ? 2 : 1;
  let toSkip = grid.skippedLength;
  let bareRows = 0;

  const take = (isLast: boolean): RawBatch => {
    const records = splitRecords(rest, { fileName, delimiter: grid.delimiter, firstLine, isLast });
    rest = rest.slice(records.restStart);
    firstLine = records.restLine;
    if (rest.length > LIMITS.rowLength)
      throw overLimit(`${fileName}, line ${firstLine}`, "a row has", LIMITS.rowLength, "characters");
    return toBatch(records, grid, fileName, () => bareRows++);
  };

  let unfinishedLength = 0;
  for await (const chunk of textChunks(source, encoding)) {
    // Unlike +, join makes one flat string, which is quicker to scan.
    rest = [rest, chunk.slice(toSkip)].join("");
    toSkip = 0;
    // A long row is split again only once it has doubled.
    if (rest.length < 2 * unfinishedLength) continue;
    yield take(false);
    unfinishedLength = rest.length;
  }
  yield take(true);
  if (bareRows > 0) notify(`${fileName}: left out ${counted(bareRows, "row")} of nothing but separators.`);
}

function toBatch(
  records: Records,
  { firstDataLine, keys, width }: Grid,
  fileName: string,
  onBareRow: () => void,
): RawBatch {
  const firsts = new Int32Array(records.count);
  const lines = new Float64Array(records.count);
  let length = 0;
  for (let record = 0; record < records.count; record++) {
    const line = records.lines[record];
    if (line < firstDataLine) continue;
    const cellCount = records.widthOf(record);
    // With one column, a blank line is the only way to write a missing value.
    if (width > 1 && records.isBlank(record)) {
      if (cellCount > 1) onBareRow();
      continue;
    }
    if (cellCount !== width || !records.isEmptyFrom(record, keys.length)) {
      const expected =
        width === keys.length || cellCount === width
          ? `the header has ${keys.length}`
          : `the first row has ${width}`;
      throw fileError(`${fileName}, line ${line}`, `it has ${counted(cellCount, "cell")}, but ${expected}.`);
    }
    firsts[length] = records.firsts[record];
    lines[length++] = line;
  }
  const rows = firsts.subarray(0, length);
  const columns = new Map(keys.map((key, position) => [key, new TextCells(records, rows, 2 * position)]));
  return { length, columns, lines: lines.subarray(0, length) };
}
