import { ByteWriter, type ColumnSource, ParquetWriter } from "hyparquet-writer";
import type { Column } from "../../index.js";
import type { StoredType } from "../../src/frame/stored.js";
import type { Original } from "../columns/originals.js";
import { type Encoder, type OutputColumn, pieces } from "./format.js";
import { isOrderedText, writeCategories } from "./parquet-categories.js";
import { type ColumnChunk, DoublesWriter, suitsDictionary } from "./parquet-doubles.js";
import { elementsOf, toWritable } from "./parquet-schema.js";
import { ARROW_SCHEMA_KEY } from "./parquet-types.js";
import { typedCells, typeOf } from "./typed-cells.js";

/** A row group is this many times as large as the usual piece, since each adds to the footer. */
const PIECES_PER_GROUP = 8;

export async function parquetEncoder(outputs: readonly OutputColumn[]): Promise<Encoder> {
  const bytes = new ByteWriter();
  const fields = outputs.map((output) => ({ name: output.name, type: withKnownOrder(typeOf(output)) }));
  const arrowTypes = outputs.some(({ stored }) => stored) ? await import("./arrow-types.js") : undefined;
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [
      { name: "root", num_children: fields.length },
      ...fields.flatMap(({ name, type }) => elementsOf(name, type)),
    ],
    kvMetadata: arrowTypes && [{ key: ARROW_SCHEMA_KEY, value: arrowTypes.encodeSchema(fields) }],
  });
  const doubles = new DoublesWriter(bytes);
  const drain = (): Uint8Array => {
    const written = bytes.getBytes();
    bytes.index = 0;
    return written;
  };
  return {
    async *encode(columns, length, originals = []) {
      if (length === 0) return;
      for (const [start, end] of pieces(length, outputs.length / PIECES_PER_GROUP)) {
        const chunks: ColumnChunk[] = [];
        const waiting: ColumnSource[] = [];
        for (const [at, output] of outputs.entries()) {
          const { name, stored } = output;
          const column = columns[at];
          const numbers = doublesOf(output, column, originals[at], start, end);
          const { dictionary } = fields[at].type;
          if (dictionary?.isOrdered && dictionary.values) {
            await writeChunks(writer, waiting.splice(0), chunks);
            const cells = typedCells(output, column, originals[at], start, end);
            chunks.push(writeCategories(bytes, name, dictionary.values, cells));
          } else if (numbers && !suitsDictionary(numbers)) {
            await writeChunks(writer, waiting.splice(0), chunks);
            chunks.push(doubles.write(name, numbers));
            yield drain();
          } else {
            const cells = typedCells(output, column, originals[at], start, end);
            waiting.push({ name, data: stored ? cells.map((value) => toWritable(stored, value)) : cells });
          }
        }
        await writeChunks(writer, waiting, chunks);
        addRowGroup(writer, chunks, end - start);
        yield drain();
      }
    },
    async *finish() {
      await writer.finish();
      yield drain();
    },
  };
}

/** A dictionary is marked as ordered only if its order is written. */
function withKnownOrder(type: StoredType): StoredType {
  const { dictionary } = type;
  if (!dictionary || (isOrderedText(type) && dictionary.values)) return type;
  return { ...type, dictionary: { ...dictionary, isOrdered: false } };
}

/** With NaN for null. Undefined for any other type, and for stored doubles among which NaN is a value of its own. */
function doublesOf(
  { stored, kind }: OutputColumn,
  column: Column,
  original: Original | undefined,
  start: number,
  end: number,
): Float64Array | undefined {
  if (!stored)
    return kind === "number" && column instanceof Float64Array ? column.subarray(start, end) : undefined;
  if (stored.kind !== "float" || stored.bits !== 64 || !Array.isArray(original)) return undefined;
  const doubles = new Float64Array(end - start);
  for (let row = start; row < end; row++) {
    if (Number.isNaN(original[row])) return undefined;
    doubles[row - start] = original[row] ?? Number.NaN;
  }
  return doubles;
}

/** The library writes only whole row groups, so the one that it makes of these columns is taken back for its chunks. */
async function writeChunks(
  writer: ParquetWriter,
  columnData: ColumnSource[],
  chunks: ColumnChunk[],
): Promise<void> {
  if (columnData.length === 0) return;
  const rowGroupSize = columnData[0].data.length;
  await writer.write({ columnData, rowGroupSize });
  writer.num_rows -= BigInt(rowGroupSize);
  for (const chunk of writer.row_groups.pop()?.columns ?? []) chunks.push(chunk);
}

function addRowGroup(writer: ParquetWriter, columns: ColumnChunk[], rowCount: number): void {
  const total = (size: "total_compressed_size" | "total_uncompressed_size"): bigint =>
    columns.reduce((sum, { meta_data }) => sum + (meta_data?.[size] ?? 0n), 0n);
  writer.num_rows += BigInt(rowCount);
  writer.row_groups.push({
    columns,
    num_rows: BigInt(rowCount),
    total_byte_size: total("total_uncompressed_size"),
    total_compressed_size: total("total_compressed_size"),
  });
}
