// Wilder's parabolic stop, which both of its indicators run.

import { approach, type Block, RecordKernel } from "../../../../src/authoring.js";

/** The fraction of its distance to the extreme that the stop moves on each bar. */
interface Acceleration {
  readonly start: number;
  readonly increment: number;
  readonly max: number;
}

export interface StopSettings {
  readonly long: Acceleration;
  readonly short: Acceleration;
  /** The first stop, negative if short; with 0, the first two bars decide. */
  readonly firstStop: number;
  readonly offsetOnReverse: number;
  /** Whether a short stop is written as a negative number. */
  readonly isSigned: boolean;
}

const UNDECIDED = 0;
const LONG = 1;
const SHORT = -1;

export class ParabolicStop extends RecordKernel {
  protected readonly state = {
    side: UNDECIDED,
    stop: Number.NaN,
    extreme: Number.NaN,
    factor: Number.NaN,
    lastHigh: Number.NaN,
    lastLow: Number.NaN,
  };

  constructor(private readonly settings: StopSettings) {
    super();
  }

  run(block: Block, high: Float64Array, low: Float64Array, out: Float64Array): void {
    const { state } = this;
    const { isSigned } = this.settings;
    for (let row = 0; row < block.length; row++) {
      if (Number.isNaN(state.lastHigh)) {
        out[row] = Number.NaN;
      } else {
        if (state.side === UNDECIDED) this.open(high[row], low[row]);
        const isHit = state.side === LONG ? low[row] <= state.stop : high[row] >= state.stop;
        if (isHit) this.reverse(high[row], low[row]);
        out[row] = isSigned ? state.side * state.stop : state.stop;
        this.follow(high[row], low[row]);
      }
      state.lastHigh = high[row];
      state.lastLow = low[row];
    }
  }

  private open(high: number, low: number): void {
    const { state } = this;
    const { firstStop } = this.settings;
    const fall = state.lastLow - low;
    const isShort = firstStop === 0 ? fall > 0 && fall > high - state.lastHigh : firstStop < 0;
    state.stop = Math.abs(firstStop) || (isShort ? state.lastHigh : state.lastLow);
    this.takeSide(isShort ? SHORT : LONG, high, low);
    // The bar that opens the position counts as its own previous bar.
    state.lastHigh = high;
    state.lastLow = low;
  }

  private reverse(high: number, low: number): void {
    const { state } = this;
    this.takeStop(state.extreme, -state.side, high, low);
    state.stop *= 1 + state.side * this.settings.offsetOnReverse;
    this.takeSide(-state.side, high, low);
  }

  private follow(high: number, low: number): void {
    const { state } = this;
    const { side } = state;
    const reach = side === LONG ? high : low;
    if (side * reach > side * state.extreme) {
      const { increment, max } = side === LONG ? this.settings.long : this.settings.short;
      state.extreme = reach;
      state.factor = Math.min(max, state.factor + increment);
    }
    this.takeStop(approach(state.stop, state.extreme, state.factor), side, high, low);
  }

  private takeSide(side: number, high: number, low: number): void {
    const { state, settings } = this;
    state.side = side;
    state.extreme = side === LONG ? high : low;
    state.factor = side === LONG ? settings.long.start : settings.short.start;
  }

  /** A stop never lies inside this bar or the one before. */
  private takeStop(stop: number, side: number, high: number, low: number): void {
    const { state } = this;
    state.stop = side === LONG ? Math.min(stop, low, state.lastLow) : Math.max(stop, high, state.lastHigh);
  }
}
