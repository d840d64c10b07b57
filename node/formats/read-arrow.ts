import type { FileHandle } from "node:fs/promises";
import {
  CompressionType,
  compressionRegistry,
  type RecordBatch,
  RecordBatchReader,
  type Schema,
} from "apache-arrow";
import { decompressZstd } from "hyparquet-compressors";
import lz4 from "lz4js";
import { storedTypeOf, storedValues } from "../../src/frame/arrow.js";
import type { StoredType } from "../../src/frame/stored.js";
import { type RawBatch, rowNumbers } from "../cells/cells.js";
import { StoredCells } from "../cells/stored-cells.js";
import { columnKeys } from "../columns/names.js";
import type { Source } from "../disk/source.js";
import { LIMITS, overLimit } from "../limits.js";
import { identityOf } from "./arrow-data.js";
import { arrowFault, requireLittleEndian } from "./arrow-refusals.js";
import { pieces, type RawTable } from "./format.js";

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
  return { unit: "row", batches: (keys) => batches(source, keys), storedTypes: () => storedTypes(source) };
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

interface Field {
  readonly key: string;
  readonly position: number;
  readonly type: StoredType;
}

async function openReader(
  source: Source,
): Promise<{ fields: Field[]; records: AsyncIterable<RecordBatch> | Iterable<RecordBatch> }> {
  const isFile = source.read(0, FILE_MAGIC.length).toString("latin1") === FILE_MAGIC;
  requireLittleEndian(source, isFile);
  const reader = await (isFile
    ? RecordBatchReader.from(handleOf(source))
    : RecordBatchReader.from(source.chunks()));
  const { schema }: { schema: Schema | undefined } = await reader.open();
  if (!schema) throw new Error("it has no schema");
  const keys = columnKeys(
    schema.fields.map(({ name }) => name),
    source.name,
  );
  const fields = schema.fields.map(({ type }, position) => ({
    key: keys[position],
    position,
    type: storedTypeOf(type),
  }));
  return { fields, records: reader };
}

async function* batches(source: Source, keys: ReadonlySet<string> | undefined): AsyncGenerator<RawBatch> {
  try {
    const { fields, records } = await openReader(source);
    const wanted = fields.filter(({ key }) => keys?.has(key) ?? true);
    yield toBatch(undefined, wanted, 0);
    let before = 0;
    for await (const batch of records) {
      for (const [start, end] of pieces(batch.numRows, fields.length))
        yield toBatch(batch.slice(start, end), wanted, before + start);
      before += batch.numRows;
    }
  } catch (error) {
    throw arrowFault(source.name, error);
  }
}

/** Each dictionary comes with all its values, in their order. */
async function storedTypes(source: Source): Promise<Map<string, StoredType>> {
  const { fields, records } = await openReader(source);
  const encoded = fields.filter(({ type }) => type.dictionary);
  const entries = new Map(encoded.map((field) => [field, new Map<unknown, unknown>()]));
  const seen = new WeakSet<object>();
  for await (const batch of encoded.length > 0 ? records : []) {
    for (const [{ position }, known] of entries) {
      const { dictionary } = batch.data.children[position];
      if (!dictionary || seen.has(dictionary)) continue;
      for (const value of storedValues(dictionary)) if (value !== null) known.set(identityOf(value), value);
      seen.add(dictionary);
    }
  }
  return new Map(
    fields.map((field) => {
      const { key, type } = field;
      const values = [...(entries.get(field)?.values() ?? [])];
      // A stream may replace a dictionary, and all of them together may outgrow the type of the index.
      const fits =
        type.dictionary &&
        values.length > 0 &&
        values.length <= 2 ** (type.dictionary.index.bits - Number(type.dictionary.index.isSigned));
      return [key, { ...type, dictionary: fits ? { ...type.dictionary, values } : undefined }];
    }),
  );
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

function toBatch(batch: RecordBatch | undefined, fields: readonly Field[], before: number): RawBatch {
  const length = batch?.numRows ?? 0;
  const columns = fields.map(({ key, position, type }) => {
    const vector = batch?.getChildAt(position);
    return [key, new StoredCells(type, vector ? storedValues(vector) : [])] as const;
  });
  return { length, columns: new Map(columns), lines: rowNumbers(before, length) };
}
