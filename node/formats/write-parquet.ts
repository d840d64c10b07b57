import type { SchemaElement } from "hyparquet";
import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import type { ColumnKind } from "../columns/forms.js";
import { type Encoder, type OutputColumn, pieces } from "./format.js";
import { typedCells } from "./typed-cells.js";

const TYPES = {
  number: { type: "DOUBLE" },
  text: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  boolean: { type: "BOOLEAN" },
  time: { type: "INT64", logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MICROS" } },
} as const satisfies Record<ColumnKind, Partial<SchemaElement>>;
/** A row group is this many times as large as the usual piece, since each adds to the footer. */
const PIECES_PER_GROUP = 8;

export function parquetEncoder(outputs: readonly OutputColumn[]): Encoder {
  const bytes = new ByteWriter();
  const fields = outputs.map(
    ({ name, kind }) => ({ name, repetition_type: "OPTIONAL", ...TYPES[kind] }) as const,
  );
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [{ name: "root", num_children: fields.length }, ...fields],
  });
  const drain = (): Uint8Array => {
    const written = new Uint8Array(bytes.getBuffer());
    bytes.index = 0;
    return written;
  };
  return {
    async *encode(columns, length) {
      if (length === 0) return;
      for (const [start, end] of pieces(length, outputs.length / PIECES_PER_GROUP)) {
        const columnData = outputs.map((output, at) => ({
          name: output.name,
          data: typedCells(columns[at].slice(start, end), output),
        }));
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
