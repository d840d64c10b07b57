import {
  type ColumnData,
  type Compressors,
  type FileMetaData,
  type ParquetParsers,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type RowGroup,
  type SchemaTree,
} from "hyparquet";
import { compressors as codecs, decompressLz4Raw } from "hyparquet-compressors";
import { storedTypeOf } from "../../src/frame/arrow.js";
import type { StoredType } from "../../src/frame/stored.js";
import { type RawBatch, rowNumbers } from "../cells/cells.js";
import { StoredCells } from "../cells/stored-cells.js";
import { columnKeys } from "../columns/names.js";
import type { Source } from "../disk/source.js";
import { damagedFile } from "../faults.js";
import { checkMemory, LIMITS, overLimit } from "../limits.js";
import { pieces, type RawTable } from "./format.js";
import { isOrderedText, readCategories } from "./parquet-categories.js";
import { ARROW_SCHEMA_KEY, exactElements, refineType, storerOf, typeOfTree } from "./parquet-types.js";

const asStored = <Value>(value: Value): Value => value;
const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: asStored,
  timestampFromMicroseconds: asStored,
  timestampFromNanoseconds: asStored,
  dateFromDays: asStored,
};

/** The library's LZ4 fails on an empty page, which a row group of nothing but nulls has. */
const compressors: Compressors = {
  ...codecs,
  LZ4_RAW: (input, length) => (length === 0 ? new Uint8Array(0) : decompressLz4Raw(input, length)),
};

/** Memory is checked between reads, which cannot be stopped, so each takes only a few columns. */
const CELLS_PER_READ = 2 ** 20;
/** What the library needs for a value while it decodes it, roughly. */
const BYTES_PER_CELL = 48;
const BYTES_PER_HELD_CELL = 32;

interface Field {
  readonly key: string;
  readonly tree: SchemaTree;
  readonly type: StoredType;
}

export async function openParquet(source: Source): Promise<RawTable> {
  try {
    const metadata = await parquetMetadataAsync(randomAccess(source));
    const trees = parquetSchema(metadata).children;
    const keys = columnKeys(
      trees.map(({ element }) => element.name),
      source.name,
    );
    const fields = trees.map((tree, at) => ({ key: keys[at], tree, type: typeOfTree(tree) }));
    for (const group of metadata.row_groups) checkSize(group, fields.length, source.name);
    const elements = fields.flatMap(({ tree, type }) => exactElements(tree, type));
    const exact = { ...metadata, schema: [metadata.schema[0], ...elements] };
    return {
      unit: "row",
      batches: (wanted) =>
        batches(source, exact, wanted ? fields.filter(({ key }) => wanted.has(key)) : fields),
      storedTypes: () => storedTypes(source, metadata, fields),
    };
  } catch (error) {
    throw damagedFile(source.name, "Parquet", error);
  }
}

function randomAccess(source: Source): {
  byteLength: number;
  slice(start: number, end?: number): ArrayBuffer;
} {
  return { byteLength: source.size, slice: (start, end) => source.read(start, end).buffer };
}

function checkSize({ num_rows: rowCount, columns }: RowGroup, width: number, fileName: string): void {
  if (Number(rowCount) * width > LIMITS.rowGroupCells)
    throw overLimit(fileName, "a row group has", LIMITS.rowGroupCells, "cells");
  if (columns.some(({ meta_data }) => Number(meta_data?.total_uncompressed_size) > LIMITS.wholeBytes))
    throw overLimit(fileName, "after decompression a column of a row group has", LIMITS.wholeBytes, "bytes");
}

