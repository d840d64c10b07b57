import { ta } from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, expectClose, only, randomWalk, reload, seeded } from "../support/helpers.js";

const HOUR = 3_600_000;

const run = (Indicator, options, bars) => columnsOf(new Indicator({ name: "f", ...options }).fit(bars));

/** Bars without a range, so that every kind of price is the close. */
const dots = (close, volume) => ({ open: close, high: close, low: close, close, volume });

const random = seeded(3);
const close = randomWalk(60);
const bars = {
  time: close.map((_, row) => 6 * HOUR * row),
  open: close.map((price) => price + random() - 0.5),
  high: close.map((price) => price + 0.5 + random()),
  low: close.map((price) => price - 0.5 - random()),
  close,
  volume: close.map(() => 1 + Math.floor(1000 * random())),
};

describe("without volume", () => {
  const idle = { ...bars, volume: close.map(() => 0) };
  const lastPrice = (bars.open[59] + bars.high[59] + bars.low[59] + close[59]) / 4;
  test.each([
    ["AccumulationDistribution", 0],
    ["AccumulationDistributionOscillator", 0],
    ["ChaikinMoneyFlow", 0],
    ["EaseOfMovementValue", 0],
    ["ForceIndex", 0],
    ["IntradayVwap", close[59]],
    ["KlingerVolumeOscillator", 0],
    ["MoneyFlowIndex", 100],
    ["OnBalanceVolume", 0],
    ["RelativeDailyVolume", 0],
    ["SmoothedOnBalanceVolume", 0],
    ["VolumeWeightedAveragePriceIndicator", lastPrice],
    ["VolumeWeightedMovingAverage", close[59]],
  ])("%s gives its stated value", (name, value) => {
    expectClose([run(ta[name], {}, idle).f[59]], [value]);
  });

  test.each(["ChaikinMoneyFlow", "MoneyFlowIndex", "VolumeWeightedMovingAverage", "VolumeProfile"])(
    "%s recovers once the idle bars have left its window",
    (name) => {
      const paused = { ...bars, volume: bars.volume.map((volume, row) => (row < 30 ? 0 : volume)) };
      const late = (data) => run(ta[name], { period: 10 }, data).f.slice(40);
      expectClose(late(paused), late(bars));
    },
  );
});

describe("on flat bars", () => {
  const flat = { ...bars, ...dots(Array(60).fill(7.5), Array(60).fill(10)) };
  test.each([
    ["AccumulationDistribution", 0],
    ["ChaikinMoneyFlow", 0],
    ["ChaikinOscillator", 0],
    ["EaseOfMovementValue", 0],
    ["ForceIndex", 0],
    ["IntradayVwap", 7.5],
    ["KlingerVolumeOscillator", 0],
    ["MoneyFlowIndex", 100],
    ["OnBalanceVolume", 10],
    ["TimeProfile", 7.5],
    ["VolumeProfile", 7.5],
    ["VolumeWeightedMovingAverage", 7.5],
  ])("%s gives %d", (name, value) => {
    expectClose([run(ta[name], {}, flat).f[59]], [value]);
  });
});

describe("identities", () => {
  const evenVolume = { ...bars, volume: close.map(() => 4) };

  test("with even volume, the weighted average is the simple one", () => {
    const simple = run(ta.SimpleMovingAverage, { period: 5 }, bars).close__f;
    expectClose(run(ta.VolumeWeightedMovingAverage, { period: 5 }, evenVolume).f, simple);
  });

  test("with even volume, the volume profile has the prices of the time profile", () => {
    const options = { period: 12, priceRangeRoundOff: 1, outputs: ["main", "valueAreaHigh", "valueAreaLow"] };
    expect(run(ta.VolumeProfile, options, evenVolume)).toEqual(run(ta.TimeProfile, options, bars));
  });

  test("Chaikin's money flow is the change of the accumulation line over the volume", () => {
    const line = run(ta.AccumulationDistribution, {}, bars).f;
    const volume = run(ta.Sum, { columns: ["volume"], period: 5 }, bars).volume__f;
    const expected = line.map((total, row) => (total - (line[row - 5] ?? 0)) / volume[row]);
    expectClose(run(ta.ChaikinMoneyFlow, { period: 5 }, bars).f, expected, { absolute: 1e-12 });
  });
});

