// The American put's value: the European one, plus a premium. That is the interest on the strike less the payout,
// for as long as the spot lies in the exercise region.
import { normalCdf, normalDensity } from "../../../src/math/distributions.js";
import type { Boundary } from "./boundary-solver.js";
import type { QuadratureRule } from "./chebyshev.js";
import type { UnitPut } from "./contract.js";
import { blackValue } from "./european.js";
import type { ExerciseRegion } from "./exercise-region.js";

interface PutValue {
  value: number;
  delta: number;
  gamma: number;
}

/** In deviations: beyond the first a boundary is out of reach, and within a panel it moves by at most the second. */
const REACH = 8;
const MOST_CHANGE = 3;
const WIDEST_ANGLE = 1;
const NARROWEST_ANGLE = 1e-7;

/** A spot on the boundary is 0 / 0 deviations from it before any wait. */
function withinReach(deviations: number): number {
  return Math.max(-REACH, Math.min(REACH, deviations || 0));
}

/**
 * The premium of one boundary, as an integral over an angle. The wait runs from when the region opens to expiry, as
 * the square of the angle's sine, which takes the square roots out of both ends.
 */
class Premium {
  private readonly rootOpen: number;
  private readonly opensAfter: number;

  constructor(
    private readonly put: UnitPut,
    private readonly region: ExerciseRegion,
    private readonly boundary: Boundary,
    private readonly logSpot: number,
    life: number,
  ) {
    this.rootOpen = region.closes ? region.rootSpan : 1;
    this.opensAfter = life - this.rootOpen ** 2;
  }

  /** The ends of panels on each of which the integrand is smooth. It is steep beside the boundary, and under a strong drift. */
  cut(from = 0, to = Math.PI / 2, ends = [from]): number[] {
    const middle = (from + to) / 2;
    if (
      to - from > WIDEST_ANGLE ||
      (to - from > NARROWEST_ANGLE && this.changeOver(from, to) > MOST_CHANGE)
    ) {
      this.cut(from, middle, ends);
      return this.cut(middle, to, ends);
    }
    ends.push(to);
    return ends;
  }

  addTo(total: PutValue, sign: number, ends: readonly number[], rule: QuadratureRule): void {
    const { rate, payout, deviation } = this.put;
    const spot = Math.exp(this.logSpot);
    for (let panel = 1; panel < ends.length; panel++) {
      const width = ends[panel] - ends[panel - 1];
      for (const sample of rule) {
        const angle = ends[panel - 1] + width * sample.x;
        const weight = sign * sample.weight * width * this.rootOpen ** 2 * Math.sin(2 * angle);
        const wait = this.waitAt(angle);
        const logBoundary = this.boundaryAt(angle);
        const spread = deviation * Math.sqrt(wait);
        const d1 = this.distance(wait, logBoundary) + spread / 2;
        const asset = weight * Math.exp(-payout * wait);
        const payoutLeg = payout === 0 ? 0 : payout * asset * normalCdf(-d1);
        const density = (asset * normalDensity(d1)) / spread;
        const earned = rate * Math.exp(-logBoundary) - payout;
        total.value += rate * weight * Math.exp(-rate * wait) * normalCdf(spread - d1) - spot * payoutLeg;
        total.delta -= payoutLeg + earned * density;
        total.gamma += (density * (payout + (earned * d1) / spread)) / spot;
      }
    }
  }

  /** In deviations. The drift counts by itself too, since it can carry the spot into reach and out again. */
  private changeOver(from: number, to: number): number {
    const { rate, payout, deviation } = this.put;
    const change = (measure: (angle: number) => number): number =>
      Math.abs(withinReach(measure(to)) - withinReach(measure(from)));
    return Math.max(
      change((angle) => this.distance(this.waitAt(angle), this.boundaryAt(angle))),
      change((angle) => ((rate - payout) * Math.sqrt(this.waitAt(angle))) / deviation),
    );
  }

  private waitAt(angle: number): number {
    return this.opensAfter + (this.rootOpen * Math.sin(angle)) ** 2;
  }

  private boundaryAt(angle: number): number {
    return this.boundary.at(Math.min(1, (this.rootOpen * Math.cos(angle)) / this.region.rootSpan));
  }

  /** How many deviations the forward lies above the boundary. */
  private distance(wait: number, logBoundary: number): number {
    const { rate, payout, deviation } = this.put;
    return (this.logSpot - logBoundary + (rate - payout) * wait) / (deviation * Math.sqrt(wait));
  }
}

/** Values a put, and then puts that are a nudge away from it. Those keep its panels, so that the value moves smoothly. */
export class Valuation {
  /** For each boundary. */
  private readonly edgePanels: number[][] = [];
  private readonly spotPanels: number[][] = [];
  private readonly isBelow: boolean;

  constructor(
    private readonly rule: QuadratureRule,
    put: UnitPut,
    { upper, lower }: ExerciseRegion,
  ) {
    this.isBelow = lower !== undefined && 2 * Math.log(put.spot) < upper.at(1) + lower.at(1);
  }

  evaluate(put: UnitPut, region: ExerciseRegion): PutValue {
    const { spot, rate, payout, deviation } = put;
    const logEdge = ((this.isBelow && region.lower) || region.upper).at(1);
    const edge = Math.exp(logEdge);
    if (!region.closes && (this.isBelow ? spot >= edge : spot <= edge))
      return { value: 1 - spot, delta: -1, gamma: 0 };

    // Beside the boundary, even a tiny error would swamp the time value. So the premium is scaled to be exact on it.
    const life = region.closes ? region.rootSpan ** 2 : 1;
    const exact = 1 - edge - europeanValue(put, edge, life);
    const found = this.premiumOf(put, region, logEdge, life, this.edgePanels).value;
    const scale = found > 0 && exact > 0 ? exact / found : 1;

    const premium = this.premiumOf(put, region, Math.log(spot), 1, this.spotPanels);
    const d1 = (Math.log(spot) + rate - payout) / deviation + deviation / 2;
    return {
      value: scale * premium.value + europeanValue(put, spot, 1),
      delta: scale * premium.delta - Math.exp(-payout) * normalCdf(-d1),
      gamma: scale * premium.gamma + (Math.exp(-payout) * normalDensity(d1)) / (spot * deviation),
    };
  }

  /** What is earned below the upper boundary, less what is earned below the lower one. */
  private premiumOf(
    put: UnitPut,
    region: ExerciseRegion,
    logSpot: number,
    life: number,
    panels: number[][],
  ): PutValue {
    const total = { value: 0, delta: 0, gamma: 0 };
    for (const [at, boundary] of [region.upper, region.lower].entries()) {
      if (!boundary) continue;
      const premium = new Premium(put, region, boundary, logSpot, life);
      panels[at] ??= premium.cut();
      premium.addTo(total, at === 0 ? 1 : -1, panels[at], this.rule);
    }
    return total;
  }
}

function europeanValue({ rate, payout, deviation }: UnitPut, spot: number, life: number): number {
  return blackValue(-1, spot * Math.exp(-payout * life), Math.exp(-rate * life), deviation * Math.sqrt(life));
}
