// What Ehlers builds on the dominant cycle: its smoothed period, its phase, and the trend without it.
import { type Block, History, RecordKernel } from "../../../../src/authoring.js";
import { finiteOrZero, shiftRight } from "../../common/index.js";
import { DEGREES_PER_RADIAN, DominantCycle, LONGEST_CYCLE } from "./dominant-cycle.js";

/** TA-Lib starts the filters this late wherever it looks back over a whole cycle. */
export const LATE_START = 37;
const PERIOD_GAIN = 0.33;
/** The phase runs up to this, and then starts again a whole turn lower. */
const HIGHEST_PHASE = 315;

export class CyclePeriod extends RecordKernel {
  protected readonly state: { cycle: DominantCycle; period: number };

  constructor(idleRows?: number) {
    super();
    this.state = { cycle: new DominantCycle(idleRows), period: 0 };
  }

  /** Both are NaN on the idle rows. */
  run(
    block: Block,
    input: Float64Array,
    periods = block.scratch(),
  ): Record<"periods" | "smoothed", Float64Array> {
    const { state } = this;
    const { cycle, smoothed } = state.cycle.run(block, input);
    for (let row = 0; row < block.length; row++) {
      periods[row] = state.period + PERIOD_GAIN * (cycle[row] - state.period);
      if (!Number.isNaN(periods[row])) state.period = periods[row];
    }
    return { periods, smoothed };
  }
}

/** The phase in degrees, from one term of the Fourier series of the last cycle's smoothed prices. */
export class CyclePhase extends History {
  constructor() {
    super(LONGEST_CYCLE - 1);
  }

  run(block: Block, smoothed: Float64Array, periods: Float64Array, out = block.scratch()): Float64Array {
    const { values, first } = this.push(block, smoothed);
    for (let row = 0, now = first; row < block.length; row++, now++) {
      const bars = Math.round(periods[row]);
      let sine = 0;
      let cosine = 0;
      for (let age = 1; age < bars; age++) {
        // A whole cycle cancels any constant. Without the latest price, a flat window gives exactly 0.
        const price = (values[now - age] || 0) - values[now];
        const angle = (2 * Math.PI * age) / bars;
        sine += Math.sin(angle) * price;
        cosine += Math.cos(angle) * price;
      }
      // The smoothed price lags by one bar, which is added back.
      const phase = Math.atan2(sine, cosine) * DEGREES_PER_RADIAN + 90 + 360 / periods[row];
      out[row] = phase - 360 * Math.ceil((phase - HIGHEST_PHASE) / 360);
    }
    return out;
  }
}

/** The mean of the last cycle's prices, averaged over four bars. */
export class Trendline extends RecordKernel {
  protected readonly state = { prices: new History(LONGEST_CYCLE - 1), means: new Float64Array(4) };

  run(block: Block, input: Float64Array, periods: Float64Array, out = block.scratch()): Float64Array {
    const { prices, means } = this.state;
    const { values, first } = prices.push(block, input);
    for (let row = 0; row < block.length; row++) {
      const bars = Math.round(periods[row]);
      let mean = 0;
      for (let age = 0; age < bars; age++) mean += values[first + row - age] / bars;
      shiftRight(means)[0] = finiteOrZero(mean);
      out[row] = 0.4 * means[0] + 0.3 * means[1] + 0.2 * means[2] + 0.1 * means[3];
    }
    return out;
  }
}
