import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { type Encoder, type OutputColumn, pieces } from "./format.js";
import { elementsOf, toWritable } from "./parquet-schema.js";
import { ARROW_SCHEMA_KEY } from "./parquet-types.js";
import { typedCells, typeOf } from "./typed-cells.js";

/** A row group is this many times as large as the usual piece, since each adds to the footer. */
const PIECES_PER_GROUP = 8;

export async function parquetEncoder(outputs: readonly OutputColumn[]): Promise<Encoder> {
  const bytes = new ByteWriter();
  const fields = outputs.map((output) => ({ name: output.name, type: typeOf(output) }));
  const arrowTypes = outputs.some(({ stored }) => stored) ? await import("./arrow-types.js") : undefined;
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [
      { name: "root", num_children: fields.length },
      ...fields.flatMap(({ name, type }) => elementsOf(name, type)),
    ],
    kvMetadata: arrowTypes && [{ key: ARROW_SCHEMA_KEY, value: arrowTypes.encodeSchema(fields) }],
  });
  const drain = (): Uint8Array => {
    const written = new Uint8Array(bytes.getBuffer());
    bytes.index = 0;
    return written;
  };
  return {
    async *encode(columns, length, originals = []) {
      if (length === 0) return;
      for (const [start, end] of pieces(length, outputs.length / PIECES_PER_GROUP)) {
        const columnData = outputs.map((output, at) => {
          const { name, stored } = output;
          const cells = typedCells(output, columns[at], originals[at], start, end);
          return { name, data: stored ? cells.map((value) => toWritable(stored, value)) : cells };
        });
        await writer.write({ columnData, rowGroupSize: end - start });
        yield drain();
      }
    },
    async *finish() {
      await writer.finish();
      yield drain();
    },
  };
}
