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

/** The step of a countdown whose close its last step must reach. */
const QUALIFYING_STEP = 8;

/** Setups go on beside a countdown, since one of the other side cancels it. */
export class PublishedSequence extends RecordKernel {
  protected readonly state = {
    highs: new History(SETUP_STEPS),
    lows: new History(SETUP_STEPS),
    closes: new History(SETUP_STEPS),
    setupSide: IDLE,
    setupSteps: 0,
    countdownSide: IDLE,
    countdownSteps: 0,
    qualifyingClose: Number.NaN,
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
      const setup = this.setUp(row);
      const completesSetup = setup !== NOTHING && state.setupSteps === SETUP_STEPS;
      const countdown = this.countDown(row);
      main[row] = completesSetup || countdown === NOTHING ? setup : countdown;
      setupSteps[row] = state.setupSteps;
      countdownSteps[row] = state.countdownSteps;
      support[row] = state.support;
      resistance[row] = state.resistance;
    }
  }

  private setUp(row: number): number {
    const { state } = this;
    const side = this.direction(row, 0);
    if (side !== IDLE && this.direction(row, 1) === -side) {
      state.setupSide = side;
      state.setupSteps = 0;
    }
    if (side !== state.setupSide) state.setupSide = IDLE;
    if (state.setupSide === IDLE) return NOTHING;
    if (++state.setupSteps < SETUP_STEPS) return coded(SETUP, side);

    state.setupSide = IDLE;
    let start = Number.NEGATIVE_INFINITY;
    for (let bars = 0; bars < SETUP_STEPS; bars++) start = Math.max(start, this.trueReach(-side, row, bars));
    if (side === BUY) state.resistance = start;
    else state.support = -start;
    if (state.countdownSide !== side) state.countdownSteps = 0;
    state.countdownSide = side;
    const lastTwo = Math.max(this.reach(side, row, 0), this.reach(side, row, 1));
    const isPerfect = lastTwo >= Math.max(this.reach(side, row, 2), this.reach(side, row, 3));
    return coded(isPerfect ? PERFECT_SETUP : SETUP, side);
  }

  private countDown(row: number): number {
    const { state } = this;
    const side = state.countdownSide;
    if (side === IDLE) return NOTHING;
    if (this.trueReach(side, row, 0) < side * (side === BUY ? state.resistance : state.support)) {
      state.countdownSide = IDLE;
      return NOTHING;
    }
    const close = ago(state.closes, row, 0);
    if (side * close < this.reach(side, row, 2)) return NOTHING;
    if (state.countdownSteps === COUNTDOWN_STEPS - 1) {
      if (this.reach(side, row, 0) < side * state.qualifyingClose) return NOTHING;
      state.countdownSide = IDLE;
    }
    if (++state.countdownSteps === QUALIFYING_STEP) state.qualifyingClose = close;
    return coded(COUNTDOWN, side);
  }

  /** The side of a bar's close against the close four bars before it. */
  private direction(row: number, bars: number): number {
    const { closes } = this.state;
    return Math.sign(ago(closes, row, bars) - ago(closes, row, bars + CLOSE_LAG));
  }

  /** How far a bar went to a side: its high for a sell, and minus its low for a buy. */
  private reach(side: number, row: number, bars: number): number {
    return side === SELL ? ago(this.state.highs, row, bars) : -ago(this.state.lows, row, bars);
  }

  /** The same, stretched to the close before the bar. */
  private trueReach(side: number, row: number, bars: number): number {
    return Math.max(this.reach(side, row, bars), side * ago(this.state.closes, row, bars + 1));
  }
}

function coded(buyValue: number, side: number): number {
  return side === SELL ? buyValue + 1 : buyValue;
}
