// Expected instants are worked out by hand from the zones' published changes of the clocks.
import {
  CalendarFeatures,
  Consolidator,
  defineFeature,
  ExponentialMovingFeature,
  extractFeatures,
  history,
  Lags,
  loadFeature,
  MarketCalendar,
  MarketHours,
  makeTarget,
  option,
  Pipeline,
  Rolling,
  ScheduledUniverse,
  ta,
} from "nopeek";
import { describe, expect, test } from "vitest";

const NEW_YORK = "America/New_York";
const BERLIN_SPRING = ["2024-03-30", "2024-03-31", "2024-04-01", "2024-04-02"];
const SECONDS = [1704067200, 1704153600, 1704240000];

const ones = (t) => ({ t, x: Array.from(t, () => 1) });
const counter = (window, options = {}) =>
  new Rolling({ time: "t", window, functions: ["sum"], name: "n", ...options });
const counts = (feature, t) => [...feature.fit(ones(t)).column("x__n__sum")];
const codes = (feature) => feature.warnings.map(({ code }) => code);
const allBars = (bars, data) => [...bars.fit(data).toRows(), ...bars.flush().toRows()];

describe("calendar units", () => {
  test("days are the zone's, and hours are elapsed time", () => {
    const timeZone = "Europe/Berlin";
    expect(counts(counter("2d", { timeZone }), BERLIN_SPRING)).toEqual([1, 2, 2, 2]);
    expect(counts(counter("48h", { timeZone }), BERLIN_SPRING)).toEqual([1, 2, 3, 3]);
  });

  test("a pipeline hands its zone down, to single rows and through a save too", () => {
    const pipeline = new Pipeline({ time: "t", timeZone: "Europe/Berlin", steps: [counter("2d")] });
    pipeline.fit(ones(BERLIN_SPRING.slice(0, 2)));
    const loaded = loadFeature(JSON.parse(JSON.stringify(pipeline)));
    expect(BERLIN_SPRING.slice(2).map((t) => loaded.update({ t, x: 1 }).x__n__sum)).toEqual([2, 2]);
  });

  test("a window of a month reaches back to the same day, or to the last of a shorter month", () => {
    const t = ["2024-01-31", "2024-02-28", "2024-02-29", "2024-03-01", "2024-03-31"];
    expect(counts(counter("1mo"), t)).toEqual([1, 2, 3, 3, 2]);
  });

  test("a day whose midnight is skipped still counts as one", () => {
    const t = ["2024-09-07", "2024-09-08", "2024-09-09", "2024-09-10"];
    expect(counts(counter("2d", { timeZone: "America/Santiago" }), t)).toEqual([1, 2, 2, 2]);
  });

  test("a horizon of seven days crosses the autumn change", () => {
    const d = ["10-28 00:00-04:00", "11-01 00:00-04:00", "11-04 00:00-05:00", "11-05 00:00-05:00"].map(
      (rest) => `2024-${rest}`,
    );
    const options = { time: "d", column: "x", horizon: "7d", timeZone: NEW_YORK };
    expect(makeTarget({ d, x: [1, 5, 6, 7] }, options).column("target")[0]).toBe(6);
  });

  test("history counts its period and its delay in the zone", () => {
    const ask = (options) =>
      history(ones(BERLIN_SPRING), { time: "t", timeZone: "Europe/Berlin", ...options }).column("t");
    expect(ask({ asOf: "2024-04-01", period: "2d" })).toEqual(["2024-03-31", "2024-04-01"]);
    expect(ask({ asOf: "2024-04-01", delay: "1d", bars: 1 })).toEqual(["2024-03-31"]);
    expect(ask({ asOf: "2024-04-30", delay: "1mo" })).toEqual(["2024-03-30"]);
  });

  test("extraction cuts local months, and keeps an offset on the clock", () => {
    const options = { time: "t", timeZone: "Europe/Berlin", calculators: { length: null } };
    const months = extractFeatures(ones(BERLIN_SPRING), { ...options, every: "1mo" });
    expect([...months.column("x__length")]).toEqual([2, 2]);
    expect(months.column("t")).toEqual([
      new Date("2024-03-01T00:00+01:00"),
      new Date("2024-04-01T00:00+02:00"),
    ]);
    const days = extractFeatures(ones(["2024-03-31T08:30+02:00", "2024-03-31T09:30+02:00"]), {
      ...options,
      every: "1d",
      offset: "9h",
    });
    expect(days.column("t")).toEqual([
      new Date("2024-03-30T09:00+01:00"),
      new Date("2024-03-31T09:00+02:00"),
    ]);
  });

  test("bars, the daily VWAP and a universe follow their pipeline's zone", () => {
    const inNewYork = (step, options = {}) =>
      new Pipeline({ time: "t", timeZone: NEW_YORK, steps: [step], ...options });
    const t = ["2024-01-08T18:00-05:00", "2024-01-08T20:00-05:00", "2024-01-09T01:00-05:00"];
    const price = [1, 3, 8];
    const [day] = inNewYork(new Consolidator({ every: "1d" }))
      .fit({ t, price })
      .toRows();
    expect(day).toMatchObject({ t: "2024-01-09T05:00:00.000Z", close: 3 });
    const vwap = inNewYork(new ta.IntradayVwap({ name: "v" })).fit({
      t,
      high: price,
      low: price,
      close: price,
      volume: [1, 1, 1],
    });
    expect([...vwap.column("v")]).toEqual([1, 2, 8]);
    const universe = inNewYork(new ScheduledUniverse({ selector: { top: 1, by: "price" } }), {
      groupBy: "s",
    });
    expect([...universe.fit({ t, price, s: ["A", "A", "A"] }).column("universe__isMember")]).toEqual([
      NaN,
      NaN,
      1,
    ]);
  });
});

