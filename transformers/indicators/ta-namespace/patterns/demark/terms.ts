import type { History } from "../../../../../src/authoring.js";

export const SETUP_STEPS = 9;
export const COUNTDOWN_STEPS = 13;
export const CLOSE_LAG = 4;

// A side is the direction in which the closes move.
export const BUY = -1;
export const SELL = 1;
export const IDLE = 0;

// The values of the buy side. Those of the sell side are 1 more.
export const NOTHING = 0;
export const SETUP = 1;
export const COUNTDOWN = 3;
export const PERFECT_SETUP = 5;

export function ago({ values, first }: History, row: number, bars: number): number {
  return values[first + row - bars];
}
