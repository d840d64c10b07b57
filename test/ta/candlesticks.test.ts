import { listOptions, ta } from "nopeek";
import { describe, expect, test } from "vitest";
import { failure, only } from "../support/helpers.js";

// After these bars a usual body is 2 and a usual shadow 1; tiny is 0.4, far 2.4, near 0.8 and same 0.2.
const PRELUDE = Array(15).fill([100, 103, 99, 102]);

/**
 * Each pattern's value, and bars that form it, as "open high low close". One price is written `hit|miss`:
 * with the second number a single condition fails.
 */
const ONE_SIDED = {
  advanceBlock: [-1, "100 104.2 100 104, 103 106.2 103 106, 105 109|107.1 105 107"],
  concealedBabySwallow: [1, "110 110 106 106, 106 106 102 102, 101 103 99 99.5, 104 104 98|99.1 99.2"],
  darkCloudCover: [-1, "100 104 100 104, 105 105 101 101.9|102.1"],
  doji: [1, "100 102 98 100.3|100.5"],
  dragonflyDoji: [1, "100 100.3|100.5 97 100"],
  eveningDojiStar: [-1, "100 104 100 104, 105 106 104.5 105.2|105.6, 104.5 105 101 101"],
  eveningStar: [-1, "100 104 100 104, 105 106 104.5 106, 105.5 106 102 102.7|102.9"],
  gravestoneDoji: [1, "100 103 99.7|99.5 100"],
  hammer: [1, "99.7|99.9 100.5 97 100.4"],
  hangingMan: [-1, "102.3|102.1 103.1 99 103"],
  homingPigeon: [1, "104 104 100 100, 102 103 99 100.1|99.9"],
  identicalThreeCrows: [-1, "106 106 103 103, 103 103 100 100, 100.1|100.3 100.5 97 97"],
  inNeck: [-1, "104 104 99.5 100, 98 101 98 100.1|100.3"],
  invertedHammer: [1, "99 102 98.9 99.9|100.1"],
  ladderBottom: [
    1,
    "110 110 107 107, 108 108 105 105, 106 106 103 103, 103 105 102 102, 104 106 104 105.1|104.9",
  ],
  longLeggedDoji: [1, "100 100.7|100.5 99.9 100.3"],
  matHold: [
    1,
    "100 106 100 106, 108 108 107 107, 106.5 107 105 105.5, 105 105 104 104, 105 109 105 108.1|107.9",
  ],
  matchingLow: [1, "104 104 100 100, 102 102 99 100.1|100.3"],
  morningDojiStar: [1, "104 104 100 100, 99 99.5 98 98.8|98.4, 99.5 103 99 103"],
  morningStar: [1, "104 104 100 100, 99 99.5 98 98, 98.5 102 98 101.3|101.1"],
  onNeck: [-1, "104 104 99 100, 97 100 97 99.1|99.3"],
  piercing: [1, "104 104 100 100, 99 103 99 102.1|101.9"],
  rickshawMan: [1, "100 103|104 98 100"],
  shootingStar: [-1, "102.1|101.9 106 101.8 103"],
  stalledPattern: [-1, "100 104 100 104, 103 107 103 107, 104.9|104.6 107.5 104 107.1"],
  stickSandwich: [1, "103 103 100 100, 101 104 100.5 104, 105 105 100 100.1|100.3"],
  takuri: [1, "100 100.4 99.3|99.5 100.3"],
  threeBlackCrows: [-1, "104 108 104 107, 107 107 104 104, 105 105 102 102, 103 103 99.9|99.5 100"],
  threeStarsInSouth: [1, "110 110 100 106, 108 108 102 105, 105 105 104|103 104"],
  threeWhiteSoldiers: [1, "100 103 100 103, 102 105 102 105, 104 107.2|107.5 104 107"],
  thrusting: [-1, "104 104 100 100, 99 103 99 101.9|102.1"],
  twoCrows: [-1, "100 104 100 104, 107 107 105 105, 106 106 103 103.9|104.1"],
  uniqueThreeRiver: [1, "106 106 100 100, 104 104 98 102, 98.1|97.9 100 97 99.5"],
  upsideGapTwoCrows: [-1, "100 104 100 104, 106 106 105 105, 107 107 103 104.1|103.9"],
};

/** Upside down, these give the opposite value. */
const TWO_SIDED = {
  abandonedBaby: [1, "104 104 100 100, 98 99 97 98.1, 99.5 103 99.1|98.9 103"],
  beltHold: [1, "100 105 99.7|99.5 103"],
  breakaway: [
    1,
    "110 110 106 106, 104 104 102 103, 103 103 101 102, 102 102 100 101, 101 107 101 105.9|106.1",
  ],
  closingMarubozu: [1, "100 103.3|103.5 98 103"],
  counterattack: [1, "104 104 100 100, 96 101 96 100.1|100.3"],
  dojiStar: [1, "104 104 100 100, 99 100 98 99.3|99.5"],
  engulfing: [1, "102 102 101 101, 100 103 100 102.1|101.9"],
  harami: [1, "104 104 100 100, 101 104 100 103.1|103.3"],
  haramiCross: [1, "104 104 100 100, 101 103 100 101.3|101.5"],
  highWaveCandle: [1, "100 103.1|102.9 97 101"],
  hikkake: [1, "100 106 96 102, 100 104 98 102, 100 103 97.9|98.1 101"],
  hikkakeModified: [1, "100 108 94 102, 100 106 96 96.9|97.3, 100 104 98 102, 100 103 97 101"],
  kicking: [1, "103 103 100 100, 103.1 107 103.1|102.9 107"],
  kickingByLength: [-1, "104 104 100 100, 105 108.2|108.5 105 108"],
  longLineCandle: [1, "100 103.9|104.1 99.5 103"],
  marubozu: [1, "100 103.3 99.7|99.5 103"],
  riseFallThreeMethods: [
    1,
    "100 106 100 106, 105 105 104 104, 104 104 103 103, 103 103 102 102, 102.5 107 102 106.1|105.9",
  ],
  separatingLines: [1, "102 102 99 99, 102.1|102.3 106 102.1 106"],
  shortLineCandle: [1, "100 101.9|102.1 99.5 101"],
  spinningTop: [1, "100 102.1|101.9 98.5 101"],
  tasukiGap: [1, "100 102 100 102, 104 106 104 106, 105 105 101 102.4|102.1"],
  threeInside: [1, "104 104 100 100, 101 102 101 102, 102 105 102 104.1|103.9"],
  threeLineStrike: [1, "100 102 100 102, 101 104 101 104, 103 106 103 106, 107 107 99 99.9|100.1"],
  threeOutside: [1, "102 102 101 101, 100 103 100 103, 102 104 102 103.1|102.9"],
  tristar: [1, "100 101 99 100.1, 98 99 97 98.1, 99 100 98 99.3|99.5"],
  upDownGapThreeMethods: [1, "100 102 100 102, 104 106 104 106, 105 105 101 101.9|102.1"],
};

