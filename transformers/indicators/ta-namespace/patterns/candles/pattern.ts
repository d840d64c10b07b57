import type { Candle } from "./candle.js";

/**
 * Takes as many candles as it names, oldest first, the last being this row's. Returns 1, -1, or 0 if they
 * do not form the pattern.
 */
export type Detector = (
  first: Candle,
  second: Candle,
  third: Candle,
  fourth: Candle,
  fifth: Candle,
) => number;

export interface Pattern {
  /** The earlier bars that it waits for: its own, and those behind their yardsticks. */
  readonly lookback: number;
  /** The default of the option `penetration`, for a pattern that has it. */
  readonly penetration?: number;
  detector(penetration: number): Detector;
}

export function pattern(lookback: number, detector: Detector): Pattern {
  return { lookback, detector: () => detector };
}

/** A pattern in which a later candle must reach some fraction of the way into the first one's body. */
export function penetrating(lookback: number, penetration: number, detector: Pattern["detector"]): Pattern {
  return { lookback, penetration, detector };
}

export function signal(side: number, isFormed: boolean): number {
  return isFormed ? side : 0;
}

export function bullish(isFormed: boolean): number {
  return signal(1, isFormed);
}

export function bearish(isFormed: boolean): number {
  return signal(-1, isFormed);
}

/** Whether `a` lies above `b` for the side 1, or below it for the side -1. */
export function isBeyond(side: number, a: number, b: number): boolean {
  return side * (a - b) > 0;
}

export function isWithin(distance: number, a: number, b: number): boolean {
  return Math.abs(a - b) <= distance;
}
