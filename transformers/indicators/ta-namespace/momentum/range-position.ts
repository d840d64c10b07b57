// Where a value lies between a low and a high: the heart of every stochastic oscillator.
import { type Block, RollingWindow } from "../../../../src/authoring.js";
import type { PriceChannel } from "../../common/index.js";

/** `100 (value - lowest) / (highest - lowest)`, and `whenFlat` where the two are equal. */
export function percentOfRange(
  block: Block,
  values: Float64Array,
  lowest: Float64Array,
  highest: Float64Array,
  whenFlat: number,
  out = block.scratch(),
): Float64Array {
  for (let row = 0; row < block.length; row++) {
    const range = highest[row] - lowest[row];
    if (range === 0) out[row] = whenFlat;
    else out[row] = 100 * ((values[row] - lowest[row]) / range);
  }
  return out;
}

/** The close's place in the channel, for a block of highs, lows and closes. */
export function fastStochastic(
  block: Block,
  channel: PriceChannel,
  whenFlat: number,
  out?: Float64Array,
): Float64Array {
  const [high, low, close] = block.inputs;
  return percentOfRange(
    block,
    close,
    channel.lowest(block, low),
    channel.highest(block, high),
    whenFlat,
    out,
  );
}

/** A series' place in the range of its own last values. */
export class RangePosition extends RollingWindow {
  run(block: Block, input: Float64Array, whenFlat: number): Float64Array {
    this.push(block, input);
    return percentOfRange(block, input, this.min(), this.max(), whenFlat);
  }
}