describe("dates", () => {
  const parts = (options) =>
    new CalendarFeatures({ parts: ["month", "day", "hour"], cyclical: false, ...options });

  test.each([
    ["2023", [1, 1, 0]],
    ["202312", [12, 1, 0]],
    ["2023-12", [12, 1, 0]],
    ["2023Q4", [10, 1, 0]],
    ["20240401", [4, 1, 0]],
    ["2024-04-01", [4, 1, 0]],
    ["2024-01-31 24:00-05:00", [2, 1, 0]],
    ["2024-04-01 00:00", [3, 31, 20]],
  ])("%s in New York", (t, expected) => {
    expect(
      parts({ time: "t", timeZone: NEW_YORK })
        .fit({ t: [t] })
        .toMatrix(),
    ).toEqual([expected]);
  });

  test.each(["2024-01-01 24:01", "2024-01-01 24:00:01", "202313", "2023Q5", "20230229"])(
    "%s is no time",
    (t) => {
      expect(() => parts({ time: "t" }).fit({ t: [t] })).toThrow(/is not a time/);
    },
  );

  test("a step takes its pipeline's zone unless it has one, in a batch and in a single row", () => {
    const steps = [parts({ name: "a" }), parts({ name: "b", timeZone: NEW_YORK })];
    const pipeline = new Pipeline({ time: "t", timeZone: "Asia/Tokyo", steps });
    const midnight = { a__day: 2, a__hour: 0, b__day: 2, b__hour: 0 };
    expect(pipeline.fit({ t: ["2024-04-02"] }).toRows()).toMatchObject([midnight]);
    expect(pipeline.update({ t: "2024-05-02" })).toMatchObject(midnight);
    expect(pipeline.update({ t: "2024-06-02T00:00Z" })).toMatchObject({ a__hour: 9, b__hour: 20 });
  });

  test("with a market calendar, a date is that trading day", () => {
    const data = { d: ["2024-01-08", "2024-01-09", "2024-01-15", "2024-01-16"], close: [1, 2, 9, 3] };
    for (const inputLabel of ["start", "end"]) {
      const weeks = new Consolidator({ every: "1w", calendar: "XNYS", inputLabel });
      const bars = allBars(new Pipeline({ time: "d", steps: [weeks] }), data);
      expect(bars.map(({ open, close }) => [open, close])).toEqual([
        [1, 2],
        [3, 3],
      ]);
    }
    expect([...new MarketHours({ time: "d", calendar: "XNYS" }).fit(data).column("market__isOpen")]).toEqual([
      1, 1, 0, 1,
    ]);
    const market = new MarketCalendar("XNYS");
    expect(market.tradingDayOf("2024-01-09")).toBe("2024-01-09");
    expect(data.d.map((date) => market.isOpen(date))).toEqual([true, true, false, true]);
  });

  test("days that are given as midnights, when the market is closed, get a warning", () => {
    const weeks = new Consolidator({ time: "d", every: "1w", calendar: "XNYS", onWarning: "throw" });
    const fit = (time) => weeks.fit({ d: [time], close: [1] }).length;
    expect(() => fit(new Date("2024-01-09"))).toThrow(/OUTSIDE_HOURS/);
    expect(() => fit("2024-01-09T00:00-05:00")).toThrow(/OUTSIDE_HOURS/);
    expect(["2024-01-09T08:00-05:00", "2024-01-01"].map(fit)).toEqual([0, 0]);
  });

  test("a feature's own option named timeUnit or timeZone keeps its own meaning", () => {
    class Stamp extends defineFeature({
      type: "Stamp",
      options: {
        timeUnit: option.text("", { default: "s" }),
        timeZone: option.text("", { default: "ship" }),
      },
      needsTime: () => true,
      run: ({ times, outputs }) => outputs[0].set(times.subarray(0, 1)),
    }) {}
    expect(new Stamp({ time: "t" }).fit(ones([5])).toMatrix()).toEqual([[5]]);
  });
});

