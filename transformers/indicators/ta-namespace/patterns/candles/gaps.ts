// Patterns that begin with a gap between two bodies.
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

/** A long candle, and one whose body gaps away in its direction. */
function gapsOnward(first: Candle, second: Candle): boolean {
  return second.bodyGapFrom(first) === first.side && first.isLong;
}

/** A long candle of the other side that closes well into the first one's body, or past it. */
function turnsBack(first: Candle, last: Candle, penetration: number): boolean {
  const mark = first.close + last.side * penetration * first.body;
  return last.side !== first.side && isBeyond(last.side, last.close, mark) && last.isLong;
}

/** The side 1 makes a morning star, and -1 an evening star. */
function starPattern(side: number, isStar: (candle: Candle) => boolean): Pattern {
  return penetrating(12, 0.3, (penetration) => (first, star, last) => {
    const turns = last.side === side && gapsOnward(first, star) && turnsBack(first, last, penetration);
    return signal(side, turns && isStar(star));
  });
}

/** A long rise, a falling candle above a gap, and another falling one. */
function areTwoCrows(first: Candle, second: Candle, third: Candle): boolean {
  return first.isUp && second.isDown && third.isDown && gapsOnward(first, second);
}

/** Whether both the high and the low lie further to a side than those of the bar before. */
function stepsOn(side: number, candle: Candle): boolean {
  const { previous } = candle;
  return isBeyond(side, candle.high, previous.high) && isBeyond(side, candle.low, previous.low);
}

/** A small body that stands apart at the end of a move. */
export const STARS = {
  dojiStar: pattern(11, (first, star) => signal(-first.side, gapsOnward(first, star) && star.isDoji)),
  morningStar: starPattern(1, (star) => !star.isLong),
  morningDojiStar: starPattern(1, (star) => star.isDoji),
  eveningStar: starPattern(-1, (star) => !star.isLong),
  eveningDojiStar: starPattern(-1, (star) => star.isDoji),
  abandonedBaby: penetrating(12, 0.3, (penetration) => (first, baby, last) => {
    const isIsland = baby.gapFrom(first) === first.side && last.gapFrom(baby) === last.side;
    return signal(last.side, isIsland && first.isLong && baby.isDoji && turnsBack(first, last, penetration));
  }),
  tristar: pattern(12, (first, star, last) => {
    const gap = star.bodyGapFrom(first);
    const comesBack = (gap === 1 && last.top < star.top) || (gap === -1 && last.bottom > star.bottom);
    return signal(-gap, comesBack && Math.max(first.body, star.body, last.body) <= first.tiny);
  }),
} satisfies Record<string, Pattern>;

/** The move goes on after the gap. */
export const GAP_CONTINUATIONS = {
  gapSideBySideWhite: pattern(7, (first, second, third) => {
    const gap = second.bodyGapFrom(first);
    if (gap === 0 || third.bodyGapFrom(first) !== gap || second.isDown || third.isDown) return 0;
    const areAlike =
      isWithin(second.near, third.body, second.body) && isWithin(second.same, third.open, second.open);
    return signal(gap, areAlike);
  }),
  tasukiGap: pattern(7, (first, second, third) => {
    const { side } = second;
    if (second.bodyGapFrom(first) !== side || third.side === side || !second.bodyHolds(third.open)) return 0;
    const gapStart = second.isUp ? first.top : first.bottom;
    const closesInGap = isBeyond(side, third.close, gapStart) && isBeyond(side, second.open, third.close);
    return signal(side, closesInGap && Math.abs(second.body - third.body) < second.near);
  }),
  upDownGapThreeMethods: pattern(2, (first, second, third) => {
    const { side } = first;
    const gaps = second.side === side && second.bodyGapFrom(first) === side;
    const closesGap = third.side !== side && second.bodyHolds(third.open) && first.bodyHolds(third.close);
    return signal(side, gaps && closesGap);
  }),
} satisfies Record<string, Pattern>;

/** The move fails after the gap. */
export const GAP_REVERSALS = {
  twoCrows: pattern(12, (first, second, third) =>
    bearish(
      areTwoCrows(first, second, third) && second.bodyHolds(third.open) && first.bodyHolds(third.close),
    ),
  ),
  upsideGapTwoCrows: pattern(12, (first, second, third) =>
    bearish(
      areTwoCrows(first, second, third) &&
        third.engulfs(second) &&
        third.close > first.close &&
        !second.isLong,
    ),
  ),
  breakaway: pattern(14, (first, second, third, fourth, last) => {
    const { side } = first;
    if (second.side !== side || fourth.side !== side || last.side === side) return 0;
    const runsOn = gapsOnward(first, second) && stepsOn(side, third) && stepsOn(side, fourth);
    const closesInGap = isBeyond(side, second.open, last.close) && isBeyond(side, last.close, first.close);
    return signal(last.side, runsOn && closesInGap);
  }),
  concealedBabySwallow: pattern(13, (first, second, baby, last) => {
    if (first.isUp || second.isUp || baby.isUp || last.isUp) return 0;
    const reachesBack = baby.bodyGapFrom(second) === -1 && baby.high > second.close;
    const isSwallowed = last.high > baby.high && last.low < baby.low;
    return bullish(
      reachesBack && isSwallowed && baby.upperShadow > baby.tiny && first.isBald && second.isBald,
    );
  }),
} satisfies Record<string, Pattern>;
