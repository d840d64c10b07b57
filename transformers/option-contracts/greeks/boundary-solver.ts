// The American put from the integral equation of its exercise boundary, in the way of Andersen, Lake and
// Offengeit. The boundary is solved for itself and lies on no grid, so the value is smooth right up to it.
import { normalCdf, normalDensity } from "../../../src/math/distributions.js";
import { dot } from "../../../src/math/linear.js";
import { chebyshevPoints, interpolationWeights, quadratureRule } from "./chebyshev.js";
import type { AmericanPutSolver, PutValue, UnitPut } from "./contract.js";
import { blackValue } from "./european.js";

/** A term of an integral over the wait until exercise. */
interface Sample {
  readonly wait: number;
  readonly weight: number;
  /** Interpolates the boundary at the time that is left after the wait. */
  readonly interpolation: Float64Array;
}

const EXTRA_ROUNDS = 2;

/** The wait is `life sin² θ`, which takes the square roots out of both ends. A `crowding` above 1 favours short waits. */
function samplesOf(points: Float64Array, rootLife: number, count: number, crowding: number): Sample[] {
  return quadratureRule(count).map(({ x, weight }) => {
    const angle = (Math.PI / 2) * x ** crowding;
    return {
      wait: (rootLife * Math.sin(angle)) ** 2,
      weight: ((weight * crowding * angle) / x) * rootLife ** 2 * Math.sin(2 * angle),
      interpolation: interpolationWeights(points, rootLife * Math.cos(angle)),
    };
  });
}

/** For a rate of at least 0, where the put is exercised at any spot below one boundary. */
export class BoundarySolver implements AmericanPutSolver {
  /** The roots of the times left at which the boundary is found. */
  private readonly points: Float64Array;
  private readonly samplesByPoint: Sample[][];
  private readonly valueSamples: Sample[];

  /** @param resolution The number of points. The samples and the rounds grow with it. */
  constructor(resolution: number) {
    const points = chebyshevPoints(resolution);
    this.points = points;
    this.samplesByPoint = Array.from(points, (root) =>
      samplesOf(points, root, Math.ceil(1.5 * resolution), 1),
    );
    this.valueSamples = samplesOf(points, 1, 8 * resolution, 3);
  }

  /** The European value, plus the interest on the strike minus the payout for as long as the spot is below the boundary. */
  solve(put: UnitPut): PutValue {
    const { spot, rate, payout, deviation } = put;
    const boundary = this.findBoundary(put);
    const logSpot = Math.log(spot);
    if (logSpot <= boundary.at(this.points.length - 1)) return { value: 1 - spot, delta: -1, gamma: 0 };

    const drift = rate - payout + deviation ** 2 / 2;
    const dAtExpiry = (logSpot + drift) / deviation;
    let value = blackValue(-1, spot * Math.exp(-payout), Math.exp(-rate), deviation);
    let delta = -Math.exp(-payout) * normalCdf(-dAtExpiry);
    let gamma = (Math.exp(-payout) * normalDensity(dAtExpiry)) / deviation;
    for (const sample of this.valueSamples) {
      const { wait, weight } = sample;
      const spread = deviation * Math.sqrt(wait);
      const logBoundary = boundary.after(sample);
      const d1 = (logSpot - logBoundary + drift * wait) / spread;
      const asset = weight * Math.exp(-payout * wait);
      const payoutLeg = payout * asset * normalCdf(-d1);
      const density = (asset * normalDensity(d1)) / spread;
      const gainOnBoundary = rate * Math.exp(-logBoundary) - payout;
      value += rate * weight * Math.exp(-rate * wait) * normalCdf(spread - d1) - spot * payoutLeg;
      delta -= payoutLeg + gainOnBoundary * density;
      gamma += density * (payout + (gainOnBoundary * d1) / spread);
    }
    return { value, delta, gamma: gamma / spot };
  }

  /** A fixed start and a fixed number of rounds keep the result smooth in the put's terms. */
  private findBoundary(put: UnitPut): Boundary {
    const { points } = this;
    const atExpiry = put.payout > put.rate ? Math.log(put.rate / put.payout) : 0;
    const boundary = new Boundary(atExpiry, points.length);
    const refined = new Float64Array(points.length);
    for (let round = 0; round < points.length + EXTRA_ROUNDS; round++) {
      for (let point = 0; point < points.length; point++) refined[point] = this.refine(put, boundary, point);
      boundary.moveTo(refined);
    }
    return boundary;
  }

  /** Holding beats exercise by `spot × asset - cash`, which is 0 on the boundary. */
  private refine({ rate, payout, deviation }: UnitPut, boundary: Boundary, point: number): number {
    const logSpot = boundary.at(point);
    const drift = rate - payout + deviation ** 2 / 2;
    const life = this.points[point] ** 2;
    const lastSpread = deviation * this.points[point];
    const dAtExpiry = (logSpot + drift * life) / lastSpread;
    let cash = Math.exp(-rate * life) * normalCdf(dAtExpiry - lastSpread);
    let asset = Math.exp(-payout * life) * normalCdf(dAtExpiry);
    for (const sample of this.samplesByPoint[point]) {
      const { wait, weight } = sample;
      const spread = deviation * Math.sqrt(wait);
      const d1 = (logSpot - boundary.after(sample) + drift * wait) / spread;
      cash += weight * rate * Math.exp(-rate * wait) * normalCdf(d1 - spread);
      if (payout !== 0) asset += weight * payout * Math.exp(-payout * wait) * normalCdf(d1);
    }
    // Where the volatility is next to nothing, a leg can vanish in rounding.
    return cash > 0 && asset > 0 ? Math.log(cash / asset) : logSpot;
  }
}

/** The logarithm of the highest spot at which the put is exercised, by the time left. */
class Boundary {
  /** The squared falls from `atExpiry`, which a polynomial follows better than the boundary itself. */
  private readonly squares: Float64Array;

  constructor(
    private readonly atExpiry: number,
    points: number,
  ) {
    this.squares = new Float64Array(points);
  }

  at(point: number): number {
    return this.atExpiry - Math.sqrt(this.squares[point]);
  }

  after({ interpolation }: Sample): number {
    return this.atExpiry - Math.sqrt(Math.max(0, dot(interpolation, this.squares)));
  }

  moveTo(logSpots: Float64Array): void {
    for (let point = 0; point < logSpots.length; point++) {
      this.squares[point] = Math.max(0, this.atExpiry - logSpots[point]) ** 2;
    }
  }
}
