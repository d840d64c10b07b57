import {
  AsyncByteQueue,
  Field,
  makeData,
  RecordBatch,
  RecordBatchFileWriter,
  Schema,
  Struct,
} from "apache-arrow";
import { dataMaker } from "./arrow-data.js";
import { arrowType, encodedType } from "./arrow-types.js";
import { type Encoder, type OutputColumn, pieces } from "./format.js";
import { typedCells, typeOf } from "./typed-cells.js";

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
  const types = outputs.map(typeOf);
  const schema = new Schema(
    types.map(
      (type, at) =>
        new Field(outputs[at].name, type.dictionary?.values ? encodedType(type) : arrowType(type), true),
    ),
  );
  const makers = types.map((type, at) => dataMaker(type, schema.fields[at].type));
  const collector = new Collector();
  const writer = new RecordBatchFileWriter().reset(collector, schema);
  return {
    *encode(columns, rowCount, originals = []) {
      if (rowCount === 0) return;
      for (const [start, end] of pieces(rowCount, outputs.length)) {
        const children = outputs.map((output, at) =>
          makers[at](typedCells(output, columns[at], originals[at], start, end)),
        );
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
