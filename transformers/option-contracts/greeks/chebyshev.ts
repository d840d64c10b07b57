// Interpolation and integration on [0, 1] at Chebyshev's points, which converge fastest for smooth functions.

/** `count` points that rise to 1. With 0 before them, they are the extremes of a Chebyshev polynomial. */
export function chebyshevPoints(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, at) => (1 - Math.cos((Math.PI * (at + 1)) / count)) / 2);
}

/** The weight of each of `points` in the value at `x` of the polynomial through them that is 0 at 0. */
export function interpolationWeights(points: Float64Array, x: number): Float64Array {
  return points.map((point) =>
    points.reduce(
      (weight, other) => (other === point ? weight : (weight * (x - other)) / (point - other)),
      x / point,
    ),
  );
}

/** Fejér's first rule. */
export function quadratureRule(count: number): { x: number; weight: number }[] {
  return Array.from({ length: count }, (_, at) => {
    const angle = (Math.PI * (at + 0.5)) / count;
    let weight = 1;
    for (let k = 1; k <= count / 2; k++) weight -= (2 * Math.cos(2 * k * angle)) / (4 * k * k - 1);
    return { x: (1 - Math.cos(angle)) / 2, weight: weight / count };
  });
}
