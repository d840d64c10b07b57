import { Consolidator, CrossSectional, checkFeature, Lags, Pipeline, Rolling } from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, failure, reload } from "../support/helpers.js";

const bars = (options) => new Consolidator({ time: "t", every: "10ms", ...options });
const ticks = (t, extra) => ({ t, price: t.map((_, row) => row + 1), volume: t.map(() => 1), ...extra });

/** The stamps and the row counts of all bars, the open one included. */
function stampsOf(times, options) {
  const feature = bars(options);
  const rows = [...feature.fit(ticks(times)).toRows(), ...feature.flush().toRows()];
  return rows.map(({ t, volume }) => [t.replace(":00.000Z", ""), volume]);
}

describe("a bar by time", () => {
  test("covers [start, end), is stamped with its end, and waits for a later row", () => {
    const feature = bars();
    expect(feature.fit({ t: [0, 3, 9], price: [5, 7, 4], volume: [1, 2, 3] }).length).toBe(0);
    const loaded = reload(feature);
    expect(loaded.update({ t: 10, price: 6, volume: 9 })).toEqual({
      t: 10,
      open: 5,
      high: 7,
      low: 4,
      close: 4,
      volume: 6,
    });
    expect(loaded.update({ t: 11, price: NaN, volume: null })).toBeNull();
    expect(loaded.flush().toMatrix()).toEqual([[20, 6, 6, 6, 6, 9]]);
    expect(loaded.flush().length).toBe(0);
  });

  test("merges bars, in any letter case, and leaves volume unknown where there is none", () => {
    const data = { t: [0, 5, 10], Open: [2, 3, 1], High: [4, 9, 1], Low: [1, 2, 1], Close: [3, 8, 1] };
    expect(bars().fit(data).toMatrix()).toEqual([[10, 2, 9, 1, 8, NaN]]);
    expect(bars({ price: "Close" }).fit(data).toMatrix()).toEqual([[10, 3, 8, 3, 8, NaN]]);
  });

  test("fills gaps forward on request", () => {
    expect(columnsOf(bars().fit(ticks([1, 35]))).t).toEqual([10]);
    expect(
      bars({ fillForward: true })
        .fit(ticks([1, 35]))
        .toMatrix(),
    ).toEqual([
      [10, 1, 1, 1, 1, 1],
      [20, 1, 1, 1, 1, 0],
      [30, 1, 1, 1, 1, 0],
    ]);
  });

  test("from bars stamped with their end comes out with its last part", () => {
    const pipeline = new Pipeline({ time: "t", steps: [bars(), bars({ every: "20ms", inputLabel: "end" })] });
    expect(pipeline.fit(ticks([1, 11, 21])).toMatrix()).toEqual([[20, 1, 2, 1, 2, 2]]);
    expect(pipeline.flush().toMatrix()).toEqual([[40, 3, 3, 3, 3, 1]]);
  });

  test("keeps the forms of its time and group columns, and each group's own bars", () => {
    const frame = bars({ groupBy: "id" }).fit(
      ticks(
        [1, 2, 12, 11].map((t) => new Date(t)),
        { id: [7, 8, 8, 7] },
      ),
    );
    expect(columnsOf(frame.select("t", "id", "close"))).toEqual({
      t: [new Date(10), new Date(10)],
      id: [8, 7],
      close: [2, 1],
    });
  });

  test("comes out in time order from rows that are newest first", () => {
    expect(
      columnsOf(
        bars()
          .fit(ticks([25, 15, 5]))
          .select("t", "close"),
      ),
    ).toEqual({ t: [10, 20], close: [3, 2] });
  });
});

describe("periods", () => {
  test("are weeks from Monday, months, quarters and years", () => {
    const times = ["2023-12-31", "2024-01-01", "2024-02-29"];
    expect(stampsOf(times, { every: "1w" })).toEqual([
      ["2024-01-01T00:00", 1],
      ["2024-01-08T00:00", 1],
      ["2024-03-04T00:00", 1],
    ]);
    expect(stampsOf(times, { every: "1mo" }).at(-1)).toEqual(["2024-03-01T00:00", 1]);
    expect(stampsOf(times, { every: "1q" })).toEqual([
      ["2024-01-01T00:00", 1],
      ["2024-04-01T00:00", 2],
    ]);
    expect(stampsOf(times, { every: "1y" }).at(-1)).toEqual(["2025-01-01T00:00", 2]);
  });

  const hourly = (from, count) =>
    Array.from({ length: count }, (_, hour) => new Date(Date.parse(from) + hour * 3_600_000).toISOString());
  const timeZone = "America/New_York";

  test("in a time zone have days of 23 and 25 hours when the clocks change", () => {
    expect(stampsOf(hourly("2024-03-10T05:00Z", 24), { every: "1d", timeZone })[0]).toEqual([
      "2024-03-11T04:00",
      23,
    ]);
    expect(stampsOf(hourly("2024-11-03T04:00Z", 26), { every: "1d", timeZone })[0]).toEqual([
      "2024-11-04T05:00",
      25,
    ]);
  });

  test.each(["2024-03-10T04:00Z", "2024-11-03T03:00Z"])("of an hour keep their length around %s", (from) => {
    const ends = hourly(from, 7)
      .slice(1)
      .map((time) => [time.slice(0, 16), 1]);
    expect(stampsOf(hourly(from, 6), { every: "1h", timeZone })).toEqual(ends);
  });
});

