// An exercise boundary of the American put, from its integral equation (Kim 1990), collocated at Chebyshev's points
// as by Andersen, Lake and Offengeit. It lies on no grid, so the value is smooth right up to it.
import { normalCdf, normalDensity } from "../../../src/math/distributions.js";
import { addScaled, dot, zeros } from "../../../src/math/linear.js";
import { Interpolation, quadratureRule } from "./chebyshev.js";
import type { UnitPut } from "./contract.js";

/** The put is held above its upper boundary. Under a negative rate it is also held below a lower one. */
export const UPPER = 1;
export const LOWER = -1;
type Side = typeof UPPER | typeof LOWER;

const EXTRA_SAMPLES = 4;
const MOST_ROUNDS = 60;
/** Newton's method doubles its digits, so a relative step this small leaves an error of about its square. */
const LAST_STEP = 3e-6;
const LARGEST_STEP = 0.5;
/** The depth at expiry of a boundary that does not start at the strike. */
const DEPTH_AWAY_FROM_STRIKE = 0.64;

/** A term of an integral over the wait until exercise. */
interface Sample {
  readonly rootWait: number;
  readonly rootLeft: number;
  readonly weight: number;
  /** Interpolates the boundary at the time that is left after the wait. */
  readonly interpolation: Float64Array;
}

/** The logarithm of the spot at which holding begins, by the root of the time left. */
export class Boundary {
  /**
   * @param step The move of the boundary for a depth of 1 and the whole life.
   * @param depths How far it has moved since expiry at each point, in deviations of the time left.
   */
  constructor(
    private readonly interpolation: Interpolation,
    readonly atExpiry: number,
    private readonly step: number,
    readonly depths: Float64Array,
  ) {}

  at(rootLeft: number): number {
    return this.atExpiry + this.step * rootLeft * this.interpolation.valueAt(rootLeft, this.depths);
  }
}

export class BoundarySolver {
  private readonly interpolation: Interpolation;
  private readonly samplesByPoint: Sample[][];
  /** For each point: the slope of the equation's error in each depth, and then that error. */
  private readonly equations: Float64Array[];
  private readonly steps: Float64Array;
  private readonly gainSlopes: Float64Array;
  private readonly lossSlopes: Float64Array;

  constructor(points: number) {
    this.interpolation = new Interpolation(points);
    const rule = quadratureRule(points + EXTRA_SAMPLES);
    // The wait is `life sin² θ`, which takes the square roots out of both ends.
    this.samplesByPoint = Array.from(this.interpolation.points, (rootLife) =>
      rule.map(({ x, weight }) => {
        const rootWait = rootLife * Math.sin((Math.PI / 2) * x);
        const rootLeft = rootLife * Math.cos((Math.PI / 2) * x);
        const interpolation = this.interpolation.weightsAt(rootLeft);
        return { rootWait, rootLeft, weight: Math.PI * weight * rootWait * rootLeft, interpolation };
      }),
    );
    this.equations = zeros(points, points + 1);
    [this.steps, this.gainSlopes, this.lossSlopes] = zeros(3, points);
  }

