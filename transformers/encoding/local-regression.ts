// Cleveland's robust locally weighted regression, on pairs that are sorted by x.
import { median } from "../../src/math/statistics.js";
import { followCurve } from "../common/curve.js";

/** Residuals of this many times their median size get no weight. */
const OUTLIER_WIDTHS = 6;
/** A median residual below this fraction of the targets' typical size is rounding, and counts as 0. */
const ROUNDING_SHARE = 2 ** -46;

export interface Smoothing {
  /** How many pairs each neighbourhood reaches. */
  readonly neighbors: number;
  readonly iterations: number;
  readonly maxPoints: number;
}

/** Runs of pairs that stand at one x. Point p has the pairs from `bounds[p]` up to `bounds[p + 1]`. */
interface Points {
  readonly x: Float64Array;
  readonly bounds: readonly number[];
}

/** What each point brings to a pass: its pairs' total robustness weight, and their weighted mean target. */
interface Masses {
  readonly weights: Float64Array;
  readonly targets: Float64Array;
}

export function smooth(
  x: Float64Array,
  y: Float64Array,
  { neighbors, iterations, maxPoints }: Smoothing,
): { x: Float64Array; y: Float64Array } {
  const points = choosePoints(x, maxPoints);
  const radii = findRadii(points, neighbors);
  const curve = { x: points.x, y: new Float64Array(points.x.length) };
  const robustness = new Float64Array(x.length).fill(1);
  const rounding = ROUNDING_SHARE * median(y.map(Math.abs));
  fitLines(points.x, radii, weighPoints(points, y, robustness), curve.y);
  for (let pass = 0; pass < iterations; pass++) {
    const errors = new Float64Array(x.length);
    followCurve(curve, x, x.length, errors);
    for (let pair = 0; pair < x.length; pair++) errors[pair] = Math.abs(y[pair] - errors[pair]);
    const typical = median(errors);
    if (typical <= rounding) break;
    for (let pair = 0; pair < x.length; pair++) {
      const share = Math.min(1, errors[pair] / (OUTLIER_WIDTHS * typical));
      robustness[pair] = (1 - share * share) ** 2;
    }
    fitLines(points.x, radii, weighPoints(points, y, robustness), curve.y);
  }
  return curve;
}

/** Every distinct x or, if there are too many, bins that are limited in both count and width. */
function choosePoints(x: Float64Array, maxPoints: number): Points {
  const distinct = binPairs(x, 1, 0);
  if (distinct.x.length <= maxPoints) return distinct;
  // Either limit can close at most this many bins, and the two ends make three more.
  const half = Math.floor((maxPoints - 3) / 2);
  return binPairs(x, x.length / half, (x[x.length - 1] - x[0]) / half);
}

/** The least and the greatest value stay by themselves, so that the curve reaches them. */
function binPairs(x: Float64Array, fullCount: number, width: number): Points {
  const centers: number[] = [];
  const bounds = [0];
  for (let from = 0, to = 0; from < x.length; from = to) {
    let offsets = 0;
    for (to = from + 1; to < x.length; to++) {
      const isAtEnd = from === 0 || x[to] === x[x.length - 1];
      if (x[to] !== x[to - 1] && (isAtEnd || to - from >= fullCount || x[to] - x[from] > width)) break;
      offsets += x[to] - x[from];
    }
    centers.push(x[from] + offsets / (to - from));
    bounds.push(to);
  }
  return { x: Float64Array.from(centers), bounds };
}

/** Each point's distance to its `neighbors`-th nearest pair. */
function findRadii({ x, bounds }: Points, neighbors: number): Float64Array {
  const standsAt = new Float64Array(bounds[x.length]);
  for (let point = 0; point < x.length; point++) standsAt.fill(x[point], bounds[point], bounds[point + 1]);
  let first = 0;
  return x.map((center) => {
    while (center - standsAt[first] > standsAt[first + neighbors] - center) first++;
    return Math.max(center - standsAt[first], standsAt[first + neighbors - 1] - center);
  });
}

function weighPoints({ x, bounds }: Points, y: Float64Array, robustness: Float64Array): Masses {
  const weights = new Float64Array(x.length);
  const targets = new Float64Array(x.length);
  for (let point = 0; point < x.length; point++) {
    const base = y[bounds[point]];
    let offsets = 0;
    for (let pair = bounds[point]; pair < bounds[point + 1]; pair++) {
      weights[point] += robustness[pair];
      offsets += robustness[pair] * (y[pair] - base);
    }
    targets[point] = weights[point] > 0 ? base + offsets / weights[point] : base;
  }
  return { weights, targets };
}

/** A point whose neighbours all lost their weight keeps its height. */
function fitLines(x: Float64Array, radii: Float64Array, masses: Masses, heights: Float64Array): void {
  const scratch = new Float64Array(x.length);
  for (let point = 0; point < x.length; point++) {
    const height = fitLineAt(point, x, radii[point], masses, scratch);
    if (!Number.isNaN(height)) heights[point] = height;
  }
}

function fitLineAt(
  point: number,
  x: Float64Array,
  radius: number,
  { weights: masses, targets }: Masses,
  weights: Float64Array,
): number {
  const center = x[point];
  let from = point;
  let to = point + 1;
  while (from > 0 && center - x[from - 1] < radius) from--;
  while (to < x.length && x[to] - center < radius) to++;
  while (from < to && masses[from] === 0) from++;
  while (from < to && masses[to - 1] === 0) to--;
  if (to - from <= 1) return from < to ? targets[from] : Number.NaN;

  // Distances are in radii, and targets are measured from one of them, so that neither scale nor offset matters.
  const perRadius = 1 / radius;
  const base = targets[from];
  let total = 0;
  let meanX = 0;
  let meanY = 0;
  for (let other = from; other < to; other++) {
    const distance = (x[other] - center) * perRadius;
    const closeness = 1 - Math.abs(distance * distance * distance);
    const weight = masses[other] * closeness * closeness * closeness;
    weights[other] = weight;
    total += weight;
    meanX += weight * distance;
    meanY += weight * (targets[other] - base);
  }
  meanX /= total;
  meanY /= total;
  let squares = 0;
  let products = 0;
  for (let other = from; other < to; other++) {
    const deviation = (x[other] - center) * perRadius - meanX;
    squares += weights[other] * deviation * deviation;
    products += weights[other] * deviation * (targets[other] - base - meanY);
  }
  return base + meanY - (squares > 0 ? (meanX * products) / squares : 0);
}
