// Patterns that lie in the shape of one candle.
import type { Candle } from "./candle.js";
import { bearish, bullish, type Pattern, pattern, signal } from "./pattern.js";

/** A long candle that opens at its very low if it rises, and at its very high if it falls. */
export function isBeltHold(candle: Candle): boolean {
  return candle.isLong && (candle.isUp ? candle.hasShavenBottom : candle.hasShavenTop);
}

function hasShortShadows(candle: Candle): boolean {
  return Math.max(candle.upperShadow, candle.lowerShadow) < candle.usualShadow;
}

function bothShadowsExceed(candle: Candle, length: number): boolean {
  return candle.upperShadow > length && candle.lowerShadow > length;
}

function isHammer(candle: Candle): boolean {
  return candle.lowerShadow > candle.body && candle.isShort && candle.hasShavenTop;
}

function isInvertedHammer(candle: Candle): boolean {
  return candle.upperShadow > candle.body && candle.isShort && candle.hasShavenBottom;
}

/** A doji shows indecision and has no side, so these write 1. */
export const DOJIS = {
  doji: pattern(10, (candle) => signal(1, candle.isDoji)),
  dragonflyDoji: pattern(10, (candle) =>
    signal(1, candle.isDoji && candle.hasShavenTop && candle.lowerShadow > candle.tiny),
  ),
  gravestoneDoji: pattern(10, (candle) =>
    signal(1, candle.isDoji && candle.hasShavenBottom && candle.upperShadow > candle.tiny),
  ),
  longLeggedDoji: pattern(10, (candle) =>
    signal(1, candle.isDoji && Math.max(candle.upperShadow, candle.lowerShadow) > candle.body),
  ),
  rickshawMan: pattern(10, (candle) => {
    if (!candle.isDoji || !bothShadowsExceed(candle, candle.body)) return 0;
    const middle = (candle.high + candle.low) / 2;
    return signal(1, candle.bottom <= middle + candle.near && candle.top >= middle - candle.near);
  }),
  takuri: pattern(10, (candle) =>
    signal(1, candle.lowerShadow > 2 * candle.body && candle.isDoji && candle.hasShavenTop),
  ),
} satisfies Record<string, Pattern>;

/** These write the candle's own side. */
export const LINES = {
  beltHold: pattern(10, (candle) => signal(candle.side, isBeltHold(candle))),
  closingMarubozu: pattern(10, (candle) =>
    signal(candle.side, candle.isLong && (candle.isUp ? candle.hasShavenTop : candle.hasShavenBottom)),
  ),
  highWaveCandle: pattern(10, (candle) =>
    signal(candle.side, bothShadowsExceed(candle, 2 * candle.body) && candle.isShort),
  ),
  longLineCandle: pattern(10, (candle) => signal(candle.side, candle.isLong && hasShortShadows(candle))),
  marubozu: pattern(10, (candle) => signal(candle.side, candle.isMarubozu)),
  shortLineCandle: pattern(10, (candle) => signal(candle.side, candle.isShort && hasShortShadows(candle))),
  spinningTop: pattern(10, (candle) =>
    signal(candle.side, bothShadowsExceed(candle, candle.body) && candle.isShort),
  ),
} satisfies Record<string, Pattern>;

/** Two shapes, each of which means one thing below the bar before it and another above. */
export const HAMMERS = {
  hammer: pattern(11, (before, candle) =>
    bullish(isHammer(candle) && candle.bottom <= before.low + before.near),
  ),
  hangingMan: pattern(11, (before, candle) =>
    bearish(isHammer(candle) && candle.bottom >= before.high - before.near),
  ),
  invertedHammer: pattern(11, (before, candle) =>
    bullish(candle.bodyGapFrom(before) === -1 && isInvertedHammer(candle)),
  ),
  shootingStar: pattern(11, (before, candle) =>
    bearish(candle.bodyGapFrom(before) === 1 && isInvertedHammer(candle)),
  ),
} satisfies Record<string, Pattern>;
