import { addScaled, dot } from "./linear.js";

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** Where a function with one valley is least between `low` and `high`, by golden-section search. */
export function minimizeBetween(
  cost: (x: number) => number,
  low: number,
  high: number,
  tolerance: number,
): number {
  let [from, to] = [low, high];
  let [left, right] = [to - GOLDEN_SHARE * (to - from), from + GOLDEN_SHARE * (to - from)];
  let [leftCost, rightCost] = [cost(left), cost(right)];
  while (to - from > tolerance) {
    if (leftCost < rightCost) {
      [to, right, rightCost] = [right, left, leftCost];
      left = to - GOLDEN_SHARE * (to - from);
      leftCost = cost(left);
    } else {
      [from, left, leftCost] = [left, right, rightCost];
      right = from + GOLDEN_SHARE * (to - from);
      rightCost = cost(right);
    }
  }
  return (from + to) / 2;
}

/** Returns the cost at a point, and writes the gradient there. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

/** One step, and the change of the gradient over it. */
interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
  readonly curvature: number;
}

const SECANTS_KEPT = 10;
const MAX_ITERATIONS = 300;
const SUFFICIENT_DECREASE = 1e-4;
const SHORTEST_STEP = 1e-10;

/** The minimum of a smooth convex function, by L-BFGS from the origin, until the gradient's norm is within `tolerance`. */
export function minimizeConvex(objective: Objective, size: number, tolerance: number): Float64Array {
  const evaluate = (point: Float64Array) => {
    const gradient = new Float64Array(size);
    return { point, gradient, cost: objective(point, gradient) };
  };
  const secants: Secant[] = [];
  let current = evaluate(new Float64Array(size));
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const { point, gradient, cost } = current;
    if (Math.sqrt(dot(gradient, gradient)) <= tolerance) break;
    const uphill = timesInverseHessian(gradient, secants);
    const slope = dot(uphill, gradient);
    for (let length = 1; ; length /= 2) {
      if (length < SHORTEST_STEP) return point;
      current = evaluate(addScaled(point.slice(), uphill, -length));
      if (current.cost < cost - SUFFICIENT_DECREASE * length * slope) break;
    }
    const step = addScaled(current.point.slice(), point, -1);
    const change = addScaled(current.gradient.slice(), gradient, -1);
    const curvature = dot(step, change);
    if (curvature > 0) secants.unshift({ step, change, curvature });
    secants.splice(SECANTS_KEPT);
  }
  return current.point;
}

/** The two-loop recursion. The newest secant comes first. */
function timesInverseHessian(gradient: Float64Array, secants: readonly Secant[]): Float64Array {
  if (secants.length === 0) return gradient;
  const rest = gradient.slice();
  const shares = secants.map(({ step, change, curvature }) => {
    const share = dot(step, rest) / curvature;
    addScaled(rest, change, -share);
    return share;
  });
  const scale = secants[0].curvature / dot(secants[0].change, secants[0].change);
  const product = rest.map((entry) => entry * scale);
  for (let at = secants.length - 1; at >= 0; at--) {
    const { step, change, curvature } = secants[at];
    addScaled(product, step, shares[at] - dot(change, product) / curvature);
  }
  return product;
}
