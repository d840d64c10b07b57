import { isRecord } from "../../src/records.js";
import { show } from "../../src/wording.js";
import { type RawBatch, rowNumbers, ValueCells } from "../cells/cells.js";
import { columnKeys, INDEX_KEY } from "../columns/names.js";
import type { Source } from "../disk/source.js";
import { counted, fileError, messageOf } from "../faults.js";
import { checkColumnCount, checkMemory, LIMITS, overLimit } from "../limits.js";
import { textChunks, wholeText } from "../text/decode.js";
import type { Layout, RawTable } from "./format.js";
import { columnBatches, sheetTable } from "./grid.js";

const MAY_NEED_QUOTES = /(?<![\d.])\d{16}|NaN|Infinity/;
/** Strings are matched only to be skipped. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|NaN|-?Infinity/g;
const BYTES_PER_VALUE = 24;
const ROWS_PER_BATCH = 2 ** 13;

/** Whole numbers beyond 2^53 become text, which keeps their digits. Python's NaN and Infinity are accepted. */
function parse(text: string, place: string): unknown {
  try {
    return JSON.parse(MAY_NEED_QUOTES.test(text) ? text.replace(TOKEN, mendToken) : text);
  } catch (error) {
    throw fileError(place, `it is not valid JSON (${messageOf(error)}).`, error);
  }
}

/** About how much memory it takes to parse a text, which cannot be stopped once it has begun. */
function parsedBytes(text: string): number {
  let bytes = text.length;
  for (const mark of ",{[")
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) bytes += BYTES_PER_VALUE;
  return bytes;
}

function mendToken(token: string): string {
  if (token === "NaN") return "null";
  if (token.startsWith('"')) return token;
  if (token.endsWith("Infinity")) return token.replace("Infinity", "1e999");
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
}

export async function openJson(source: Source, layout: Layout): Promise<RawTable> {
  // The text is held twice while its pieces are joined.
  checkMemory(source.name, 2 * Math.min(source.size, LIMITS.wholeBytes));
  const text = await wholeText(source, layout.encoding, "use JSON Lines, since ");
  checkMemory(source.name, parsedBytes(text));
  if (text.trim() === "") throw fileError(source.name, "it is empty.");
  return tableOf(parse(text, source.name), source.name, layout);
}

function tableOf(json: unknown, fileName: string, layout: Layout): RawTable {
  if (Array.isArray(json)) {
    if (json.length > 0 && json.every(Array.isArray)) return sheetTable(json, layout.header);
    if (json.some(isRecord) || json.length === 0)
      return { unit: "row", batches: () => rowBatches(json, fileName) };
    return columnTable([["value", json]], fileName);
  }
  if (!isRecord(json))
    throw fileError(fileName, `it holds ${show(json)}, not a list of rows or an object of columns.`);
  if (Array.isArray(json.columns) && Array.isArray(json.data) && json.data.every(Array.isArray)) {
    return splitTable(json.columns, json.data, json.index, fileName);
  }
  const entries = Object.entries(json);
  const rowLists = entries.filter(([, value]) => Array.isArray(value) && value.some(isRecord));
  if (rowLists.length === 1) return tableOf(rowLists[0][1], fileName, layout);
  const lists = entries.flatMap(([name, value]): [string, unknown[]][] =>
    Array.isArray(value) ? [[name, value]] : [],
  );
  if (lists.length === entries.length) return columnTable(lists, fileName);
  const records = entries.flatMap(([name, value]) => (isRecord(value) ? [[name, value] as const] : []));
  if (records.length === entries.length) return keyedTable(records, fileName);
  if (lists.length + records.length === 0) return tableOf([json], fileName, layout);
  throw fileError(fileName, "it must hold a list of rows or an object of columns.");
}

/** What pandas writes with orient="split". */
function splitTable(names: unknown[], rows: unknown[][], index: unknown, fileName: string): RawTable {
  const uneven = rows.findIndex((row) => row.length !== names.length);
  if (uneven >= 0)
    throw fileError(`${fileName}, row ${uneven + 1}`, `it does not have ${counted(names.length, "cell")}.`);
  const columns = names.map((name, at): [string, unknown[]] => [String(name), rows.map((row) => row[at])]);
  return columnTable(Array.isArray(index) ? [["", index], ...columns] : columns, fileName);
}

