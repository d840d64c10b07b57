// Takes the columns out of a piece's records, through assembly/split-records.ts.
import type { SplitRecordsExports } from "../../src/wasm/generated/split-records.js";
import type { Instance } from "../../src/wasm/instance.js";
import { SHAPE_COUNT } from "../cells/number.js";

/** One column. It lies in shared memory, and lasts only until the next is gathered. */
export interface Gathered {
  /** As in `Findings`. */
  readonly values: Float64Array;
  readonly shapes: Uint8Array;
  readonly shapeCounts: Int32Array;
  /** Whether some cell is left for `finishReading`. */
  readonly isUnfinished: boolean;
  /** The offsets of `Numerals`, and then its bytes. */
  readonly numerals: Uint8Array;
}

/** A value, a first cell, a shape and an offset. */
const ROW_BYTES = 8 + 4 + 1 + 4;

export class ColumnGatherer {
  /** The memory that it needs from `start` on, beside as much as the text has. */
  static bytesFor(mostRows: number): number {
    return ROW_BYTES * (mostRows + 1) + 4 * SHAPE_COUNT;
  }

  /** Each row's first cell among the records. The caller fills it in. */
  readonly firsts: Int32Array;
  private readonly values: Float64Array;
  private readonly shapeCounts: Int32Array;
  private readonly shapes: Uint8Array;
  private readonly offsets: Int32Array;

  constructor(
    private readonly instance: Instance<SplitRecordsExports>,
    start: number,
    mostRows: number,
  ) {
    const { buffer } = instance.u8;
    this.values = new Float64Array(buffer, start, mostRows);
    this.firsts = new Int32Array(buffer, endOf(this.values), mostRows);
    this.shapeCounts = new Int32Array(buffer, endOf(this.firsts), SHAPE_COUNT);
    this.shapes = new Uint8Array(buffer, endOf(this.shapeCounts), 4 * Math.ceil(mostRows / 4));
    this.offsets = new Int32Array(buffer, endOf(this.shapes), mostRows + 1);
  }

  /** The cells that lie `position` after each of the first `length` of `firsts`. */
  gather(length: number, position: number): Gathered {
    const { firsts, values, shapes, shapeCounts, offsets } = this;
    const { exports, base, u8 } = this.instance;
    shapeCounts.fill(0);
    exports.setColumnTargets(
      values.byteOffset,
      shapes.byteOffset,
      shapeCounts.byteOffset,
      offsets.byteOffset,
    );
    const isUnfinished = exports.gatherColumn(base, firsts.byteOffset, length, position) === 1;
    return {
      values: values.subarray(0, length),
      shapes: shapes.subarray(0, length),
      shapeCounts,
      isUnfinished,
      numerals: u8.subarray(offsets.byteOffset, offsets.byteOffset + 4 * (length + 1) + offsets[length]),
    };
  }
}

function endOf(view: ArrayBufferView): number {
  return view.byteOffset + view.byteLength;
}
