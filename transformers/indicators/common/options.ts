// The options that many indicators share.

import { type Option, option } from "../../../src/authoring.js";
import { AVERAGE_TYPES, type AverageType } from "./moving-average.js";

/** A number of bars, with its customary value. */
export function periodOption(
  bars: number,
  doc = "The bars in the window.",
  min = 1,
): Option<number, { default: number }> {
  return option.count(doc, { default: bars, min });
}

export function averageOption(
  type: AverageType,
  doc = "The kind of moving average.",
): Option<AverageType, { default: AverageType }> {
  return option.choice(doc, AVERAGE_TYPES, { default: type });
}

/** For an indicator that LEAN computes wrongly. Its values stay the default, since people compare with them. */
export const RULE_OPTION = /* @__PURE__ */ option.choice(
  "LEAN's rule, which has a bug, or the one that its author published.",
  ["lean", "published"],
  { default: "lean" },
);

/** A factor of at least 0, such as the width of a band. */
export function multiplierOption(factor: number, doc: string): Option<number, { default: number }> {
  return option.number(doc, { default: factor, min: 0 });
}

export function checkFastBeforeSlow(options: { fastPeriod: number; slowPeriod: number }): string | undefined {
  const { fastPeriod, slowPeriod } = options;
  if (fastPeriod < slowPeriod) return undefined;
  return `"fastPeriod" (${fastPeriod}) must be less than "slowPeriod" (${slowPeriod}).`;
}
