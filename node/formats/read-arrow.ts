import type { FileHandle } from "node:fs/promises";
import {
  CompressionType,
  compressionRegistry,
  DataType,
  type RecordBatch,
  RecordBatchReader,
  type Vector,
} from "apache-arrow";
import { decompressZstd } from "hyparquet-compressors";
import lz4 from "lz4js";
import { arrowColumns } from "../../src/frame/foreign.js";
import { type Cells, type RawBatch, rowNumbers, ValueCells } from "../cells/cells.js";
import { IsoWriter } from "../cells/stamp.js";
import { columnKeys } from "../columns/names.js";
import type { Source } from "../disk/source.js";
import { damagedFile } from "../faults.js";
import { LIMITS, overLimit } from "../limits.js";
import { pieces, type RawTable } from "./format.js";
import { columnBatches } from "./grid.js";

const FILE_MAGIC = "ARROW1";
const CODECS = [
  [CompressionType.LZ4_FRAME, (bytes: Uint8Array): Uint8Array => Uint8Array.from(lz4.decompress(bytes))],
  [CompressionType.ZSTD, (bytes: Uint8Array): Uint8Array => decompressZstd(bytes).slice()],
] as const;

export function openArrow(source: Source): RawTable {
  for (const [type, decompress] of CODECS) {
    if (compressionRegistry.get(type)?.decode) continue;
    compressionRegistry.set(type, { decode: (bytes) => decompress(requireModest(bytes)) });
  }
  return { unit: "row", batches: () => batches(source) };
}

/** A compressed buffer follows the eight bytes that give its size after decompression. */
function requireModest(bytes: Uint8Array): Uint8Array {
  const size = bytes.byteOffset < 8 ? 0 : new DataView(bytes.buffer).getBigInt64(bytes.byteOffset - 8, true);
  if (size > LIMITS.wholeBytes)
    throw overLimit(
      "an Arrow file",
      "after decompression a column of a batch has",
      LIMITS.wholeBytes,
      "bytes",
    );
  return bytes;
}

async function* batches(source: Source): AsyncGenerator<RawBatch> {
  try {
    const isFile = source.read(0, FILE_MAGIC.length).toString("latin1") === FILE_MAGIC;
    const reader = await (isFile
      ? RecordBatchReader.from(handleOf(source))
      : RecordBatchReader.from(source.chunks()));
    const { schema } = await reader.open();
    if (!schema) throw new Error("it has no schema");
    const keys = columnKeys(
      schema.fields.map(({ name }) => name),
      source.name,
    );
    yield* columnBatches(
      keys.map((key) => ({ key, values: [] })),
      0,
    );
    let before = 0;
    for await (const batch of reader) {
      for (const [start, end] of pieces(batch.numRows, keys.length))
        yield toBatch(batch.slice(start, end), keys, before + start);
      before += batch.numRows;
    }
  } catch (error) {
    throw damagedFile(source.name, "Arrow", error);
  }
}

/** The part of a FileHandle that Arrow uses, over a source that stays open for the next pass. */
function handleOf(source: Source): FileHandle {
  const handle = {
    fd: source.descriptor,
    stat: async () => ({ size: source.size }),
    read: async (buffer: Uint8Array, offset: number, length: number, position: number) => {
      const bytesRead = source.read(position, position + length).copy(buffer, offset);
      if (bytesRead === 0 && length > 0) throw new Error("it ends too soon");
      return { buffer, bytesRead };
    },
    close: async () => {},
  };
  return handle as unknown as FileHandle;
}

function toBatch(batch: RecordBatch, keys: readonly string[], before: number): RawBatch {
  const columns = new Map(keys.map((key, at) => [key, toCells(batch, at)]));
  return { length: batch.numRows, columns, lines: rowNumbers(before, batch.numRows) };
}

function toCells(batch: RecordBatch, position: number): Cells {
  const vector: Vector | null = batch.getChildAt(position);
  const { type } = batch.schema.fields[position];
  if (vector && (DataType.isTimestamp(type) || DataType.isDate(type))) {
    const zone = DataType.isTimestamp(type) && type.timezone ? "Z" : "";
    const writer = new IsoWriter();
    const texts = Array.from(vector, (time) => (time === null ? null : writer.stampText(Number(time), zone)));
    return new ValueCells(texts, { holdsStamps: true });
  }
  const [[, values]] = arrowColumns({
    numRows: batch.numRows,
    schema: { fields: [{ name: "" }] },
    getChildAt: () => vector,
  });
  return new ValueCells(values);
}
