import { type Block, History, RecordKernel } from "../../../../src/authoring.js";
import { defineIndicator } from "../../common/index.js";

const SETUP_STEPS = 9;
const COUNTDOWN_STEPS = 13;
const CLOSE_LAG = 4;

// A side is the direction in which the closes move.
const BUY = -1;
const SELL = 1;
const IDLE = 0;

// The values of the buy side. Those of the sell side are 1 more.
const NOTHING = 0;
const SETUP = 1;
const COUNTDOWN = 3;
const PERFECT_SETUP = 5;

function ago({ values, first }: History, row: number, bars: number): number {
  return values[first + row - bars];
}

class Sequence extends RecordKernel {
  protected readonly state = {
    highs: new History(SETUP_STEPS),
    lows: new History(SETUP_STEPS),
    closes: new History(CLOSE_LAG + 1),
    side: IDLE,
    setupSteps: 0,
    countdownSteps: 0,
    support: Number.NaN,
    resistance: Number.NaN,
  };

  run(block: Block): void {
    const { state } = this;
    const [main, setupSteps, countdownSteps, support, resistance] = block.outputs;
    state.highs.push(block, block.inputs[0]);
    state.lows.push(block, block.inputs[1]);
    const { first, oldest } = state.closes.push(block, block.inputs[2]);
    for (let row = Math.max(0, CLOSE_LAG + 1 - (first - oldest)); row < block.length; row++) {
      main[row] = this.step(row);
      setupSteps[row] = state.setupSteps;
      countdownSteps[row] = state.countdownSteps;
      support[row] = state.support;
      resistance[row] = state.resistance;
    }
  }

  private step(row: number): number {
    const { state } = this;
    if (state.side === IDLE) {
      const side = this.direction(row, 0);
      if (side === IDLE || this.direction(row, 1) !== -side) return NOTHING;
      state.side = side;
      state.setupSteps = 0;
    }
    const { side } = state;
    const value = state.setupSteps < SETUP_STEPS ? this.continueSetup(row) : this.countDown(row);
    return value !== NOTHING && side === SELL ? value + 1 : value;
  }

  private continueSetup(row: number): number {
    const { state } = this;
    if (this.direction(row, 0) !== state.side) {
      state.side = IDLE;
      return NOTHING;
    }
    if (++state.setupSteps < SETUP_STEPS) return SETUP;

    let highest = Number.NEGATIVE_INFINITY;
    let lowest = Number.POSITIVE_INFINITY;
    for (let bars = 1; bars <= SETUP_STEPS; bars++) {
      highest = Math.max(highest, ago(state.highs, row, bars));
      lowest = Math.min(lowest, ago(state.lows, row, bars));
    }
    if (state.side === BUY) state.resistance = highest;
    else state.support = lowest;
    if (state.side * ago(state.closes, row, 0) > this.reach(row, 2)) state.countdownSteps = 1;
    const lastTwo = Math.max(this.reach(row, 0), this.reach(row, 1));
    return lastTwo > Math.max(this.reach(row, 2), this.reach(row, 3)) ? PERFECT_SETUP : SETUP;
  }

  private countDown(row: number): number {
    const { state } = this;
    const close = ago(state.closes, row, 0);
    if (state.side * close >= this.reach(row, 2)) {
      if (++state.countdownSteps === COUNTDOWN_STEPS) state.side = IDLE;
      return COUNTDOWN;
    }
    if (state.side === BUY ? close > state.resistance : close < state.support) state.side = IDLE;
    return NOTHING;
  }

  /** The side of a bar's close against the close four bars before it. */
  private direction(row: number, bars: number): number {
    const { closes } = this.state;
    return Math.sign(ago(closes, row, bars) - ago(closes, row, bars + CLOSE_LAG));
  }

  /** How far a bar went to the current side: its high for a sell, and minus its low for a buy. */
  private reach(row: number, bars: number): number {
    const { side, highs, lows } = this.state;
    return side === SELL ? ago(highs, row, bars) : -ago(lows, row, bars);
  }
}

/**
 * Counts the bars of a move towards its exhaustion. The main output is 1 in a buy setup, 5 on a perfect one's
 * last step, and 3 on a step of a buy countdown. The sell side mirrors it with 2, 6 and 4. Other bars, flat ones
 * included, give 0 and start nothing.
 *
 * - A buy setup opens when `C < C[4]` follows `C[1] > C[5]`. Each further `C < C[4]` is a step, and any other bar
 *   ends it.
 * - Step 9 is perfect if L or `L[1]` is below both `L[2]` and `L[3]`. It starts the countdown, and sets
 *   `resistancePrice` to the highest high of the nine bars before it. If `C < L[2]` it sets the count to 1.
 *   Otherwise the count goes on from the last countdown's, as in LEAN.
 * - In the countdown `C <= L[2]` is a step, and step 13 ends it. So does any other bar that closes above the
 *   resistance.
 *
 * `setupPhaseStepCount` and `countdownPhaseStepCount` keep their last values between phases.
 *
 * Warm-up: 6 rows. `resistancePrice` and `supportPrice` are NaN until a setup of their side is complete.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const close = [10, 10, 10, 10, 11, 9, 8, 12];
 * const counts = new ta.TomDemarkSequential().fit({ high: close, low: close, close });
 * counts.column("tds").slice(5); // => [1, 1, 0]
 * counts.column("tds__setupPhaseStepCount").slice(5); // => [1, 2, 2]
 */
export class TomDemarkSequential extends defineIndicator({
  type: "ta.TomDemarkSequential",
  summary: "DeMark's setups of 9 bars and countdowns of 13 (TDS).",
  reads: ["high", "low", "close"],
  name: () => "tds",
  warmUp: () => CLOSE_LAG + 2,
  outputs: () => ["", "setupPhaseStepCount", "countdownPhaseStepCount", "supportPrice", "resistancePrice"],
  state: () => ({ sequence: new Sequence() }),
  run(block, { sequence }) {
    sequence.run(block);
  },
}) {}