test("MoneyFlowIndex takes typical prices that are equal in decimals as a tie", () => {
  // In doubles, 0.4 + 0.1 + 0.1 and 0.2 + 0.2 + 0.2 differ.
  const tie = { high: [0.4, 0.2, 0.4], low: [0.1, 0.2, 0.1], close: [0.1, 0.2, 0.1], volume: [1, 1, 1] };
  const out = run(ta.MoneyFlowIndex, { period: 2 }, tie);
  expect([out.f__positiveMoneyFlow[2], out.f__negativeMoneyFlow[2]]).toEqual([0, 0]);
});

test("KlingerVolumeOscillator sums the ranges for as long as the trend lasts", () => {
  const low = [0, 1, 2, 3, 0];
  const rising = { high: low.map((price) => price + 2), low, close: low, volume: [3, 3, 3, 3, 3] };
  // S is 4, 6 and 4, so the forces are 300, 400 and -300. Their slow average is 350, then -250/3.
  const out = run(ta.KlingerVolumeOscillator, { fastPeriod: 1, slowPeriod: 2, signalPeriod: 1 }, rising);
  expectClose(out.f, [NaN, NaN, NaN, 50, -650 / 3]);
});

describe("IntradayVwap", () => {
  const trades = dots([10, 20, 40], [1, 3, 4]);
  const vwap = (time, options) => only(new ta.IntradayVwap(options).fit({ time, ...trades }));

  test("does not run on across days", () => {
    expect(vwap(["2024-03-04T15:00Z", "2024-03-04T16:00Z", "2024-03-05T15:00Z"])).toEqual([10, 17.5, 40]);
  });

  test("restarts on the same day of another month, and before 1970", () => {
    expect(vwap(["1969-11-30T01:00Z", "1969-11-30T23:00Z", "1969-12-30T12:00Z"])).toEqual([10, 17.5, 40]);
  });

  test("with a calendar, restarts with the trading day and not at midnight UTC", () => {
    // The currency market's day ends at 17:00 in New York, which is 22:00 UTC in winter.
    const time = ["2024-01-08T23:00Z", "2024-01-09T01:00Z", "2024-01-09T22:00Z"];
    expect(vwap(time, { calendar: "forex" })).toEqual([10, 17.5, 40]);
    expect(vwap(time)).toEqual([10, 20, 220 / 7]);
  });
});

