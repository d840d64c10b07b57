import { copyRange } from "../../math/arrays.js";
import { TIME_TOLERANCE } from "../../time/spacing.js";
import { BLOCK_ROWS, type Block, type ReusableBlock } from "../block.js";
import { TimedKernel } from "./timed-lags.js";

/**
 * Holds rows back from a window of time that ends before the current row. A row passes once a later one's window
 * reaches it. Where no row lies right at a window's end, one with a missing value moves the window there.
 */
export class WaitingRows extends TimedKernel {
  /** @param endOf The latest time in the window of a row at `now`. The row itself is never in it. */
  constructor(private readonly endOf: (now: number) => number) {
    super();
  }

  /** Has `work` run on the rows that pass, in the block `inner`, and gives each row the outputs at its window's end. */
  run(block: Block, inner: ReusableBlock, work: (inner: Block) => void): void {
    const { values, first, oldest, timeShift } = this.history.push(block, block.inputs[0]);
    const most = first - oldest + 2 * block.length;
    const passed = block.scratch(most);
    const times = block.scratch(most);
    const ends = block.indexScratch(block.length);
    let next = oldest;
    let count = 0;
    for (let row = 0; row < block.length; row++) {
      const end = this.endOf(block.times[row]);
      const before = count;
      for (; next < first + row && values[next + timeShift] < end + TIME_TOLERANCE; next++) {
        passed[count] = values[next];
        times[count++] = values[next + timeShift];
      }
      if (count === before || times[count - 1] < end) {
        passed[count] = Number.NaN;
        times[count++] = end;
      }
      ends[row] = count - 1;
    }
    this.history.keepLast(first + block.length - next);

    for (let from = 0, row = 0; from < count; from += BLOCK_ROWS) {
      inner.begin(Math.min(BLOCK_ROWS, count - from));
      copyRange(passed, from, inner.length, inner.inputs[0], 0);
      copyRange(times, from, inner.length, inner.times, 0);
      work(inner);
      for (; row < block.length && ends[row] < from + inner.length; row++)
        for (let output = 0; output < inner.outputs.length; output++)
          block.outputs[output][row] = inner.outputs[output][ends[row] - from];
    }
  }
}
