// Patterns built on three candles that move the same way.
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

/** Three candles of one side, each of which closes beyond the one before. */
function isRun(side: number, first: Candle, second: Candle, third: Candle): boolean {
  const areOfSide = first.side === side && second.side === side && third.side === side;
  return areOfSide && isBeyond(side, second.close, first.close) && isBeyond(side, third.close, second.close);
}

/** Whether a candle opens inside the rising body before it, or only just above. */
function opensInRise(candle: Candle): boolean {
  const { previous } = candle;
  return candle.open > previous.open && candle.open <= previous.close + previous.near;
}

function opensNearBody(candle: Candle): boolean {
  const { previous } = candle;
  return candle.open >= previous.bottom - previous.near && candle.open <= previous.top + previous.near;
}

function isAdvance(first: Candle, second: Candle, third: Candle): boolean {
  return isRun(1, first, second, third) && opensInRise(second) && opensInRise(third);
}

/** Whether the bodies of an advance shrink, or its upper shadows grow. */
function weakens(first: Candle, second: Candle, third: Candle): boolean {
  if (second.body < first.body - first.far && third.body < second.body + second.near) return true;
  if (third.body >= second.body) return false;
  if (third.body < second.body - second.far || third.upperShadow > third.body) return true;
  const hasLongShadow = third.upperShadow > third.usualShadow || second.upperShadow > second.usualShadow;
  return second.body < first.body && hasLongShadow;
}

function areThreeCrows(first: Candle, second: Candle, third: Candle): boolean {
  const falls = isRun(-1, first, second, third);
  return falls && first.hasShavenBottom && second.hasShavenBottom && third.hasShavenBottom;
}

function areAllShort(first: Candle, second: Candle, third: Candle): boolean {
  return first.isShort && second.isShort && third.isShort;
}

export const RISES = {
  threeWhiteSoldiers: pattern(12, (first, second, third) => {
    if (!isAdvance(first, second, third)) return 0;
    const closeAtHighs = first.hasShavenTop && second.hasShavenTop && third.hasShavenTop;
    const keepPace = second.body > first.body - first.far && third.body > second.body - second.far;
    return bullish(closeAtHighs && keepPace && third.isLong);
  }),
  advanceBlock: pattern(12, (first, second, third) =>
    bearish(
      isAdvance(first, second, third) &&
        first.isLong &&
        first.upperShadow < first.usualShadow &&
        weakens(first, second, third),
    ),
  ),
  stalledPattern: pattern(12, (first, second, third) => {
    if (!isRun(1, first, second, third)) return 0;
    const startsStrong = first.isLong && second.isLong && second.hasShavenTop && opensInRise(second);
    const ridesOnShoulder = third.open >= second.close - third.body - second.near;
    return bearish(startsStrong && third.isShort && ridesOnShoulder);
  }),
} satisfies Record<string, Pattern>;

export const FALLS = {
  threeBlackCrows: pattern(13, (before, first, second, third) => {
    const openInside = first.bodyHolds(second.open) && second.bodyHolds(third.open);
    return bearish(
      before.isUp && before.high > first.close && openInside && areThreeCrows(first, second, third),
    );
  }),
  identicalThreeCrows: pattern(12, (first, second, third) =>
    bearish(
      areThreeCrows(first, second, third) &&
        isWithin(first.same, second.open, first.close) &&
        isWithin(second.same, third.open, second.close),
    ),
  ),
  threeStarsInSouth: pattern(12, (first, second, third) => {
    if (first.isUp || second.isUp || third.isUp) return 0;
    const firstProbes = first.lowerShadow > first.body && first.isLong;
    const secondOpensInside = second.open > first.close && second.open <= first.high;
    const secondProbesLess = second.body < first.body && second.low >= first.low && second.low < first.close;
    const thirdIsInside = third.low > second.low && third.high < second.high;
    if (!firstProbes || !secondOpensInside || !secondProbesLess || !thirdIsInside) return 0;
    return bullish(second.lowerShadow > second.tiny && third.isShort && third.isBald);
  }),
  uniqueThreeRiver: pattern(12, (first, second, third) => {
    if (first.isUp || second.isUp || third.isDown) return 0;
    const probesFromInside =
      second.open <= first.open && second.close > first.close && second.low < first.low;
    return bullish(probesFromInside && third.open > second.low && first.isLong && third.isShort);
  }),
  ladderBottom: pattern(14, (first, second, third, fourth, last) => {
    const isLadder = isRun(-1, first, second, third) && first.open > second.open && second.open > third.open;
    const breaksOut = fourth.isDown && last.isUp && last.open > fourth.open && last.close > fourth.high;
    return bullish(isLadder && breaksOut && fourth.upperShadow > fourth.tiny);
  }),
} satisfies Record<string, Pattern>;

/** A trend rests, and is expected to go on. */
export const PAUSES = {
  threeLineStrike: pattern(8, (first, second, third, strike) => {
    const { side } = first;
    if (strike.side === side || !isRun(side, first, second, third)) return 0;
    const undoesRun = isBeyond(side, strike.open, third.close) && isBeyond(side, first.open, strike.close);
    return signal(side, undoesRun && opensNearBody(second) && opensNearBody(third));
  }),
  riseFallThreeMethods: pattern(15, (first, second, third, fourth, last) => {
    const { side } = first;
    if (last.side !== side || !isRun(-side, second, third, fourth)) return 0;
    const staysInRange =
      Math.max(second.bottom, third.bottom, fourth.bottom) < first.high &&
      Math.min(second.top, third.top, fourth.top) > first.low;
    const resumes = isBeyond(side, last.open, fourth.close) && isBeyond(side, last.close, first.close);
    const hasSizes = first.isLong && last.isLong && areAllShort(second, third, fourth);
    return signal(side, staysInRange && resumes && hasSizes);
  }),
  matHold: penetrating(15, 0.5, (penetration) => (first, second, third, fourth, last) => {
    if (first.isDown || second.isUp || last.isDown || second.bodyGapFrom(first) !== 1) return 0;
    const dipsLightly =
      Math.max(third.bottom, fourth.bottom) < first.close &&
      Math.min(third.bottom, fourth.bottom) > first.close - penetration * first.body;
    const drifts = third.top < second.open && fourth.top < third.top;
    const resumes = last.open > fourth.close && last.close > Math.max(second.high, third.high, fourth.high);
    return bullish(dipsLightly && drifts && resumes && first.isLong && areAllShort(second, third, fourth));
  }),
} satisfies Record<string, Pattern>;