async function storedTypes(
  source: Source,
  metadata: FileMetaData,
  fields: readonly Field[],
): Promise<Map<string, StoredType>> {
  const text = metadata.key_value_metadata?.find(({ key }) => key === ARROW_SCHEMA_KEY)?.value;
  const schema = text ? (await import("./arrow-types.js")).decodeSchema(text) : undefined;
  const hints = new Map(schema?.fields.map(({ name, type }) => [name, storedTypeOf(type)]));
  const typeOf = ({ tree: { element }, type: own }: Field): StoredType => {
    const type = refineType(own, hints.get(element.name));
    if (!type.dictionary || !isOrderedText(type)) return type;
    const values = readCategories(source, metadata, element.name, compressors);
    return { ...type, dictionary: { ...type.dictionary, values } };
  };
  try {
    return new Map(fields.map((field) => [field.key, typeOf(field)]));
  } catch (error) {
    throw damagedFile(source.name, "Parquet", error);
  }
}

async function* batches(
  source: Source,
  metadata: FileMetaData,
  fields: readonly Field[],
): AsyncGenerator<RawBatch> {
  yield { ...toBatch(fields, new Map(), 0, 0), detach: () => 0 };
  let rowStart = 0;
  try {
    for (const group of metadata.row_groups) {
      const rowCount = Number(group.num_rows);
      if (rowCount === 0) continue;
      const chunks = await readGroup(source, metadata, fields, rowStart, rowCount);
      const rowBytes = heldBytes(group) / rowCount;
      for (const [start, end] of pieces(rowCount, fields.length))
        yield {
          ...toBatch(fields, chunks, rowStart + start, rowStart + end),
          detach: () => rowBytes * (end - start),
        };
      chunks.clear();
      rowStart += rowCount;
    }
  } catch (error) {
    throw damagedFile(source.name, "Parquet", error);
  }
}

/** About what a row group's batches hold: an object for each value, and the texts. */
function heldBytes({ columns }: RowGroup): number {
  return columns.reduce(
    (total, { meta_data }) =>
      total +
      BYTES_PER_HELD_CELL * Number(meta_data?.num_values) +
      Number(meta_data?.total_uncompressed_size),
    0,
  );
}

/** The pages of each column, by its name. */
async function readGroup(
  source: Source,
  metadata: FileMetaData,
  fields: readonly Field[],
  rowStart: number,
  rowCount: number,
): Promise<Map<string, ColumnData[]>> {
  const names = fields.map(({ tree }) => tree.element.name);
  const chunks = new Map(names.map((name): [string, ColumnData[]] => [name, []]));
  const reading = { file: randomAccess(source), metadata, compressors, parsers: PARSERS, utf8: false };
  let cellCount = 0;
  const onChunk = (chunk: ColumnData): void => {
    chunks.get(chunk.columnName)?.push(chunk);
    cellCount += chunk.columnData.length;
  };
  const step = Math.ceil(CELLS_PER_READ / rowCount);
  for (let first = 0; first < names.length; first += step) {
    const columns = names.slice(first, first + step);
    checkMemory(source.name, BYTES_PER_CELL * rowCount * columns.length);
    await parquetRead({ ...reading, columns, rowStart, rowEnd: rowStart + rowCount, onChunk });
  }
  if (cellCount !== rowCount * names.length) throw new Error("a row group lacks values");
  return chunks;
}

function toBatch(
  fields: readonly Field[],
  chunks: ReadonlyMap<string, readonly ColumnData[]>,
  start: number,
  end: number,
): RawBatch {
  const cellsOf = ({ tree, type }: Field): StoredCells => {
    const store = storerOf(tree, type);
    const values = new Array<unknown>(end - start);
    for (const { columnData, rowStart } of chunks.get(tree.element.name) ?? []) {
      const to = Math.min(end, rowStart + columnData.length);
      for (let row = Math.max(start, rowStart); row < to; row++) {
        const value = columnData[row - rowStart] ?? null;
        values[row - start] = store && value !== null ? store(value) : value;
      }
    }
    return new StoredCells(type, values);
  };
  const columns = new Map(fields.map((field) => [field.key, cellsOf(field)]));
  return { length: end - start, columns, lines: rowNumbers(start, end - start) };
}
