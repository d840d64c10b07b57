// Interpolation and integration on [0, 1] at Chebyshev's points, which converge fastest for smooth functions.

export type QuadratureRule = readonly { readonly x: number; readonly weight: number }[];

/** The polynomials through values at the extremes of a Chebyshev polynomial. The one at 0 is left out. */
export class Interpolation {
  /** They rise to 1. */
  readonly points: Float64Array;
  private readonly barycentric: Float64Array;

  constructor(count: number) {
    this.points = Float64Array.from(
      { length: count },
      (_, at) => (1 - Math.cos((Math.PI * (at + 1)) / count)) / 2,
    );
    this.barycentric = this.points.map((point, at) => (at % 2 ? -point : point) / (at < count - 1 ? 1 : 2));
  }

  valueAt(x: number, values: Float64Array): number {
    const { points, barycentric } = this;
    let total = 0;
    let weights = 0;
    for (let at = 0; at < points.length; at++) {
      if (x === points[at]) return values[at];
      const weight = barycentric[at] / (x - points[at]);
      total += weight * values[at];
      weights += weight;
    }
    return total / weights;
  }

  /** The weight of each point's value in the value at `x`. */
  weightsAt(x: number): Float64Array {
    const { points, barycentric } = this;
    if (points.includes(x)) return points.map((point) => Number(point === x));
    const weights = barycentric.map((weight, at) => weight / (x - points[at]));
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  }
}

/** Fejér's first rule. */
export function quadratureRule(count: number): QuadratureRule {
  return Array.from({ length: count }, (_, at) => {
    const angle = (Math.PI * (at + 0.5)) / count;
    let weight = 1;
    for (let k = 1; k <= count / 2; k++) weight -= (2 * Math.cos(2 * k * angle)) / (4 * k * k - 1);
    return { x: (1 - Math.cos(angle)) / 2, weight: weight / count };
  });
}
