import {
  AsyncByteQueue,
  Bool,
  type Data,
  type DataType,
  Field,
  Float64,
  makeData,
  RecordBatch,
  RecordBatchFileWriter,
  Schema,
  Struct,
  TimestampMicrosecond,
  Utf8,
  vectorFromArray,
} from "apache-arrow";
import type { Column } from "../../index.js";
import type { ColumnKind } from "../columns/forms.js";
import { type Encoder, type OutputColumn, pieces } from "./format.js";
import { type TypedCell, typedCells } from "./typed-cells.js";

const TYPES = {
  number: new Float64(),
  text: new Utf8(),
  boolean: new Bool(),
  time: new TimestampMicrosecond("UTC"),
} satisfies Record<ColumnKind, DataType>;

/** Keeps what Arrow's writer hands it until it is asked for. */
class Collector extends AsyncByteQueue {
  private readonly chunks: Uint8Array[] = [];

  override write(chunk: Uint8Array): void {
    this.chunks.push(chunk);
  }

  drain(): Uint8Array {
    return Buffer.concat(this.chunks.splice(0));
  }
}

export function arrowEncoder(outputs: readonly OutputColumn[]): Encoder {
  const schema = new Schema(outputs.map(({ name, kind }) => new Field(name, TYPES[kind], true)));
  const collector = new Collector();
  const writer = new RecordBatchFileWriter().reset(collector, schema);
  return {
    *encode(columns, rowCount) {
      if (rowCount === 0) return;
      for (const [start, end] of pieces(rowCount, outputs.length)) {
        const children = outputs.map((output, at) => toData(columns[at].slice(start, end), output));
        writer.write(
          new RecordBatch(
            schema,
            makeData({ type: new Struct(schema.fields), length: end - start, nullCount: 0, children }),
          ),
        );
        yield collector.drain();
      }
    },
    *finish() {
      writer.finish();
      yield collector.drain();
    },
  };
}

function toData(column: Column, output: OutputColumn): Data {
  const cells = typedCells(column, output);
  if (output.kind === "text" || output.kind === "boolean")
    return vectorFromArray(cells, TYPES[output.kind]).data[0];
  const shape = { length: cells.length, ...validityOf(cells) };
  if (output.kind === "time")
    return makeData({
      type: TYPES.time,
      data: BigInt64Array.from(cells, (cell) => BigInt(cell ?? 0)),
      ...shape,
    });
  return makeData({
    type: TYPES.number,
    data: column instanceof Float64Array ? column : Float64Array.from(cells, Number),
    ...shape,
  });
}

function validityOf(cells: readonly TypedCell[]): { nullBitmap: Uint8Array; nullCount: number } {
  const nullBitmap = new Uint8Array((cells.length + 7) >> 3);
  let nullCount = 0;
  for (let row = 0; row < cells.length; row++) {
    if (cells[row] === null) nullCount++;
    else nullBitmap[row >> 3] |= 1 << (row & 7);
  }
  return { nullBitmap, nullCount };
}
