import { type Block, NumberKernel } from "../../src/authoring.js";

const LAST_VALUE = 0;
const MISSING_ROWS = 1;

/** The last non-missing value of a series, and how many rows ago it came. */
export class ForwardFill extends NumberKernel {
  constructor() {
    super({ lastValue: Number.NaN, missingRows: 0 }, {});
  }

  /** Fills the first `limit` rows of each gap. */
  run(block: Block, input: Float64Array, limit: number, out: Float64Array): void {
    const { store, at } = this.memory;
    for (let row = 0; row < block.length; row++) {
      if (Number.isNaN(input[row])) {
        store[at + MISSING_ROWS]++;
      } else {
        store[at + LAST_VALUE] = input[row];
        store[at + MISSING_ROWS] = 0;
      }
      out[row] = store[at + MISSING_ROWS] <= limit ? store[at + LAST_VALUE] : Number.NaN;
    }
  }
}
