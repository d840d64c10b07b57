import {
  type ColumnData,
  type Compressors,
  type FileMetaData,
  type ParquetParsers,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type SchemaElement,
} from "hyparquet";
import { compressors as codecs, decompressLz4Raw } from "hyparquet-compressors";
import { DAY } from "../../src/time/dates.js";
import type { RawBatch } from "../cells/cells.js";
import { IsoWriter } from "../cells/stamp.js";
import { columnKeys } from "../columns/names.js";
import type { Source } from "../disk/source.js";
import { damagedFile } from "../faults.js";
import { LIMITS, overLimit } from "../limits.js";
import type { RawTable } from "./format.js";
import { columnBatches, type ValueColumn } from "./grid.js";

/** Times come as epoch milliseconds, which keep the microseconds that a Date would lose. */
const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: Number,
  timestampFromMicroseconds: (micros) => Number(micros) / 1e3,
  timestampFromNanoseconds: (nanos) => Number(nanos / 1000n) / 1e3,
  dateFromDays: (days) => days * DAY,
};

/** The library's LZ4 fails on an empty page, which a row group of nothing but nulls has. */
const compressors: Compressors = {
  ...codecs,
  LZ4_RAW: (input, length) => (length === 0 ? new Uint8Array(0) : decompressLz4Raw(input, length)),
};

interface RandomAccess {
  readonly byteLength: number;
  slice(start: number, end?: number): ArrayBuffer;
}

export async function openParquet(source: Source): Promise<RawTable> {
  const file: RandomAccess = {
    byteLength: source.size,
    slice: (start, end) => source.read(start, end).buffer,
  };
  try {
    const metadata = await parquetMetadataAsync(file);
    const fields = parquetSchema(metadata).children.map(({ element }) => element);
    for (const group of metadata.row_groups) {
      const cells = Number(group.num_rows) * fields.length;
      if (cells > LIMITS.rowGroupCells)
        throw overLimit(source.name, "a row group has", LIMITS.rowGroupCells, "cells");
      if (
        group.columns.some(({ meta_data }) => Number(meta_data?.total_uncompressed_size) > LIMITS.wholeBytes)
      ) {
        throw overLimit(
          source.name,
          "after decompression a column of a row group has",
          LIMITS.wholeBytes,
          "bytes",
        );
      }
    }
    return { unit: "row", batches: () => batches(source.name, file, metadata, fields) };
  } catch (error) {
    throw damagedFile(source.name, "Parquet", error);
  }
}

async function* batches(
  fileName: string,
  file: RandomAccess,
  metadata: FileMetaData,
  fields: readonly SchemaElement[],
): AsyncGenerator<RawBatch> {
  const keys = columnKeys(
    fields.map(({ name }) => name),
    fileName,
  );
  const toColumns = (chunks: readonly ColumnData[]): ValueColumn[] =>
    fields.map((field, at) =>
      toColumn(
        keys[at],
        field,
        chunks.filter(({ columnName }) => columnName === field.name),
      ),
    );
  yield* columnBatches(toColumns([]), 0);

  let rowStart = 0;
  try {
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      if (rowEnd === rowStart) continue;
      const chunks: ColumnData[] = [];
      const onChunk = (chunk: ColumnData): number =>
        chunks.push({ ...chunk, rowStart: chunk.rowStart - rowStart });
      await parquetRead({ file, metadata, compressors, parsers: PARSERS, rowStart, rowEnd, onChunk });
      const cellCount = chunks.reduce((total, { columnData }) => total + columnData.length, 0);
      if (cellCount !== (rowEnd - rowStart) * fields.length) throw new Error("a row group lacks values");
      yield* columnBatches(toColumns(chunks), rowEnd - rowStart, rowStart);
      rowStart = rowEnd;
    }
  } catch (error) {
    throw damagedFile(fileName, "Parquet", error);
  }
}

function toColumn(key: string, field: SchemaElement, chunks: readonly ColumnData[]): ValueColumn {
  const zone = zoneSuffix(field);
  const writer = new IsoWriter();
  const slice = (start: number, end: number): unknown[] => {
    const values = new Array<unknown>(end - start);
    for (const { columnData, rowStart } of chunks) {
      const to = Math.min(end, rowStart + columnData.length);
      for (let row = Math.max(start, rowStart); row < to; row++)
        values[row - start] = columnData[row - rowStart];
    }
    return zone === undefined
      ? values
      : values.map((time) => (typeof time === "number" ? writer.stampText(time, zone) : null));
  };
  return { key, values: { slice }, holdsStamps: zone !== undefined };
}

/** "Z" for instants, empty for local times and dates, and undefined for a column of anything else. */
function zoneSuffix({
  type,
  converted_type: converted,
  logical_type: logical,
}: SchemaElement): string | undefined {
  if (logical?.type === "TIMESTAMP") return logical.isAdjustedToUTC ? "Z" : "";
  if (converted === "DATE") return "";
  return type === "INT96" || converted?.startsWith("TIMESTAMP") ? "Z" : undefined;
}
