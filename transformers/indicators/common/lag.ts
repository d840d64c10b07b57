// A series against its own past.
import { type Block, History, subtract } from "../../../src/authoring.js";

/** The value of a fixed number of rows ago, and the changes since. Call one method once for each block. */
export class Lag extends History {
  constructor(private readonly rows: number) {
    super(rows);
  }

  /** `x[n]`. */
  run(block: Block, input: Float64Array, out?: Float64Array): Float64Array {
    return this.push(block, input).lag(block, this.rows, out);
  }

  /** `x - x[n]`. */
  change(block: Block, input: Float64Array, out?: Float64Array): Float64Array {
    return subtract(block, input, this.run(block, input), out);
  }

  /** `scale (x - x[n]) / x[n]`, and 0 where `x[n]` is 0. */
  rateOfChange(block: Block, input: Float64Array, scale: number, out = block.scratch()): Float64Array {
    const earlier = this.run(block, input);
    for (let row = 0; row < block.length; row++) {
      out[row] = earlier[row] === 0 ? 0 : (scale * (input[row] - earlier[row])) / earlier[row];
    }
    return out;
  }
}

/** Makes room at the front of a line of recent values, newest first, for a formula that feeds on its own past. */
export function shiftRight(line: Float64Array): Float64Array {
  for (let age = line.length - 1; age > 0; age--) line[age] = line[age - 1];
  return line;
}