/** What pandas writes by default: each column's values by the index. */
function keyedTable(
  columns: readonly (readonly [string, Record<string, unknown>])[],
  fileName: string,
): RawTable {
  const index = [...new Set(columns.flatMap(([, values]) => Object.keys(values)))];
  const labels = index.map((label) => (/^\d{1,15}$/.test(label) ? Number(label) : label));
  const lists = columns.map(([name, values]): [string, unknown[]] => [
    name,
    index.map((label) => (Object.hasOwn(values, label) ? values[label] : null)),
  ]);
  return columnTable([["", labels], ...lists], fileName);
}

function columnTable(columns: readonly [string, unknown[]][], fileName: string): RawTable {
  const length = columns[0]?.[1].length ?? 0;
  const uneven = columns.find(([, values]) => values.length !== length);
  if (uneven)
    throw fileError(
      fileName,
      `the column "${uneven[0]}" has ${counted(uneven[1].length, "value")}, but the first has ${length}.`,
    );
  const keys = columnKeys(
    columns.map(([name]) => name),
    fileName,
  );
  const keyed = columns.map(([, values], at) => ({ key: keys[at], values }));
  return { unit: "row", batches: () => columnBatches(keyed, length) };
}

function* rowBatches(rows: readonly unknown[], fileName: string): Generator<RawBatch> {
  for (let start = 0; start === 0 || start < rows.length; start += ROWS_PER_BATCH) {
    const piece = rows.slice(start, start + ROWS_PER_BATCH);
    yield fromRows(piece, rowNumbers(start, piece.length), fileName, "row");
  }
}

/** A key that only some rows have is a missing value in the others. */
function fromRows(
  rows: readonly unknown[],
  lines: ArrayLike<number>,
  fileName: string,
  unit: string,
): RawBatch {
  const columns = new Map<string, unknown[]>();
  for (const [at, row] of rows.entries()) {
    if (!isRecord(row))
      throw fileError(
        `${fileName}, ${unit} ${lines[at]}`,
        `expected an object of named values, but got ${show(row)}.`,
      );
    for (const name of Object.keys(row)) {
      const values = columns.get(name) ?? new Array(rows.length);
      if (!columns.has(name)) checkColumnCount(columns.set(name, values).size, fileName);
      values[at] = row[name];
    }
  }
  const names = [...columns.keys()];
  // A batch may lack any key, so an empty name is the index wherever it stands.
  const keys = columnKeys(names, fileName).map((key, at) => (names[at].trim() === "" ? INDEX_KEY : key));
  const cells = [...columns.values()].map((values, at) => [keys[at], new ValueCells(values)] as const);
  return { length: rows.length, columns: new Map(cells), lines };
}

export function jsonLine(text: string, line: number, fileName: string): RawBatch {
  return fromRows([parse(text, `${fileName}, line ${line}`)], [line], fileName, "line");
}

export function openJsonLines(source: Source, layout: Layout): RawTable {
  return { unit: "line", batches: () => lineBatches(source, layout) };
}

async function* lineBatches(source: Source, { encoding }: Layout): AsyncGenerator<RawBatch> {
  const fileName = source.name;
  let lineCount = 0;
  const take = (texts: readonly string[]): RawBatch => {
    const rows: unknown[] = [];
    const lines: number[] = [];
    for (const text of texts) {
      lineCount++;
      if (text.trim() === "") continue;
      rows.push(parse(text, `${fileName}, line ${lineCount}`));
      lines.push(lineCount);
    }
    return fromRows(rows, lines, fileName, "line");
  };

  let rest = "";
  for await (const chunk of textChunks(source, encoding)) {
    const texts = (rest + chunk).split(/\r*\n|\r(?!$)/);
    rest = texts.pop() ?? "";
    if (rest.length > LIMITS.rowLength)
      throw overLimit(fileName, "a line has", LIMITS.rowLength, "characters");
    yield take(texts);
  }
  yield take([rest]);
}
