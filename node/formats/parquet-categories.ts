// Parquet has no type for ordered categories: their order is that of each chunk's dictionary page. The libraries
// neither show that page nor take one.
import type { ColumnMetaData, Compressors, FileMetaData, SchemaElement } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { readPlain } from "hyparquet/src/plain.js";
import type { ByteWriter } from "hyparquet-writer";
import { writeDataPageV2 } from "hyparquet-writer/src/datapage.js";
import { writeDictionaryPage } from "hyparquet-writer/src/dictionary.js";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import type { StoredType } from "../../src/frame/stored.js";
import type { Source } from "../disk/source.js";
import type { ColumnChunk } from "./parquet-doubles.js";

export function isOrderedText({ kind, dictionary }: StoredType): boolean {
  return kind === "text" && dictionary?.isOrdered === true;
}

/** A column's categories in their order. Undefined unless all row groups have the same, and no value beside them. */
export function readCategories(
  source: Source,
  { row_groups: groups }: FileMetaData,
  name: string,
  compressors: Compressors,
): string[] | undefined {
  let first: Buffer | undefined;
  let count = 0;
  for (const { columns, num_rows: rowCount } of groups) {
    if (Number(rowCount) === 0) continue;
    const chunk = columns.find(({ meta_data }) => meta_data?.path_in_schema[0] === name)?.meta_data;
    if (!chunk?.dictionary_page_offset || !usesOnlyDictionary(chunk)) return undefined;
    const bytes = source.read(Number(chunk.dictionary_page_offset), Number(chunk.data_page_offset));
    const reader = readerOf(bytes);
    const header = parquetHeader(reader);
    const body = bytes.subarray(reader.offset, reader.offset + header.compressed_page_size);
    const page = decompressPage(body, header.uncompressed_page_size, chunk.codec, compressors);
    first ??= Buffer.from(page);
    if (!first.equals(page)) return undefined;
    count = header.dictionary_page_header?.num_values ?? 0;
  }
  if (!first || count === 0) return undefined;
  const entries: Iterable<Uint8Array> = readPlain(
    readerOf(first),
    "BYTE_ARRAY",
    count,
    undefined,
  ) as Uint8Array[];
  const decoder = new TextDecoder();
  return Array.from(entries, (entry) => decoder.decode(entry));
}

/** A writer goes over to plain pages when a dictionary grows too large. */
function usesOnlyDictionary({ encoding_stats: pages }: ColumnMetaData): boolean {
  return (
    pages?.every(
      ({ page_type, encoding }) => page_type === "DICTIONARY_PAGE" || encoding.endsWith("_DICTIONARY"),
    ) ?? false
  );
}

function readerOf(bytes: Uint8Array): { view: DataView; offset: number } {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

/** One chunk of text, whose dictionary has all the categories. Each value is one of them, or null. */
export function writeCategories(
  writer: ByteWriter,
  name: string,
  categories: readonly unknown[],
  values: readonly unknown[],
): ColumnChunk {
  const element: SchemaElement = { name, type: "BYTE_ARRAY", repetition_type: "OPTIONAL" };
  const column: Parameters<typeof writeDictionaryPage>[1] = {
    columnName: name,
    element,
    schemaPath: [{ name: "root" }, element],
    codec: "SNAPPY",
    compressors: { SNAPPY: snappyCompress },
    stats: false,
    pageSize: 0,
    columnIndex: false,
    offsetIndex: false,
  };
  const codes = new Map(categories.map((category, code) => [category, code]));
  const pageData = {
    values: values.map((value) => codes.get(value)),
    definitionLevels: values.map((value) => Number(value !== null)),
    repetitionLevels: [],
    maxDefinitionLevel: 1,
  };
  const start = writer.offset;
  const entries = categories.map((category) => Buffer.from(String(category)));
  const dictionarySize = writeDictionaryPage(writer, column, entries);
  const dataStart = writer.offset;
  const dataSize = writeDataPageV2({ writer, column, encoding: "RLE_DICTIONARY", pageData });
  return {
    file_offset: BigInt(start),
    meta_data: {
      type: "BYTE_ARRAY",
      encodings: ["PLAIN", "RLE", "RLE_DICTIONARY"],
      path_in_schema: [name],
      codec: "SNAPPY",
      num_values: BigInt(values.length),
      total_compressed_size: BigInt(writer.offset - start),
      total_uncompressed_size: BigInt(dictionarySize + dataSize),
      dictionary_page_offset: BigInt(start),
      data_page_offset: BigInt(dataStart),
      encoding_stats: [
        { page_type: "DICTIONARY_PAGE", encoding: "PLAIN", count: 1 },
        { page_type: "DATA_PAGE_V2", encoding: "RLE_DICTIONARY", count: 1 },
      ],
    },
  };
}
