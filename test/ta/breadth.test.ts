import { ta } from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, expectClose, failure, only, randomWalk } from "../support/helpers.js";

const run = (Indicator, options, data) => columnsOf(new Indicator({ name: "f", ...options }).fit(data));

const basket = { columns: ["a", "b"], volumeColumns: ["aVolume", "bVolume"] };
const extremes = { highColumns: ["a", "b"], lowColumns: ["aLow", "bLow"] };

describe("each asset skips its own missing bars", () => {
  test("it comes back against its last close, while the others go on", () => {
    const closes = { a: [10, null, 9, null, 9], b: [20, 21, 22, null, 21], late: [null, null, 5, null, 4] };
    expect(only(new ta.AdvanceDeclineDifference().fit(closes))).toEqual([NaN, 1, 0, NaN, -2]);
  });

  test("a close without its volume is a missing bar", () => {
    const bars = { a: [10, 20, 15], aVolume: [1, null, 6], b: [5, 4, 3], bVolume: [1, 2, 3] };
    expect(run(ta.AdvanceDeclineVolumeRatio, basket, bars).f).toEqual([NaN, 0, 2]);
  });

  test("a new high is measured against n complete bars", () => {
    const a = [10, 8, null, 9, 11];
    const b = [null, 1, 2, 3, 4];
    const out = run(ta.NewHighsNewLows, { ...extremes, period: 2 }, { a, aLow: a, b, bLow: b });
    expect(out.f).toEqual([NaN, NaN, NaN, 1, 2]);
  });

  test.each(["McClellanOscillator", "McClellanSummationIndex"])("%s skips an empty row", (name) => {
    const closes = { a: randomWalk(30), b: randomWalk(30, 2) };
    const withGap = (values) => values.toSpliced(12, 0, NaN);
    const values = (data) => run(ta[name], { fastPeriod: 2, slowPeriod: 5 }, data).f;
    expect(values({ a: withGap(closes.a), b: withGap(closes.b) })).toEqual(withGap(values(closes)));
  });
});

describe("with nothing to divide by", () => {
  test("a ratio is its numerator alone", () => {
    const bars = { a: [1, 2], b: [1, 2], aVolume: [1, 30], bVolume: [1, 20] };
    expect(run(ta.ArmsIndex, basket, bars)).toEqual({
      f: [NaN, 2 / 50],
      f__adRatio: [NaN, 2],
      f__advRatio: [NaN, 50],
    });
  });

  test.each([
    ["flat", { a: [5, 5], b: [7, 7], aVolume: [1, 1], bVolume: [1, 1] }],
    ["without volume", { a: [5, 6], b: [7, 6], aVolume: [0, 0], bVolume: [0, 0] }],
  ])("a basket that is %s gives 0", (_, bars) => {
    const options = { ...extremes, volumeColumns: basket.volumeColumns, period: 1 };
    expect(run(ta.ArmsIndex, basket, bars).f).toEqual([NaN, 0]);
    expect(run(ta.NewHighsNewLowsVolume, options, { ...bars, aLow: bars.a, bLow: bars.b }).f).toEqual([
      NaN,
      0,
    ]);
  });
});

describe("identities", () => {
  const closes = { a: randomWalk(80).map(Math.round), b: randomWalk(80, 2).map(Math.round) };
  const difference = only(new ta.AdvanceDeclineDifference().fit(closes));

  test("new highs and lows over one bar are advances and declines", () => {
    const bars = { ...closes, aLow: closes.a, bLow: closes.b };
    const out = run(ta.NewHighsNewLows, { ...extremes, period: 1 }, bars);
    expect(out.f__difference).toEqual(difference);
    expect(out.f__ratio).toEqual(only(new ta.AdvanceDeclineRatio().fit(closes)));
  });

  test("McClellan's oscillator is the gap between two averages of the difference", () => {
    const [fast, slow] = [19, 39].map((period) =>
      only(new ta.ExponentialMovingAverage({ period }).fit(difference)),
    );
    expectClose(
      run(ta.McClellanOscillator, {}, closes).f,
      fast.map((value, row) => value - slow[row]),
    );
  });
});

describe("the lists must name the same number of assets", () => {
  test("at construction", () => {
    const make = () => new ta.NewHighsNewLows({ highColumns: ["a", "b"], lowColumns: ["aLow"] });
    expect(failure(make, "INVALID_OPTION").message).toContain('"lowColumns" has 1');
    failure(() => new ta.ArmsIndex({ ...basket, columns: ["a"] }), "INVALID_OPTION");
    failure(() => new ta.ArmsIndex({ volumeColumns: ["aVolume"] }), "INVALID_OPTION");
  });

  test("at the fit, for a pattern", () => {
    const arms = new ta.ArmsIndex({ columns: ["*_close"], volumeColumns: ["a_volume"] });
    failure(() => arms.fit({ a_close: [1], b_close: [1], a_volume: [1] }), "INVALID_OPTION");
  });
});
