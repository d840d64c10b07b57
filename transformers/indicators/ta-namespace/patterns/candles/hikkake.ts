// A false break out of an inside bar, and its confirmation.
import type { Candle } from "./candle.js";
import { type Pattern, pattern, signal } from "./pattern.js";

const ROWS_TO_CONFIRM = 3;

/** Gives the side of a trap that ends on this candle, or 0. */
type Trap = (breakout: Candle) => number;

function isInsideBar({ high, low, previous }: Candle): boolean {
  return high < previous.high && low > previous.low;
}

/** It points against the break. */
function plainTrap({ high, low, previous: inside }: Candle): number {
  if (!isInsideBar(inside)) return 0;
  if (high < inside.high && low < inside.low) return 1;
  return signal(-1, high > inside.high && low > inside.low);
}

/** The inside bar follows another, which closed at the end towards which the break goes. */
function modifiedTrap(breakout: Candle): number {
  const side = plainTrap(breakout);
  const context = breakout.previous.previous;
  if (side === 0 || !isInsideBar(context)) return 0;
  const { close, near } = context;
  return signal(side, side === 1 ? close <= context.low + near : close >= context.high - near);
}

function confirms(side: number, inside: Candle, { close }: Candle): boolean {
  return side === 1 ? close > inside.high : close < inside.low;
}

/** The side of the latest trap, if this candle is the first to close past its inside bar. */
function confirmation(trap: Trap, candle: Candle): number {
  let breakout = candle.previous;
  for (let age = 1; age <= ROWS_TO_CONFIRM; age++, breakout = breakout.previous) {
    const side = trap(breakout);
    if (side === 0) continue;
    for (let between = candle.previous; between !== breakout; between = between.previous) {
      if (confirms(side, breakout.previous, between)) return 0;
    }
    return signal(side, confirms(side, breakout.previous, candle));
  }
  return 0;
}

export const HIKKAKES = {
  hikkake: pattern(5, (candle) => plainTrap(candle) || confirmation(plainTrap, candle)),
  hikkakeModified: pattern(10, (candle) => modifiedTrap(candle) || confirmation(modifiedTrap, candle)),
} satisfies Record<string, Pattern>;
