// A saved list with an entry for each group. A long one is saved in chunks, each turned into columns, with its
// doubles as base64: JSON takes several times as long over millions of small objects and decimal numbers.
import { decodeBase64, encodeBase64 } from "../base64.js";
import { isRecord, setOwn } from "../records.js";
import { damagedState, isWholeNumber, readDoubles, readList, readRecord } from "./validate.js";

const FEWEST_TO_PACK = 10_000;
const CHUNK_LENGTH = 1000;
/** Lists of one length up to this are taken as tuples, whose positions each hold their own kind of value. */
const LONGEST_TUPLE = 64;
const LARGEST_SHORT_NUMBER = 1e6;

export function saveList<Item>(items: readonly Item[], save: (item: Item) => unknown): unknown {
  if (items.length < FEWEST_TO_PACK) return items.map(save);
  const chunks = [];
  for (let start = 0; start < items.length; start += CHUNK_LENGTH) {
    const entries = items.slice(start, start + CHUNK_LENGTH).map(save);
    chunks.push({ count: entries.length, column: pack(entries) });
  }
  return { chunks };
}

/** Calls `load` with each entry of a list in either form, and its position. `length` is what the list must have. */
export function loadList(
  saved: unknown,
  part: string,
  length: number | undefined,
  load: (entry: unknown, position: number) => void,
): void {
  if (!isRecord(saved)) {
    for (const [position, entry] of readList(saved, part, length).entries()) load(entry, position);
    return;
  }
  const chunks = readList(readRecord(saved, ["chunks"], part).chunks, part).map((chunk) => {
    const { count, column } = readRecord(chunk, ["count", "column"], part);
    if (isWholeNumber(count) && count <= CHUNK_LENGTH) return { count, column };
    throw damagedState(`${part}: a chunk has no count`);
  });
  const total = chunks.reduce((sum, { count }) => sum + count, 0);
  if (total !== (length ?? total)) throw damagedState(`${part}: expected ${length} entries`);
  let position = 0;
  for (const { count, column } of chunks)
    for (const entry of unpack(column, count, part)) load(entry, position++);
}

function pack(values: readonly unknown[]): unknown {
  if (values.every((value) => typeof value === "number")) return packNumbers(values);
  if (values.every((value) => Array.isArray(value))) {
    const { length } = values[0];
    if (length <= LONGEST_TUPLE && values.every((list) => list.length === length))
      return { positions: values[0].map((_, position) => pack(values.map((list) => list[position]))) };
    const items: unknown[] = [];
    for (const list of values) for (const item of list) items.push(item);
    return { lengths: values.map((list) => list.length), items: pack(items) };
  }
  if (!values.every(isRecord)) return values;
  const names = new Set<string>();
  for (const record of values) for (const name in record) if (record[name] !== undefined) names.add(name);
  return {
    members: [...names].map((name) => [
      name,
      pack(values.map((record) => (Object.hasOwn(record, name) ? record[name] : undefined))),
    ]),
  };
}

function packNumbers(values: readonly number[]): unknown {
  if (values.every((value) => Number.isInteger(value) && Math.abs(value) < LARGEST_SHORT_NUMBER))
    return values;
  const doubles = new Float64Array(values.length);
  // NaN has many spellings in bits, and equal states should be equal text.
  for (let at = 0; at < values.length; at++) doubles[at] = Number.isNaN(values[at]) ? Number.NaN : values[at];
  return encodeBase64(new Uint8Array(doubles.buffer));
}

function unpack(column: unknown, count: number, part: string): readonly unknown[] {
  if (typeof column === "string") return unpackNumbers(column, count, part);
  if (!isRecord(column)) return readList(column, part, count);
  if (column.positions !== undefined) {
    const columns = readList(column.positions, part).map((own) => unpack(own, count, part));
    return rowsOf(count, (row) => columns.map((own) => own[row]));
  }
  if (column.lengths !== undefined) {
    const lengths = readDoubles(column.lengths, part, count);
    if (!lengths.every(isWholeNumber)) throw damagedState(`${part}: expected lengths`);
    const items = unpack(
      column.items,
      lengths.reduce((a, b) => a + b, 0),
      part,
    );
    let end = 0;
    return lengths.map((length) => {
      end += length;
      return items.slice(end - length, end);
    });
  }
  const members = readList(column.members, part).map((member) => {
    const [name, own] = readList(member, part, 2);
    return { name: String(name), values: unpack(own, count, part) };
  });
  return rowsOf(count, (row) => {
    const record: Record<string, unknown> = {};
    // JSON has null for a member that some records lack.
    for (const { name, values } of members)
      if (values[row] !== null && values[row] !== undefined) setOwn(record, name, values[row]);
    return record;
  });
}

function unpackNumbers(text: string, count: number, part: string): number[] {
  const bytes = decodeBase64(text);
  if (bytes?.length !== 8 * count) throw damagedState(`${part}: expected ${count} numbers`);
  const doubles = new Float64Array(bytes.buffer);
  return rowsOf(count, (row) => doubles[row]);
}

function rowsOf<Row>(count: number, make: (row: number) => Row): Row[] {
  const rows: Row[] = [];
  for (let row = 0; row < count; row++) rows.push(make(row));
  return rows;
}
