import { approach, type Block, type ExponentialAverage, NumberKernel } from "../../../../src/authoring.js";
import { positivePart, wilderAverage } from "../../common/index.js";

const WITHOUT_MOVEMENT = 50;
const LAST_HIGH = 0;
const LAST_LOW = 1;

type Averages = { rise: ExponentialAverage; fall: ExponentialAverage; strength: ExponentialAverage };

/** The move, if it is the larger of the bar's two. Multiplying spares a branch that no processor could predict. */
function moveIfLarger(move: number, isLarger: boolean): number {
  return Number(isLarger) * positivePart(move);
}

/** The range divides both indices, so their DX needs only the average moves. Without any it is NaN, which an average skips. */
function directionalIndex(up: number, down: number): number {
  return 100 * (Math.abs(up - down) / (up + down));
}

/** The average moves up and down of a block whose first inputs are the high and the low, and the ADX of them. */
export class DirectionalMovement extends NumberKernel<Averages> {
  constructor(period: number) {
    super(
      { lastHigh: Number.NaN, lastLow: Number.NaN },
      { rise: wilderAverage(period), fall: wilderAverage(period), strength: wilderAverage(period) },
    );
  }

  /** Writes the ADX to `out`, and the average moves up and down to `plus` and `minus`. */
  run(block: Block, out: Float64Array, plus = block.scratch(), minus = block.scratch()): Float64Array {
    // The strength is the last of the three averages to settle.
    if (this.state.strength.isSettled) this.runSettled(block, out, plus, minus);
    else this.runInStages(block, out, plus, minus);
    const { store, at } = this.memory;
    store[at + LAST_HIGH] = block.inputs[0][block.length - 1];
    store[at + LAST_LOW] = block.inputs[1][block.length - 1];
    return out;
  }

  private runInStages(block: Block, out: Float64Array, plus: Float64Array, minus: Float64Array): void {
    const [high, low] = block.inputs;
    const { store, at } = this.memory;
    const { length } = block;
    for (let row = 0; row < length; row++) {
      const rise = high[row] - (row > 0 ? high[row - 1] : store[at + LAST_HIGH]);
      const fall = (row > 0 ? low[row - 1] : store[at + LAST_LOW]) - low[row];
      plus[row] = moveIfLarger(rise, rise >= fall);
      minus[row] = moveIfLarger(fall, rise < fall);
    }
    this.state.rise.run(block, plus, plus);
    this.state.fall.run(block, minus, minus);
    for (let row = 0; row < length; row++) out[row] = directionalIndex(plus[row], minus[row]);
    this.state.strength.run(block, out, out);
    for (let row = 0; row < length; row++) if (plus[row] + minus[row] === 0) out[row] = WITHOUT_MOVEMENT;
  }

  private runSettled(block: Block, out: Float64Array, plus: Float64Array, minus: Float64Array): void {
    const [high, low] = block.inputs;
    const { store, at } = this.memory;
    const { state } = this;
    const { alpha } = state.strength;
    let lastHigh = store[at + LAST_HIGH];
    let lastLow = store[at + LAST_LOW];
    let up = state.rise.mean;
    let down = state.fall.mean;
    let strength = state.strength.mean;
    for (let row = 0; row < block.length; row++) {
      const rise = high[row] - lastHigh;
      const fall = lastLow - low[row];
      lastHigh = high[row];
      lastLow = low[row];
      plus[row] = up = approach(up, moveIfLarger(rise, rise >= fall), alpha);
      minus[row] = down = approach(down, moveIfLarger(fall, rise < fall), alpha);
      strength = approach(strength, directionalIndex(up, down), alpha);
      out[row] = up + down === 0 ? WITHOUT_MOVEMENT : strength;
    }
    state.rise.mean = up;
    state.fall.mean = down;
    state.strength.mean = strength;
  }
}