const GAP_SIDE_BY_SIDE = [
  [1, "100 102 100 102, 104 106 104 106, 104.1|104.3 107 104 106"],
  [-1, "102 102 100 100, 96 98 96 98, 96.1|96.3 99 96 98"],
];

const HIT = 0;
const MISS = 1;

function parse(text, choice = HIT) {
  const price = (word) => Number(word.split("|")[choice] ?? word);
  return text.split(", ").map((bar) => bar.split(" ").map(price));
}

const upsideDown = (bars) =>
  bars.map(([open, high, low, close]) => [open, low, high, close].map((price) => 200 - price));

function detect(options, bars) {
  const rows = bars.map(([open, high, low, close]) => ({ open, high, low, close }));
  return only(new ta.CandlestickPattern(options).fit(rows));
}

const lastValue = (options, bars) => detect(options, [...PRELUDE, ...bars]).at(-1);

const cases = [
  ...Object.entries({ ...ONE_SIDED, ...TWO_SIDED }).map(([pattern, rest]) => [pattern, ...rest]),
  ...GAP_SIDE_BY_SIDE.map((rest) => ["gapSideBySideWhite", ...rest]),
];

test("all 61 patterns have a case", () => {
  const { accepts } = listOptions("ta.CandlestickPattern").find(({ name }) => name === "pattern");
  const offered = [...accepts.matchAll(/"(\w+)"/g)].map(([, name]) => name);
  expect(offered).toHaveLength(61);
  expect(new Set(cases.map(([pattern]) => pattern))).toEqual(new Set(offered));
});

describe("a pattern fires on its bars, at any scale, and not on a near miss", () => {
  test.each(cases)("%s gives %i", (pattern, value, text) => {
    const tiny = [...PRELUDE, ...parse(text)].map((bar) => bar.map((price) => price * 2 ** -37));
    expect(lastValue({ pattern }, parse(text, HIT))).toBe(value);
    expect(detect({ pattern }, tiny).at(-1)).toBe(value);
    expect(lastValue({ pattern }, parse(text, MISS))).toBe(0);
  });
});

describe("a two-sided pattern turns with the chart", () => {
  test.each(Object.entries(TWO_SIDED))("%s", (pattern, [value, text]) => {
    expect(detect({ pattern }, upsideDown([...PRELUDE, ...parse(text, HIT)])).at(-1)).toBe(-value);
    expect(detect({ pattern }, upsideDown([...PRELUDE, ...parse(text, MISS)])).at(-1)).toBe(0);
  });
});

test("flat bars form a doji and nothing else", () => {
  const flat = Array(20).fill([5, 5, 5, 5]);
  const formed = cases
    .map(([pattern]) => pattern)
    .filter((pattern) => detect({ pattern }, flat).at(-1) !== 0);
  expect(formed).toEqual(["doji"]);
});

describe("a hikkake", () => {
  const trap = parse(TWO_SIDED.hikkake[1]);
  const [waits, confirms] = parse("100 103 97.9 101, 100 105 97.9 104.5");
  const valuesFromTrap = (...later) =>
    detect({ pattern: "hikkake" }, [...PRELUDE, ...trap, ...later]).slice(-later.length - 1);

  test("is confirmed once, by the first close past the inside bar", () => {
    expect(valuesFromTrap(waits, confirms, confirms)).toEqual([1, 0, 1, 0]);
  });

  test("can be confirmed for three rows", () => {
    expect(valuesFromTrap(waits, waits, confirms)).toEqual([1, 0, 0, 1]);
    expect(valuesFromTrap(waits, waits, waits, confirms)).toEqual([1, 0, 0, 0, 0]);
  });

  test("gives way to a new signal", () => {
    expect(valuesFromTrap(...parse("100 102 99 101, 101 105 100 104.5"))).toEqual([1, 0, -1]);
  });
});

describe("penetration", () => {
  test("sets how far the last candle must reach", () => {
    const bars = parse(ONE_SIDED.morningStar[1], MISS);
    expect(lastValue({ pattern: "morningStar", penetration: 0.25 }, bars)).toBe(1);
  });

  test("is refused by a pattern that has none", () => {
    const error = failure(
      () => new ta.CandlestickPattern({ pattern: "doji", penetration: 0.3 }),
      "INVALID_OPTION",
    );
    expect(error.message).toContain("morningStar");
  });
});
