import { ta } from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, randomWalk } from "../support/helpers.js";

const barsAround = (close, reach = 0) => ({
  high: close.map((price) => price + reach),
  low: close.map((price) => price - reach),
  close,
});

const run = (Indicator, options, bars) => columnsOf(new Indicator({ name: "f", ...options }).fit(bars));

describe("ZigZag", () => {
  test("a pivot moves with the price until a swing the other way confirms it", () => {
    const out = run(
      ta.ZigZag,
      { sensitivity: 0.1 },
      barsAround([100, 98, 105, 108, 120, 110, 107, 100, 111]),
    );
    expect(out.f).toEqual([NaN, 98, 98, 108, 120, 120, 107, 100, 111]);
    expect(out.f__pivotType).toEqual([NaN, -1, -1, 1, 1, 1, -1, -1, 1]);
    expect(out.f__confirmed).toEqual([NaN, 0, 0, -1, 0, 0, 1, 0, -1]);
    expect(out.f__highPivot).toEqual([NaN, NaN, NaN, 108, 120, 120, 120, 120, 111]);
    expect(out.f__periodsSinceLowPivot).toEqual([NaN, 0, 1, 2, 3, 4, 0, 0, 1]);
  });

  test("a swing of exactly the sensitivity counts, though 100 * 1.1 is above 110 in doubles", () => {
    expect(run(ta.ZigZag, { sensitivity: 0.1 }, barsAround([100, 101, 110])).f).toEqual([NaN, 100, 110]);
  });

  test("a pivot must stand for minTrendLength bars, and the first for one more", () => {
    const out = run(ta.ZigZag, { minTrendLength: 2 }, barsAround([100, 120, 120, 120, 90, 90]));
    expect(out.f).toEqual([NaN, NaN, 100, 120, 120, 90]);
  });

  test("flat bars never turn", () => {
    expect(run(ta.ZigZag, {}, barsAround([5, 5, 5, 5])).f__confirmed).toEqual([NaN, 0, 0, 0]);
  });
});

describe("the outputs lead back to each pivot's own row and price", () => {
  const bars = barsAround(randomWalk(400), 0.5);
  test.each([
    ["ZigZag", { sensitivity: 0.04, minTrendLength: 2 }],
    ["PivotPointsHighLow", { surroundingBarsCountForHighPoint: 2, surroundingBarsCountForLowPoint: 5 }],
  ])("%s", (name, options) => {
    const out = run(ta[name], options, bars);
    const pricesAt = (prices, ages) => ages.map((age, row) => prices[row - age] ?? NaN);
    expect(pricesAt(bars.high, out.f__periodsSinceHighPivot)).toEqual(out.f__highPivot);
    expect(pricesAt(bars.low, out.f__periodsSinceLowPivot)).toEqual(out.f__lowPivot);
    expect(new Set(out.f__highPivot).size).toBeGreaterThan(10);
  });
});

describe("PivotPointsHighLow", () => {
  test.each([true, false])("agrees with a search of both sides, with strict: %s", (strict) => {
    const close = randomWalk(300).map(Math.round);
    const standsOut = (row, reach, side) =>
      close.slice(row - 2 * reach, row + 1).every((other, at) => {
        const lead = side * (close[row - reach] - other);
        return at === reach || lead > 0 || (!strict && lead === 0);
      });
    const expected = close.map((_, row) => {
      if (row < 6) return NaN;
      const [isHigh, isLow] = [standsOut(row, 3, 1), standsOut(row, 1, -1)];
      return isHigh && isLow ? 2 : isHigh - isLow;
    });
    const options = { surroundingBarsCount: 3, surroundingBarsCountForLowPoint: 1, strict };
    expect(run(ta.PivotPointsHighLow, options, barsAround(close)).f).toEqual(expected);
  });

  test("flat bars have no pivot, or are both kinds if ties are allowed", () => {
    const flat = barsAround([5, 5, 5]);
    expect(run(ta.PivotPointsHighLow, { surroundingBarsCount: 1 }, flat).f).toEqual([NaN, NaN, 0]);
    expect(run(ta.PivotPointsHighLow, { surroundingBarsCount: 1, strict: false }, flat).f).toEqual([
      NaN,
      NaN,
      2,
    ]);
  });
});

describe("TomDemarkSequential", () => {
  const START = [100, 100, 100, 100, 101];
  const fall = (bars) => Array.from({ length: bars }, (_, step) => 99 - step);
  const count = (close) => run(ta.TomDemarkSequential, {}, barsAround(close, 0.5));
  const times = (length, value) => Array(length).fill(value);

  test("a steady fall is a perfect buy setup, whose step 9 is also step 1 of 13 in the countdown", () => {
    const out = count([...START, ...fall(23)]);
    expect(out.f).toEqual([...times(5, NaN), ...times(8, 1), 5, ...times(12, 3), 0, 0]);
    expect(out.f__resistancePrice.slice(12, 14)).toEqual([NaN, 101.5]);
    expect(out.f__countdownPhaseStepCount.at(-1)).toBe(13);
  });

  test("the sell side mirrors it", () => {
    const out = count([...START, ...fall(23)].map((price) => 200 - price));
    expect(out.f).toEqual([...times(5, NaN), ...times(8, 2), 6, ...times(12, 4), 0, 0]);
    expect(out.f__supportPrice.at(-1)).toBe(98.5);
  });

  test("a setup whose last two bars make no new low is not perfect", () => {
    expect(count([...START, ...fall(7), 94, 94]).f.slice(5)).toEqual(times(9, 1));
  });

  test("a close above the resistance ends the countdown", () => {
    const after = (spike) => count([...START, ...fall(9), spike, 92, 80]).f.slice(-3);
    expect(after(101)).toEqual([0, 0, 3]);
    // Idle again, it takes the fall from the spike for a new setup.
    expect(after(102)).toEqual([0, 1, 1]);
  });

  test("flat bars start nothing", () => {
    expect(count(times(20, 5)).f.slice(5)).toEqual(times(15, 0));
  });
});

describe("HeikinAshi", () => {
  const bars = { open: [10, 14, 8], high: [13, 17, 10], low: [9, 13, 6], close: [12, 16, 8] };

  test("each bar opens in the middle of the smoothed body before it", () => {
    expect(run(ta.HeikinAshi, {}, bars)).toEqual({
      f: [NaN, 15, 8],
      f__open: [NaN, 11, 13],
      f__high: [NaN, 17, 13],
      f__low: [NaN, 11, 6],
      f__close: [NaN, 15, 8],
    });
  });

  test("passes the volume on where the data has it", () => {
    expect(run(ta.HeikinAshi, {}, { ...bars, Volume: [5, 0, 7] }).f__volume).toEqual([NaN, 0, 7]);
  });
});
