// Takes the bars that lack an input out of a block, and puts the outputs of the others back in their rows.

import type { Block } from "../../../src/authoring.js";
import { allFinite } from "../../../src/math/arrays.js";

/** The complete bars of a block. They write to the front of its outputs. */
class CompleteBars implements Block {
  readonly inputs: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  readonly times: Float64Array;

  constructor(
    private readonly whole: Block,
    inputs: readonly Float64Array[],
    /** Each bar's row in the whole block. */
    readonly rows: Int32Array,
    readonly length: number,
  ) {
    this.inputs = inputs.map((input) => this.pick(input));
    this.outputs = whole.outputs;
    this.times = this.pick(whole.times);
  }

  scratch(size: number = this.length): Float64Array {
    return this.whole.scratch(size);
  }

  indexScratch(size: number): Int32Array {
    return this.whole.indexScratch(size);
  }

  private pick(values: Float64Array): Float64Array {
    const picked = this.scratch();
    for (let bar = 0; bar < this.length; bar++) picked[bar] = values[this.rows[bar]];
    return picked;
  }
}

/** The rows in which all of `inputs` are present, as a block of those inputs; the block itself if none is missing. */
export function completeBars(block: Block, inputs = block.inputs): Block {
  const { length } = block;
  for (let position = 0; position < inputs.length; position++) {
    if (!allFinite(inputs[position], 0, length)) return withoutGaps(block, inputs);
  }
  return block;
}

function withoutGaps(block: Block, inputs: readonly Float64Array[]): Block {
  const { length } = block;
  const rows = block.indexScratch(length);
  let count = 0;
  for (let row = 0; row < length; row++) {
    let position = 0;
    while (position < inputs.length && !Number.isNaN(inputs[position][row])) position++;
    if (position === inputs.length) rows[count++] = row;
  }
  return new CompleteBars(block, inputs, rows, count);
}

/** Moves what `completeBars(block)` wrote to the rows that the bars came from. The other rows get NaN. */
export function spreadOutputs(bars: Block, block: Block): void {
  if (!(bars instanceof CompleteBars)) return;
  const { rows } = bars;
  for (const output of block.outputs) {
    let bar = bars.length - 1;
    for (let row = block.length - 1; row > bar; row--) {
      output[row] = bar >= 0 && rows[bar] === row ? output[bar--] : Number.NaN;
    }
  }
}
