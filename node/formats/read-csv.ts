import type { RawBatch } from "../cells/cells.js";
import { columnKeys } from "../columns/names.js";
import type { Source } from "../disk/source.js";
import { counted, fileError } from "../faults.js";
import { checkColumnCount, LIMITS, overLimit } from "../limits.js";
import { ByteWriter } from "../text/byte-writer.js";
import { textChunks, utf8Chunks } from "../text/decode.js";
import { findDelimiter } from "../text/delimiter.js";
import { findHeader, HEAD_ROWS } from "../text/header.js";
import { Splitter } from "../text/split.js";
import { DataRows, type Grid } from "./data-rows.js";
import type { Layout, RawTable } from "./format.js";

const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*(?:\r\n?|\n|$)/i;
const LEAST_HEAD_LENGTH = 2 ** 16;
/** Each column of each piece has a fixed cost, so a wide table is read in longer pieces. */
const LEAST_PIECE_BYTES = { perColumn: 1024, most: 2 ** 21 };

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
    batches: (keys) => batches(source, layout, grid, keys),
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

async function* batches(
  source: Source,
  { encoding, notify }: Layout,
  grid: Grid,
  keys: ReadonlySet<string> | undefined,
): AsyncGenerator<RawBatch> {
  const fileName = source.name;
  const splitter = new Splitter(fileName, grid.delimiter, grid.width);
  const rows = new DataRows(fileName, grid, keys);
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

  const leastBytes = Math.min(LEAST_PIECE_BYTES.most, LEAST_PIECE_BYTES.perColumn * grid.width);
  let unfinishedLength = 0;
  for await (const chunk of utf8Chunks(source, encoding)) {
    waiting.append(chunk.subarray(toSkip));
    toSkip = 0;
    // A long row is split again only once it has doubled.
    if (waiting.length < Math.max(leastBytes, 2 * unfinishedLength)) continue;
    yield* take(false);
    unfinishedLength = waiting.length;
  }
  yield* take(true);
  if (rows.bareCount > 0)
    notify(`${fileName}: left out ${counted(rows.bareCount, "row")} of nothing but separators.`);
}
