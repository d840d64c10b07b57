import { GAP_CONTINUATIONS, GAP_REVERSALS, STARS } from "./gaps.js";
import { HIKKAKES } from "./hikkake.js";
import { KICKS, MATCHES, NESTED_PAIRS, REBOUNDS } from "./pairs.js";
import { FALLS, PAUSES, RISES } from "./runs.js";
import { DOJIS, HAMMERS, LINES } from "./single.js";

export const PATTERNS = {
  ...DOJIS,
  ...LINES,
  ...HAMMERS,
  ...NESTED_PAIRS,
  ...REBOUNDS,
  ...MATCHES,
  ...KICKS,
  ...STARS,
  ...GAP_CONTINUATIONS,
  ...GAP_REVERSALS,
  ...RISES,
  ...FALLS,
  ...PAUSES,
  ...HIKKAKES,
};

export const PATTERN_NAMES = /* @__PURE__ */ Object.keys(PATTERNS).sort() as (keyof typeof PATTERNS)[];
