// Writes a column of doubles as one plain page. The library boxes every value, which costs several times the features.
import { ByteWriter, type ParquetWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";

export type ColumnChunk = ParquetWriter["row_groups"][number]["columns"][number];

const SAMPLE_VALUES = 1024;

/** Whether a sample shows so few different values that the library's dictionary would pay. */
export function suitsDictionary(values: Float64Array): boolean {
  const size = Math.min(values.length, SAMPLE_VALUES);
  const sample = Array.from({ length: size }, (_, at) => values[Math.floor((at * values.length) / size)]);
  const present = sample.filter((value) => !Number.isNaN(value));
  return 2 * new Set(present).size <= present.length;
}

/** Snappy gains little on most features, and takes longer than all the rest. It is used where it halves a sample. */
function suitsSnappy(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(-SAMPLE_VALUES * Float64Array.BYTES_PER_ELEMENT);
  return 2 * snappyCompress(sample).length <= sample.length;
}

export class DoublesWriter {
  private present = new Float64Array(0);

  constructor(private readonly out: ByteWriter) {}

  /** NaN is written as null. At least one value must be present. */
  write(name: string, values: Float64Array): ColumnChunk {
    const { out } = this;
    const { present, isPresent, min, max } = this.separate(values);
    const nullCount = values.length - present.length;
    const levels = definitionLevels(nullCount > 0 ? isPresent : undefined, values.length);
    const plain = new Uint8Array(present.buffer, 0, present.byteLength);
    const isCompressed = suitsSnappy(plain);
    const page = isCompressed ? snappyCompress(plain) : plain;
    const start = out.offset;
    writePageHeader(out, {
      type: "DATA_PAGE_V2",
      uncompressed_page_size: levels.length + plain.length,
      compressed_page_size: levels.length + page.length,
      data_page_header_v2: {
        num_values: values.length,
        num_nulls: nullCount,
        num_rows: values.length,
        encoding: "PLAIN",
        definition_levels_byte_length: levels.length,
        repetition_levels_byte_length: 0,
        is_compressed: isCompressed,
      },
    });
    out.appendBytes(levels);
    out.appendBytes(page);
    const size = out.offset - start;
    return {
      file_offset: BigInt(start),
      meta_data: {
        type: "DOUBLE",
        encodings: ["PLAIN", "RLE"],
        path_in_schema: [name],
        codec: isCompressed ? "SNAPPY" : "UNCOMPRESSED",
        num_values: BigInt(values.length),
        total_compressed_size: BigInt(size),
        total_uncompressed_size: BigInt(size - page.length + plain.length),
        data_page_offset: BigInt(start),
        // The format wants a bound of zero to cover both zeros.
        statistics: { min_value: min || -0, max_value: max || 0, null_count: BigInt(nullCount) },
      },
    };
  }

  /** The values that are present, their bounds, and a bit for each row that has one. */
  private separate(values: Float64Array): {
    present: Float64Array;
    isPresent: Uint8Array;
    min: number;
    max: number;
  } {
    if (this.present.length < values.length) this.present = new Float64Array(values.length);
    const { present } = this;
    const isPresent = new Uint8Array(Math.ceil(values.length / 8)).fill(0xff);
    let count = 0;
    let min = Number.POSITIVE_INFINITY;
    let max = Number.NEGATIVE_INFINITY;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (Number.isNaN(value)) isPresent[row >> 3] ^= 1 << (row & 7);
      else present[count++] = value;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    return { present: present.subarray(0, count), isPresent, min, max };
  }
}

/** One run: of the bits, or of so many ones. Its header is its length, and a last bit that tells which kind it is. */
function definitionLevels(isPresent: Uint8Array | undefined, rowCount: number): Uint8Array {
  const levels = new ByteWriter();
  levels.appendVarInt(isPresent ? 2 * isPresent.length + 1 : 2 * rowCount);
  levels.appendBytes(isPresent ?? Uint8Array.of(1));
  return levels.getBytes();
}
