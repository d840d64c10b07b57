// Patterns of two candles, and those that add a third to confirm one.
import type { Candle } from "./candle.js";
import {
  bearish,
  bullish,
  isBeyond,
  isWithin,
  type Pattern,
  pattern,
  penetrating,
  signal,
} from "./pattern.js";
import { isBeltHold } from "./single.js";

function isEngulfing(first: Candle, second: Candle): boolean {
  return second.side !== first.side && second.engulfs(first);
}

function isHarami(first: Candle, second: Candle): boolean {
  return first.engulfs(second) && first.isLong && !second.isLong;
}

function isKicking(first: Candle, second: Candle): boolean {
  const gapsTheOtherWay = second.side !== first.side && second.gapFrom(first) === second.side;
  return gapsTheOtherWay && first.isMarubozu && second.isMarubozu;
}

/** After a long fall, a candle opens below its low and rises. */
function isRebound(first: Candle, second: Candle): boolean {
  return first.isDown && second.isUp && second.open < first.low && first.isLong;
}

/** One body inside the other. */
export const NESTED_PAIRS = {
  engulfing: pattern(2, (first, second) => signal(second.side, isEngulfing(first, second))),
  harami: pattern(11, (first, second) => signal(-first.side, isHarami(first, second))),
  haramiCross: pattern(11, (first, second) =>
    signal(-first.side, first.engulfs(second) && first.isLong && second.isDoji),
  ),
  homingPigeon: pattern(11, (first, second) =>
    bullish(first.isDown && second.isDown && isHarami(first, second)),
  ),
  threeInside: pattern(12, (first, second, third) => {
    const confirms = third.side !== first.side && isBeyond(third.side, third.close, first.open);
    return signal(third.side, confirms && isHarami(first, second));
  }),
  threeOutside: pattern(2, (first, second, third) =>
    signal(second.side, isEngulfing(first, second) && isBeyond(second.side, third.close, second.close)),
  ),
} satisfies Record<string, Pattern>;

/** The second candle opens beyond the first and turns back. They differ in how far it gets. */
export const REBOUNDS = {
  onNeck: pattern(11, (first, second) =>
    bearish(isRebound(first, second) && isWithin(first.same, second.close, first.low)),
  ),
  inNeck: pattern(11, (first, second) =>
    bearish(
      isRebound(first, second) && second.close >= first.close && second.close <= first.close + first.same,
    ),
  ),
  thrusting: pattern(11, (first, second) =>
    bearish(
      isRebound(first, second) &&
        second.close > first.close + first.same &&
        second.close <= first.close + first.body / 2,
    ),
  ),
  piercing: pattern(11, (first, second) =>
    bullish(
      isRebound(first, second) &&
        second.close > first.close + first.body / 2 &&
        second.close < first.open &&
        second.isLong,
    ),
  ),
  darkCloudCover: penetrating(11, 0.5, (penetration) => (first, second) => {
    const opensAbove = first.isUp && second.isDown && second.open > first.high;
    const closesDeepInside =
      second.close > first.open && second.close < first.close - penetration * first.body;
    return bearish(opensAbove && closesDeepInside && first.isLong);
  }),
} satisfies Record<string, Pattern>;

/** Two candles that open or close at the same price. */
export const MATCHES = {
  counterattack: pattern(11, (first, second) => {
    const meets = second.side !== first.side && isWithin(first.same, second.close, first.close);
    return signal(second.side, meets && first.isLong && second.isLong);
  }),
  matchingLow: pattern(6, (first, second) =>
    bullish(first.isDown && second.isDown && isWithin(first.same, second.close, first.close)),
  ),
  separatingLines: pattern(11, (first, second) => {
    const parts = second.side !== first.side && isWithin(first.same, second.open, first.open);
    return signal(second.side, parts && isBeltHold(second));
  }),
  stickSandwich: pattern(7, (first, filling, last) => {
    const isSandwich = first.isDown && filling.isUp && last.isDown && filling.low > first.close;
    return bullish(isSandwich && isWithin(first.same, last.close, first.close));
  }),
} satisfies Record<string, Pattern>;

/** Two marubozus of opposite sides with a gap between them. */
export const KICKS = {
  kicking: pattern(11, (first, second) => signal(second.side, isKicking(first, second))),
  kickingByLength: pattern(11, (first, second) =>
    signal(second.body > first.body ? second.side : first.side, isKicking(first, second)),
  ),
} satisfies Record<string, Pattern>;