describe("RelativeDailyVolume", () => {
  /** Each day maps hours to volumes. */
  const rowsOf = (...days) =>
    days.flatMap((hours, day) =>
      Object.entries(hours).map(([hour, volume]) => ({ time: (24 * day + Number(hour)) * HOUR, volume })),
    );
  const relative = (period, ...days) => only(new ta.RelativeDailyVolume({ period }).fit(rowsOf(...days)));

  test("averages the last n days that had a bar at this time", () => {
    const values = relative(2, { 9: 10, 10: 10 }, { 9: 30, 10: 30 }, { 9: 50 }, { 9: 20, 10: 60 });
    expect(values).toEqual([NaN, NaN, NaN, NaN, 50 / 20, 20 / 40, 80 / 40]);
  });

  test("a new time takes the nearest earlier one, and gives 0 outside the times seen", () => {
    expect(relative(1, { 9: 10, 12: 30 }, { 8: 5, 10: 15, 13: 1 }).slice(2)).toEqual([0, 2, 0]);
  });

  test("of bars with equal times, the last has the total for that time", () => {
    const rows = { time: [HOUR, HOUR, 25 * HOUR], volume: [10, 30, 20] };
    expect(only(new ta.RelativeDailyVolume({ period: 1, allowEqualTimes: true }).fit(rows))[2]).toBe(0.5);
  });

  test("with a calendar, the open still meets the open after the clocks change", () => {
    const time = ["2024-03-08T14:30Z", "2024-03-08T15:30Z", "2024-03-11T13:30Z", "2024-03-11T14:30Z"];
    const indicator = new ta.RelativeDailyVolume({ period: 1, calendar: "XNYS" });
    expect(only(indicator.fit({ time, volume: [10, 30, 20, 10] }))).toEqual([NaN, NaN, 2, 0.75]);
  });

  test("is ready after n whole days, however many bars they have", () => {
    const rows = rowsOf({ 9: 1, 10: 1, 11: 1 }, { 9: 1 });
    const indicator = new ta.RelativeDailyVolume({ period: 1 });
    const readiness = rows.map((row) => indicator.update(row) && indicator.isReady());
    expect(readiness).toEqual([false, false, false, true]);
  });

  test("on a regular grid it resumes in the middle of a day, and its state does not grow", () => {
    const rows = rowsOf(...Array(300).fill({ 9: 10, 10: 20 }));
    const savedAfter = (count) => {
      const indicator = new ta.RelativeDailyVolume();
      indicator.fit(rows.slice(0, count));
      return indicator;
    };
    expect(reload(savedAfter(9)).update({ ...rows[9], volume: 50 })).toEqual({ rdv_2: 2 });
    expect(JSON.stringify(savedAfter(600)).length).toBeLessThan(JSON.stringify(savedAfter(10)).length + 20);
  });
});

describe("the profiles", () => {
  const lastOf = (Profile, options, data) => {
    const out = run(Profile, { period: data.close.length, priceRangeRoundOff: 1, ...options }, data);
    return Object.fromEntries(Object.entries(out).map(([name, values]) => [name.slice(3), values.at(-1)]));
  };

  test("the value area takes in the heavier neighbour, and the upper on a tie", () => {
    const data = { close: [1, 2, 3, 4, 5], volume: [10, 25, 40, 10, 15] };
    expect(lastOf(ta.VolumeProfile, {}, data)).toMatchObject({
      pocPrice: 3,
      pocVolume: 40,
      profileLow: 1,
      profileHigh: 5,
      valueAreaVolume: 70,
      valueAreaLow: 2,
      valueAreaHigh: 4,
    });
    const whole = lastOf(ta.VolumeProfile, { valueAreaVolumePercentage: 1 }, data);
    expect(whole).toMatchObject({ valueAreaLow: 1, valueAreaHigh: 5 });
  });

  test("of equal levels, the point of control is the nearest to the middle and then the lower", () => {
    expect(lastOf(ta.TimeProfile, {}, { close: [1, 2, 3, 4] }).pocPrice).toBe(2);
    expect(lastOf(ta.TimeProfile, {}, { close: [1, 1, 2, 3, 3] }).pocPrice).toBe(1);
  });

  test("a window without volume has its middle level as the value area", () => {
    const idle = lastOf(ta.VolumeProfile, {}, { close: [1, 2, 3], volume: [0, 0, 0] });
    expect(idle).toMatchObject({ pocPrice: 2, valueAreaLow: 2, valueAreaHigh: 2 });
  });

  test("a close on a level stays there, and any other goes up", () => {
    const cents = Array.from({ length: 2000 }, (_, cent) => cent + 1);
    const levels = run(ta.TimeProfile, { period: 1 }, { close: cents.map((cent) => cent / 100) }).f;
    expect(levels).toEqual(cents.map((cent) => (5 * Math.ceil(cent / 5)) / 100));
  });

  test("a sliding window gives what its bars give alone", () => {
    const options = { period: 9, priceRangeRoundOff: 2 };
    const sliding = run(ta.VolumeProfile, options, bars);
    for (let end = 9; end <= 60; end++) {
      const window = { close: close.slice(end - 9, end), volume: bars.volume.slice(end - 9, end) };
      const alone = Object.values(lastOf(ta.VolumeProfile, options, window));
      expect(Object.values(sliding).map((values) => values[end - 1])).toEqual(alone);
    }
  });
});
