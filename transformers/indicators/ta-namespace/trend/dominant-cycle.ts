// Ehlers' homodyne discriminator, which measures the length and the phase of a series' main cycle.
import { type Block, RecordKernel } from "../../../../src/authoring.js";
import { finiteOrZero, shiftRight } from "../../common/index.js";

/** The rows that TA-Lib and LEAN skip before they start the filters. */
const IDLE_ROWS = 12;
const FILTER_TAPS = 7;
const SHORTEST_CYCLE = 6;
export const LONGEST_CYCLE = 50;
export const DEGREES_PER_RADIAN = 180 / Math.PI;

/** The line's values a quarter of a cycle later. */
function quarterTurn(line: Float64Array, cycle: number): number {
  return (0.0962 * (line[0] - line[6]) + 0.5769 * (line[2] - line[4])) * (0.075 * cycle + 0.54);
}

function smooth(old: number, next: number): number {
  return finiteOrZero(0.2 * next + 0.8 * old);
}

/** In degrees; 0 where it has no value. */
function angle(opposite: number, adjacent: number): number {
  return adjacent === 0 ? 0 : Math.atan(opposite / adjacent) * DEGREES_PER_RADIAN;
}

/** A value for each row of a block. All are NaN on the idle rows. */
interface CycleMeasures {
  /** The price, averaged over four bars. */
  readonly smoothed: Float64Array;
  readonly inPhase: Float64Array;
  readonly quadrature: Float64Array;
  /** The bars of a cycle. */
  readonly cycle: Float64Array;
  /** The degrees by which the phase fell. */
  readonly phaseFall: Float64Array;
}

export class DominantCycle extends RecordKernel {
  protected readonly state = {
    idleRows: IDLE_ROWS,
    prices: new Float64Array(4),
    smoothed: new Float64Array(FILTER_TAPS),
    detrended: new Float64Array(FILTER_TAPS),
    inPhase: new Float64Array(FILTER_TAPS),
    quadrature: new Float64Array(FILTER_TAPS),
    // The signal as a complex number, and that number times the conjugate of the one before.
    signalReal: 0,
    signalImaginary: 0,
    turnReal: 0,
    turnImaginary: 0,
    cycle: 0,
    phase: 0,
  };

  constructor(idleRows = IDLE_ROWS) {
    super();
    this.state.idleRows = idleRows;
  }

  run(block: Block, input: Float64Array): CycleMeasures {
    const { state } = this;
    const smoothed = block.scratch();
    const inPhase = block.scratch();
    const quadrature = block.scratch();
    const cycle = block.scratch();
    const phaseFall = block.scratch();
    for (let row = 0; row < block.length; row++) {
      shiftRight(state.prices)[0] = input[row];
      if (state.idleRows > 0) {
        state.idleRows--;
        smoothed[row] = inPhase[row] = quadrature[row] = cycle[row] = phaseFall[row] = Number.NaN;
        continue;
      }
      const phaseBefore = state.phase;
      this.splitSignal();
      this.measureCycle();
      smoothed[row] = state.smoothed[0];
      inPhase[row] = state.inPhase[0];
      quadrature[row] = state.quadrature[0];
      cycle[row] = state.cycle;
      phaseFall[row] = phaseBefore - state.phase;
    }
    return { smoothed, inPhase, quadrature, cycle, phaseFall };
  }

  private splitSignal(): void {
    const { prices, smoothed, detrended, inPhase, quadrature, cycle } = this.state;
    shiftRight(smoothed)[0] = (4 * prices[0] + 3 * prices[1] + 2 * prices[2] + prices[3]) / 10;
    shiftRight(detrended)[0] = quarterTurn(smoothed, cycle);
    shiftRight(quadrature)[0] = quarterTurn(detrended, cycle);
    shiftRight(inPhase)[0] = detrended[3];
    this.state.phase = angle(quadrature[0], inPhase[0]);
  }

  private measureCycle(): void {
    const { state } = this;
    const { inPhase, quadrature, signalReal, signalImaginary, cycle } = state;
    const real = smooth(signalReal, inPhase[0] - quarterTurn(quadrature, cycle));
    const imaginary = smooth(signalImaginary, quadrature[0] + quarterTurn(inPhase, cycle));
    state.turnReal = smooth(state.turnReal, real * signalReal + imaginary * signalImaginary);
    state.turnImaginary = smooth(state.turnImaginary, real * signalImaginary - imaginary * signalReal);
    state.signalReal = real;
    state.signalImaginary = imaginary;

    const turn = angle(state.turnImaginary, state.turnReal);
    const nearLast = Math.min(1.5 * cycle, Math.max(0.67 * cycle, turn > 0 ? 360 / turn : 0));
    state.cycle = smooth(cycle, Math.min(LONGEST_CYCLE, Math.max(SHORTEST_CYCLE, nearLast)));
  }
}
