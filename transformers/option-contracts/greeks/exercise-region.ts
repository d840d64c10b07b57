// Where and when an American put is exercised.
import { type Boundary, type BoundarySolver, LOWER, UPPER } from "./boundary-solver.js";
import type { UnitPut } from "./contract.js";

/** A boundary stands still once it has settled this far. */
const SETTLED = 20;
const MOST_MEETING_STEPS = 40;
/** Of the gap between two boundaries at expiry. The value depends only on the square of what is left. */
const MEETING_TOLERANCE = 1e-7;

export interface ExerciseRegion {
  /** The root of the time left up to which the boundaries move. They take a share of this as their argument. */
  readonly rootSpan: number;
  /** Whether they meet there, so that there is no exercise with more time left. Otherwise they stay as they are. */
  readonly closes: boolean;
  readonly upper: Boundary;
  readonly lower?: Boundary;
}

/** Over its life, a put's distance from one that never expires shrinks by e to this power. */
export function settlingOf({ rate, payout, deviation }: UnitPut): number {
  return rate + ((rate - payout) / deviation - deviation / 2) ** 2 / 2;
}

/** @param similar The region of a similar put, to start from. */
export function findRegion(
  solver: BoundarySolver,
  put: UnitPut,
  similar?: ExerciseRegion,
): ExerciseRegion | undefined {
  const longest = Math.sqrt(SETTLED / Math.max(SETTLED, settlingOf(put)));
  const region =
    put.rate < 0 ? findBand(solver, put, longest, similar) : regionOver(solver, put, longest, similar);
  return region ?? (similar && findRegion(solver, put));
}

/** Until two boundaries meet, the spot cannot cross from one to the other unexercised, so each is found alone. */
function regionOver(
  solver: BoundarySolver,
  { spot, rate, payout, deviation }: UnitPut,
  rootSpan: number,
  similar?: ExerciseRegion,
): ExerciseRegion | undefined {
  const span = rootSpan ** 2;
  const put = { spot, rate: rate * span, payout: payout * span, deviation: deviation * rootSpan };
  const upper = solver.solve(put, UPPER, similar?.upper);
  const lower = upper && rate < 0 ? solver.solve(put, LOWER, similar?.lower) : undefined;
  return upper && (lower || rate >= 0) ? { rootSpan, closes: false, upper, lower } : undefined;
}

/** Two boundaries, up to where they meet. That is found by the secant method, on the share of their gap that has closed. */
function findBand(
  solver: BoundarySolver,
  put: UnitPut,
  longest: number,
  similar?: ExerciseRegion,
): ExerciseRegion | undefined {
  const gap = Math.log(put.payout / put.rate);
  let region = similar;
  let next = gap / (4 * put.deviation);
  if (similar) next = similar.closes ? similar.rootSpan : longest;
  let [last, lastClosed, tooLong] = [0, 0, Number.POSITIVE_INFINITY];
  for (let round = 0; round < MOST_MEETING_STEPS; round++) {
    const rootSpan = Math.min(next, longest);
    const tried = regionOver(solver, put, rootSpan, region);
    if (!tried?.lower) {
      // Not long after the boundaries cross, their equations have no solution.
      tooLong = rootSpan;
      next = (last + tooLong) / 2;
      continue;
    }
    region = tried;
    const closed = 1 - (tried.upper.at(1) - tried.lower.at(1)) / gap;
    if (Math.abs(1 - closed) < MEETING_TOLERANCE) return { ...tried, closes: true };
    if (closed < 1 && rootSpan === longest) return tried;
    const slope = (closed - lastClosed) / (rootSpan - last);
    next = slope > 0 ? Math.max(rootSpan / 2, rootSpan + (1 - closed) / slope) : 2 * rootSpan;
    if (next >= tooLong) next = (rootSpan + tooLong) / 2;
    [last, lastClosed] = [rootSpan, closed];
  }
  return undefined;
}