describe("bars", () => {
  test.each(["90m", "45m", "1h", "2h", "7m"])(
    "a tick's bar of %s does not depend on earlier ticks as the clocks change",
    (every) => {
      for (const start of ["2021-11-07T03:00Z", "2021-03-14T04:00Z"]) {
        const t = Array.from({ length: 60 }, (_, at) => Date.parse(start) + at * 300_000);
        const barsOf = (times) =>
          allBars(new Consolidator({ time: "t", every, timeZone: NEW_YORK }), {
            t: times,
            price: times,
            volume: times.map(() => 1),
          });
        const together = barsOf(t).flatMap((bar) => new Array(bar.volume).fill(bar.t));
        expect(together).toEqual(t.map((time) => barsOf([time])[0].t));
      }
    },
  );

  test("the forex week and day end at 17:00 in New York", () => {
    const t = [
      "2024-01-08T10:00-05:00",
      "2024-01-12T16:59-05:00",
      "2024-01-14T17:01-05:00",
      "2024-01-15T10:00-05:00",
    ];
    const closes = (every) =>
      allBars(new Consolidator({ time: "t", every, calendar: "forex" }), { t, price: [1, 2, 9, 10] }).map(
        ({ close }) => close,
      );
    expect(closes("1w")).toEqual([2, 10]);
    expect(closes("1d")).toEqual([1, 2, 10]);
  });

  test("they keep the unit of their input, and its microseconds", () => {
    const days = new Pipeline({
      time: "t",
      timeUnit: "s",
      steps: [new Consolidator({ every: "1d" }), new Lags({ lags: [1] })],
    });
    expect([...days.fit({ t: SECONDS, price: [1, 2, 3] }).column("t")]).toEqual(SECONDS.slice(1));
    const t = ["2024-01-01T00:00:00.000001Z"];
    expect(new Consolidator({ time: "t", every: { ticks: 1 } }).fit({ t, price: [1] }).column("t")).toEqual(
      t,
    );
    expect(
      allBars(new Consolidator({ time: "t", every: "1s", inputLabel: "end" }), { t, price: [1] })[0].t,
    ).toBe("2024-01-01T00:00:01.000Z");
  });
});

describe("units", () => {
  test("epoch seconds get a warning, and are right with timeUnit", () => {
    const unset = counter("2d", { onWarning: "ignore" });
    expect(counts(unset, SECONDS)).toEqual([1, 2, 3]);
    expect(unset.warnings).toMatchObject([{ code: "TIME_UNIT", column: "t" }]);
    expect(counts(counter("2d", { timeUnit: "s", onWarning: "throw" }), SECONDS)).toEqual([1, 2, 2]);
  });

  test.each([[[2020, 2021]], [[202312, 202401]], [[20240131, 20240201]]])(
    "%j get a warning wherever time is measured",
    (t) => {
      const options = { time: "t", onWarning: "throw" };
      const uses = [
        () => new Pipeline({ ...options, steps: [new CalendarFeatures()] }).fit({ t }),
        () => new Consolidator({ ...options, every: "1y" }).fit({ t, price: t }),
        () => new ExponentialMovingFeature({ times: "t", halflife: "1d", onWarning: "throw" }).fit(ones(t)),
        () => extractFeatures(ones(t), { ...options, every: "1y" }),
        () => history(ones(t), { ...options, period: "1y" }),
      ];
      for (const use of uses) expect(use).toThrow(/Give them as text.*TIME_UNIT/);
    },
  );

  test("no warning where times only order rows, are small counts, or have a stated unit", () => {
    for (const [feature, t] of [
      [counter(2), SECONDS],
      [counter("2ms"), [0, 2020]],
      [counter("2d", { timeUnit: "ms" }), SECONDS],
    ]) {
      feature.fit(ones(t));
      expect(codes(feature)).toEqual([]);
    }
  });

  test("a duration refuses numbers beyond the year 5000, and counts", () => {
    const microseconds = SECONDS.map((second) => second * 1e6);
    expect(() => counts(counter("2d"), microseconds)).toThrow(/year 5000.*"us"/);
    expect(counts(counter(1), microseconds)).toEqual([1, 1, 1]);
    expect(() => counts(counter("2d", { timeUnit: "count" }), [1, 2])).toThrow(/"count"/);
    const live = counter("2d");
    counts(live, [1704067200000]);
    expect(() => live.update({ t: microseconds[1], x: 1 })).toThrow(/year 5000/);
    expect(live.rowsSeen()).toBe(1);
  });

  test.each([
    [undefined, ["2024-01-01T00:00:00.000001200Z", "2024-01-01T00:00:00.000001900Z"]],
    ["ns", [1704067200000001200n, 1704067200000001900n]],
    ["s", [1704067200.000001, 1704067200.0000017]],
  ])("finer digits than a microsecond are cut (%s), and the refusal says so", (timeUnit, t) => {
    const lags = (options) => new Lags({ time: "t", columns: ["x"], lags: [1], timeUnit, ...options });
    expect(() => lags({}).fit(ones(t))).toThrow(/00\.000001Z is not later.*microsecond.*allowEqualTimes/);
    expect(lags({ allowEqualTimes: true }).fit(ones(t)).toMatrix()).toEqual([[NaN], [1]]);
  });
});
