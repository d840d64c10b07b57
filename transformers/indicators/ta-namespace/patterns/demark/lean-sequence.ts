import { type Block, History, RecordKernel } from "../../../../../src/authoring.js";
import {
  ago,
  BUY,
  CLOSE_LAG,
  COUNTDOWN,
  COUNTDOWN_STEPS,
  IDLE,
  NOTHING,
  PERFECT_SETUP,
  SELL,
  SETUP,
  SETUP_STEPS,
} from "./terms.js";

/** One phase at a time, and a count that is never cleared. */
export class LeanSequence extends RecordKernel {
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