describe("with a calendar", () => {
  // The exchange closed early on Wednesday 3 July 2024, at 13:00 in New York, and stayed closed on the 4th.
  const times = ["2024-07-03T12:00Z", "2024-07-03T13:30Z", "2024-07-03T16:59Z", "2024-07-05T14:00Z"];

  test("a trading day ends at its close, and holds the regular hours unless more are asked for", () => {
    expect(stampsOf(times, { every: "tradingDay", calendar: "XNYS" })).toEqual([
      ["2024-07-03T17:00", 2],
      ["2024-07-05T20:00", 1],
    ]);
    expect(stampsOf(times, { every: "tradingDay", calendar: "XNYS", extendedHours: true })[0][1]).toBe(3);
  });

  test("short bars start at the open, are cut at the close, and no gap is filled while it is closed", () => {
    expect(stampsOf(times, { every: "90m", calendar: "XNYS", fillForward: true })).toEqual([
      ["2024-07-03T15:00", 1],
      ["2024-07-03T16:30", 0],
      ["2024-07-03T17:00", 1],
      ["2024-07-05T15:00", 1],
    ]);
  });
});

test("a bar by ticks or volume comes out with the row that fills it", () => {
  const data = ticks([1, 2, 3, 4, 5], { volume: [4, 7, 10, 1, 1] });
  expect(
    columnsOf(
      bars({ every: { ticks: 2 } })
        .fit(data)
        .select("t", "volume"),
    ),
  ).toEqual({ t: [2, 4], volume: [11, 11] });
  expect(
    columnsOf(
      bars({ every: { volume: 10 } })
        .fit(data)
        .select("t", "volume"),
    ),
  ).toEqual({ t: [2, 3], volume: [11, 10] });
});

test.each([
  { every: "0s" },
  { every: "tradingDay" },
  { every: { ticks: 2 }, fillForward: true },
  { calendar: "XNYS", timeZone: "UTC" },
])("refuses the options %j", (options) => {
  failure(() => bars(options), "INVALID_OPTION");
});

describe("in a pipeline", () => {
  const lag = new Lags({ columns: "close", lags: [1], name: "f" });

  test("later steps, flush and isReady count bars", () => {
    const pipeline = new Pipeline({ time: "t", steps: [bars(), lag], select: ["t", "close*"] });
    expect(pipeline.fit(ticks([1, 2, 3, 11])).toMatrix()).toEqual([[10, 3, NaN]]);
    expect([pipeline.rowsSeen(), pipeline.isReady()]).toEqual([4, false]);
    expect(reload(pipeline).flush().toMatrix()).toEqual([[20, 4, 3]]);
    pipeline.update({ t: 20, price: 9, volume: 1 });
    expect([pipeline.isReady(), pipeline.latest()]).toEqual([true, { close: 4, close__f__lag_1: 3 }]);
  });

  test("an error in a later step names the input row that closed the bar", () => {
    const pipeline = new Pipeline({
      time: "t",
      allowEqualTimes: true,
      steps: [bars({ every: { ticks: 2 } }), new Lags({ allowEqualTimes: false })],
    });
    expect(failure(() => pipeline.fit(ticks([1, 5, 5, 5])), "TIME_ORDER").row).toBe(3);
  });

  test("all groups' bars close together for a later cross-section, and a late tick is refused", () => {
    const steps = [bars(), new CrossSectional({ columns: "close", functions: ["rank"] })];
    const pipeline = new Pipeline({ time: "t", groupBy: "id", steps, select: ["id", "*rank"] });
    const frame = pipeline.fit(ticks([1, 2, 11], { id: ["a", "b", "a"] }));
    expect(columnsOf(frame)).toEqual({ id: ["a", "b"], close__cross__rank: [1, 2] });
    expect(
      failure(() => pipeline.update({ t: 9, id: "b", price: 1, volume: 1 }), "TIME_ORDER").message,
    ).toMatch(/late/);
  });

  const slow = new Pipeline({ name: "slow", keepRows: true, steps: [bars(), lag], select: "close*" });

  test("keepRows gives each fast row the values of the latest closed bar", () => {
    const pipeline = new Pipeline({ time: "t", groupBy: "id", steps: [slow], select: "*__slow" });
    const frame = pipeline.fit(ticks([1, 9, 10, 3, 15, 20], { id: [..."aaabaa"] }));
    expect(columnsOf(frame)).toEqual({
      close__slow: [NaN, NaN, 2, NaN, 2, 5],
      close__f__lag_1__slow: [NaN, NaN, NaN, NaN, NaN, 2],
    });
    expect(Object.values(reload(pipeline).update({ t: 21, id: "a", price: 0, volume: 1 }))).toEqual([5, 2]);
    expect(pipeline.flush().length).toBe(0);
  });

  test.each([
    ["bars and indicators", [bars({ every: "3d" }), new Rolling({ columns: "close", window: 3 })]],
    [
      "slower bars",
      [
        new Pipeline({ keepRows: true, steps: [bars({ every: "1w" }), lag] }),
        new Lags({ columns: "close__held" }),
      ],
    ],
    [
      "a cross-section of bars",
      [bars({ every: "3d", fillForward: true }), lag, new CrossSectional({ columns: "close__f*" })],
    ],
    [
      "a cross-section of slower bars",
      [
        new Pipeline({
          keepRows: true,
          steps: [bars({ every: "1w" }), new CrossSectional({ columns: "close" })],
        }),
      ],
    ],
  ])("%s obey the laws", (_, steps) => {
    expect(() => checkFeature(new Pipeline({ time: "t", groupBy: "id", steps }))).not.toThrow();
  });
});
