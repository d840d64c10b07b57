// The American put by finite differences. Under a negative rate it is exercised only between two boundaries,
// which close up with the time left, and there their integral equations are unstable.
import type { AmericanPutSolver, PutValue, UnitPut } from "./contract.js";

/** In deviations: how far the grid reaches, and how near the spot its nodes are densest. */
const REACH = 5;
const DENSE_REACH = 0.1;
const NODES_PER_TIME_STEP = 16;

export class GridSolver implements AmericanPutSolver {
  constructor(private readonly nodesEachSide: number) {}

  solve(put: UnitPut, base: UnitPut): PutValue {
    const middle = this.nodesEachSide;
    const spots = layOut(base, middle);
    const values = new Grid(put, spots).stepBack(Math.ceil(spots.length / NODES_PER_TIME_STEP));
    const gapBelow = spots[middle] - spots[middle - 1];
    const gapAbove = spots[middle + 1] - spots[middle];
    const slopeBelow = (values[middle] - values[middle - 1]) / gapBelow;
    const slopeAbove = (values[middle + 1] - values[middle]) / gapAbove;
    const gamma = (2 * (slopeAbove - slopeBelow)) / (gapBelow + gapAbove);
    return { value: values[middle], delta: slopeBelow + (gamma * gapBelow) / 2, gamma };
  }
}

function layOut({ spot, rate, payout, deviation }: UnitPut, nodesEachSide: number): Float64Array {
  const dense = DENSE_REACH * deviation;
  const step = Math.asinh((REACH * deviation + Math.abs(rate - payout)) / dense) / nodesEachSide;
  return Float64Array.from(
    { length: 2 * nodesEachSide + 1 },
    (_, node) => spot * Math.exp(dense * Math.sinh(step * (node - nodesEachSide))),
  );
}

class Grid {
  /** The weights of each node's neighbours in the Black-Scholes equation. */
  private readonly below: Float64Array;
  private readonly above: Float64Array;
  private readonly sources: Float64Array;
  private readonly ratios: Float64Array;
  private readonly swept: Float64Array;

  constructor(
    private readonly put: UnitPut,
    private readonly spots: Float64Array,
  ) {
    const line = (): Float64Array => new Float64Array(spots.length);
    [this.below, this.above, this.sources, this.ratios, this.swept] = [
      line(),
      line(),
      line(),
      line(),
      line(),
    ];
    const variance = put.deviation ** 2;
    const drift = put.rate - put.payout;
    for (let node = 1; node < spots.length - 1; node++) {
      const down = 1 - spots[node - 1] / spots[node];
      const up = spots[node + 1] / spots[node] - 1;
      this.below[node] = (variance - drift * up) / (down * (down + up));
      this.above[node] = (variance + drift * down) / (up * (down + up));
    }
  }

  /** Today's values, by the second-order backward formula. The steps are shortest at expiry. */
  stepBack(steps: number): Float64Array {
    const { spots, sources, put } = this;
    const values = spots.map((spot) => Math.max(0, 1 - spot));
    const older = values.slice();
    for (let step = 0; step < steps; step++) {
      const growth = step < 2 ? 0 : (2 * step + 1) / (2 * step - 1);
      const share = (1 + growth) / (1 + 2 * growth);
      for (let node = 0; node < spots.length; node++) {
        sources[node] = values[node] + (growth ** 2 / (1 + 2 * growth)) * (values[node] - older[node]);
        older[node] = values[node];
        values[node] = 0;
      }
      const left = ((step + 1) / steps) ** 2;
      for (const end of [0, spots.length - 1]) {
        const held = Math.exp(-put.rate * left) - spots[end] * Math.exp(-put.payout * left);
        values[end] = Math.max(0, 1 - spots[end], held);
      }
      const length = (share * (2 * step + 1)) / steps ** 2;
      this.sweep(values, length, 1);
      this.sweep(values, length, -1);
    }
    return values;
  }

  /**
   * Brennan and Schwartz's solution of an implicit step is exact on one side of the exercise region, and too low
   * on the other. So it is run in both directions, and each node keeps the larger value.
   */
  private sweep(values: Float64Array, length: number, direction: 1 | -1): void {
    const { spots, sources, ratios, swept } = this;
    const [behind, ahead] = direction > 0 ? [this.below, this.above] : [this.above, this.below];
    const start = direction > 0 ? 0 : spots.length - 1;
    const end = spots.length - 1 - start;
    swept[start] = values[start];
    for (let node = start + direction; node !== end; node += direction) {
      const pull = behind[node] * (1 - ratios[node - direction]) + ahead[node];
      const scale = 1 / (1 + length * (pull + this.put.rate));
      ratios[node] = length * ahead[node] * scale;
      swept[node] = (sources[node] + length * behind[node] * swept[node - direction]) * scale;
    }
    let value = values[end];
    for (let node = end - direction; node !== start; node -= direction) {
      value = Math.max(1 - spots[node], swept[node] + ratios[node] * value);
      values[node] = Math.max(values[node], value);
    }
  }
}