  /** By Newton's method, from the boundary of a similar put if there is one. Undefined if that does not converge. */
  solve(put: UnitPut, side: Side, similar?: Boundary): Boundary | undefined {
    const depths = similar?.depths.slice() ?? this.guessDepths(put, side);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      for (let point = 0; point < depths.length; point++) this.linearize(put, side, depths, point);
      const steps = eliminate(this.equations, this.steps);
      let largest = 0;
      for (let at = 0; at < steps.length; at++) largest = Math.max(largest, Math.abs(steps[at] / depths[at]));
      if (!Number.isFinite(largest)) break;
      addScaled(depths, steps, -Math.min(1, LARGEST_STEP / largest));
      if (largest < LAST_STEP)
        return new Boundary(this.interpolation, startOf(put, side), -side * put.deviation, depths);
    }
    return undefined;
  }

  /** Roughly the depth near expiry, bent towards that of a put that never expires. */
  private guessDepths(put: UnitPut, side: Side): Float64Array {
    const { rate, payout, deviation } = put;
    const drift = rate - payout - deviation ** 2 / 2;
    const power = (drift + side * Math.sqrt(drift ** 2 + 2 * rate * deviation ** 2)) / deviation ** 2;
    const start = startOf(put, side);
    const perpetual = (side * (start + Math.log1p(1 / power))) / deviation;
    return this.interpolation.points.map((root) => {
      const gain = Math.max(Math.abs(rate - payout), rate * deviation * root);
      const fromStrike = Math.sqrt(2 * Math.log(2 + deviation / (5 * gain * root)));
      const belowStart = side === UPPER ? fromStrike + start / (deviation * root) : 0;
      const early = Math.max(DEPTH_AWAY_FROM_STRIKE, belowStart);
      return perpetual > 0 && Number.isFinite(perpetual)
        ? (-perpetual * Math.expm1((-early * root) / perpetual)) / root
        : early;
    });
  }

  /**
   * On the boundary, the time value has no slope in the spot. That slope is a gain less a loss, both of which can
   * lie far out in a normal tail, so the error is the logarithm of their ratio.
   */
  private linearize(put: UnitPut, side: Side, depths: Float64Array, point: number): void {
    const { rate, payout, deviation } = put;
    const gainSlopes = this.gainSlopes.fill(0);
    const lossSlopes = this.lossSlopes.fill(0);
    const start = startOf(put, side);
    const rateAtStart = side === UPPER ? Math.max(rate, payout) : payout;
    const drift = (side * (rate - payout + deviation ** 2 / 2)) / deviation;
    const payoutGain = Math.max(0, side * payout);
    const payoutLoss = Math.max(0, -side * payout);
    const rootLife = this.interpolation.points[point];
    let gain = 0;
    let loss = 0;
    if (side === UPPER) {
      const d1 = start / (deviation * rootLife) - depths[point] + drift * rootLife;
      const discount = Math.exp(-payout * rootLife ** 2);
      gain = discount * normalCdf(d1);
      gainSlopes[point] = -discount * normalDensity(d1);
    }
    for (const { rootWait, rootLeft, weight, interpolation } of this.samplesByPoint[point]) {
      const depth = rootLeft * dot(interpolation, depths);
      const d1 = (depth - rootLife * depths[point]) / rootWait + drift * rootWait;
      const asset = weight * Math.exp(-payout * rootWait ** 2);
      const held = payout === 0 ? 0 : asset * normalCdf(d1);
      const density = (asset * normalDensity(d1)) / rootWait;
      // What exercise on the boundary earns, for each unit of the spot: rate / boundary - payout.
      const growth = rateAtStart * Math.expm1(side * deviation * depth);
      const earned = (rateAtStart - payout + growth) / deviation;
      gain += payoutGain * held;
      loss += payoutLoss * held + density * earned;

      const gainSlope = payoutGain * density;
      const lossSlope = density * (payoutLoss - (earned * d1) / rootWait);
      gainSlopes[point] -= rootLife * gainSlope;
      lossSlopes[point] -= rootLife * lossSlope;
      const gainByDepth = rootLeft * gainSlope;
      const lossByDepth = rootLeft * (lossSlope + density * side * (rateAtStart + growth));
      for (let at = 0; at < depths.length; at++) {
        gainSlopes[at] += gainByDepth * interpolation[at];
        lossSlopes[at] += lossByDepth * interpolation[at];
      }
    }
    const equation = this.equations[point];
    equation[depths.length] = Math.log(gain / loss);
    for (let at = 0; at < depths.length; at++) {
      equation[at] = gainSlopes[at] / gain - lossSlopes[at] / loss;
    }
  }
}

/** Gaussian elimination in place: `leastSquares` allocates, which here would cost a quarter of the time. */
function eliminate(equations: Float64Array[], solution: Float64Array): Float64Array {
  const count = solution.length;
  for (let at = 0; at < count; at++) {
    for (let later = at + 1; later < count; later++) {
      const [pivot, other] = [equations[at], equations[later]];
      if (Math.abs(other[at]) > Math.abs(pivot[at])) [equations[at], equations[later]] = [other, pivot];
      addScaled(equations[later], equations[at], -equations[later][at] / equations[at][at]);
    }
  }
  solution.fill(0);
  for (let at = count - 1; at >= 0; at--) {
    solution[at] = (equations[at][count] - dot(solution, equations[at])) / equations[at][at];
  }
  return solution;
}

/** At expiry, the put is exercised below the strike wherever the interest on that exceeds the payout. */
function startOf({ rate, payout }: UnitPut, side: Side): number {
  return side === LOWER || payout > rate ? Math.log(rate / payout) : 0;
}
