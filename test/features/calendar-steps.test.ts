import DateHolidays from "date-holidays";
import {
  FillGaps,
  FourierTerms,
  type Frame,
  Holidays,
  Lags,
  loadFeature,
  Pipeline,
  walkForward,
} from "nopeek";
import { describe, expect, test } from "vitest";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const MONDAY = Date.UTC(2024, 0, 1);
const cells = (frame: Frame, name: string): unknown[] => Array.from(frame.column(name));
const range = (length: number): number[] => Array.from({ length }, (_, at) => at);

describe("FillGaps", () => {
  test.each([
    ["1d", ["2024-03-30", "2024-04-02"], ["2024-03-31", "2024-04-01"]],
    ["1mo", ["2024-02-29", "2024-05-31"], ["2024-03-31", "2024-04-30"]],
    ["1mo", ["2024-01-30", "2024-04-30"], ["2024-02-29", "2024-03-30"]],
    ["businessDay", ["2024-01-04", "2024-01-09"], ["2024-01-05", "2024-01-08"]],
    ["businessDay", ["2024-01-04", "2024-01-06"], ["2024-01-05"]],
    ["1h", ["2024-01-01T09:00Z", "2024-01-01T10:05Z"], []],
  ])("with %s fills %j", (every, day, between) => {
    const frame = new FillGaps({ time: "day", timeZone: "Europe/Berlin", every }).fit({ day });
    expect(cells(frame, "day")).toEqual([day[0], ...between, day[1]]);
  });

  test("fills a gap between calls from the saved row, for later steps", () => {
    const steps = [
      new FillGaps({ every: "1d", fill: { sold: 0, kind: "previous" } }),
      new Lags({ columns: ["sold"], lags: [2] }),
    ];
    const pipeline = new Pipeline({ time: "day", groupBy: "shop", expireAfter: "30d", steps });
    const row = { day: "2024-01-01", shop: "a", kind: "big", note: "x", sold: 5 };
    pipeline.fit([row]);
    const later = loadFeature(JSON.parse(JSON.stringify(pipeline)));
    expect(later.transform([{ ...row, day: "2024-01-03", kind: "small" }]).toRows()).toEqual([
      { ...row, day: "2024-01-02", note: null, sold: 0, is_filled: 1, sold__lags__lag_2: Number.NaN },
      { ...row, day: "2024-01-03", kind: "small", is_filled: 0, sold__lags__lag_2: 5 },
    ]);
    expect(later.transform([{ ...row, day: "2025-01-01" }]).length).toBe(1);
  });

  test("refuses an absurd number of rows, and stays as it was", () => {
    const fill = new FillGaps({ time: "t", every: "1s" });
    fill.fit({ t: [MONDAY] });
    expect(() => fill.transform({ t: [MONDAY + 400 * DAY] })).toThrow(/insert 34559999 rows/);
    expect(fill.transform({ t: [MONDAY + 2000] }).length).toBe(2);
  });

  test("is scored on the given rows alone, like a lag by duration", () => {
    const days = range(200).filter((day) => day % 11 !== 3);
    const data = {
      t: days.map((day) => MONDAY + day * DAY),
      y: days.map((day) => (day % 7) + Math.sin(day * day)),
    };
    const scoreOf = (steps: Pipeline["steps"]): unknown =>
      walkForward(new Pipeline({ time: "t", target: "y", select: ["y__*"], steps }), data).skill;
    const filled = scoreOf([new FillGaps({ every: "1d" }), new Lags({ columns: ["y"], lags: [1] })]);
    expect(filled).toBeTypeOf("number");
    expect(filled).toBe(scoreOf([new Lags({ columns: ["y"], lags: ["1d"] })]));
  });
});

describe("UNEVEN_ROWS", () => {
  const warns = (t: number[], lags: (number | string)[] = [7]): boolean => {
    const step = new Lags({ time: "t", lags, allowEqualTimes: true, onWarning: "ignore" });
    step.fit({ t, x: t });
    return step.warnings.some(({ code }) => code === "UNEVEN_ROWS");
  };
  const at = (unit: number, counts: number[]): number[] => counts.map((count) => MONDAY + count * unit);
  const thinned = (times: number[]): number[] => times.filter((_, row) => row % 19 !== 11);
  const days = at(DAY, range(100));
  // With single holidays, and a week of them.
  const trading = range(400).filter((day) => day % 7 < 5 && day % 31 !== 2 && (day < 40 || day > 48));
  const sessions = (hours: number[], open = trading): number[] =>
    open.flatMap((day) => hours.map((hour) => MONDAY + day * DAY + (hour - Number(day > 70)) * HOUR));
  const months = range(30).map((month) => Date.UTC(2020, month + 1, 0));

  test.each([
    ["days", thinned(days)],
    ["hours", thinned(at(HOUR, range(100)))],
    [
      "hours that lack a day",
      at(
        HOUR,
        range(900).filter((hour) => hour < 200 || hour > 224),
      ),
    ],
    ["weeks", thinned(at(7 * DAY, range(40)))],
    ["months", thinned(months)],
    ["counts", thinned(range(100))],
    [
      "trading days that lack a month",
      at(
        DAY,
        trading.filter((day) => day < 100 || day > 130),
      ),
    ],
    ["a market's hours", thinned(sessions([14, 15, 16, 17, 18, 19]))],
  ])("fires on absent %s", (_, times) => {
    expect(warns(times)).toBe(true);
    expect(warns(times, ["7d"])).toBe(false);
  });

  test.each([
    ["days", days],
    ["local midnights", days.map((time, day) => time - (day > 60 ? 2 : 1) * HOUR)],
    ["month ends", months],
    ["months as numbers", range(30).map((month) => 202001 + 100 * Math.floor(month / 12) + (month % 12))],
    ["trading days", at(DAY, trading)],
    ["a few trading days", at(DAY, trading.slice(0, 12))],
    ["trading days as counts", trading],
    ["trading days and one Saturday", at(DAY, [...trading, 404])],
    [
      "Sunday to Thursday",
      at(
        DAY,
        trading.map((day) => day - 1),
      ),
    ],
    ["sessions with a lunch break", sessions([1, 1.5, 2, 2.5, 4, 4.5, 5, 5.5])],
    ["one session with a lunch break", sessions([1, 1.5, 2, 2.5, 4, 4.5, 5, 5.5], [0])],
    ["a market that closes for an hour a day", sessions(range(24).filter((hour) => hour !== 22))],
    ["a shop's hours", sessions([9, 10, 11, 12, 13], range(30))],
    [
      "events",
      at(
        1000,
        range(200).map((event) => 50 * event + ((event * event) % 47)),
      ),
    ],
  ])("spares %s", (_, times) => {
    expect(warns(times)).toBe(false);
  });

  test("is resolved by FillGaps", () => {
    const pipeline = new Pipeline({ time: "t", steps: [new FillGaps({ every: "1d" }), new Lags()] });
    pipeline.fit({ t: thinned(days), x: thinned(days) });
    expect(pipeline.warnings).toEqual([]);
  });
});

describe("Holidays", () => {
  test("knows Independence Day and Labor Day, in the zone's days and beyond the saved years", () => {
    const holidays = new Holidays({ time: "t", country: "us", timeZone: "America/New_York" });
    const frame = holidays.fit({ t: ["2024-07-04T02:00Z", "2024-07-05T02:00Z", "2024-07-06"] });
    expect(frame.toRows().map((row) => Object.values(row))).toEqual([
      [0, 14, 1],
      [1, 0, 0],
      [0, 2, 58],
    ]);
    expect(holidays.update({ t: "2060-12-25" }).holidays__isHoliday).toBe(1);
  });

  test("takes the library as an option, and needs none for the saved years", () => {
    const holidays = new Holidays({ time: "t", country: "DE", library: DateHolidays });
    holidays.fit({ t: ["2024-01-01"] });
    const missing = (): never => {
      throw new Error("not here");
    };
    const loaded = loadFeature(JSON.parse(JSON.stringify(holidays)), {
      functions: { [DateHolidays.name]: missing },
    });
    expect(loaded.update({ t: "2034-10-03" })?.holidays__isHoliday).toBe(1);
  });

  test("knows the Chinese New Year", () => {
    expect(
      new Holidays({ time: "t", country: "CN" }).fit({ t: ["2024-02-10"] }).toRows()[0].holidays__isHoliday,
    ).toBe(1);
  });

  test("marks every day of a long holiday", () => {
    const t = ["2024-04-09", "2024-04-10", "2024-04-12", "2024-04-13"];
    expect(cells(new Holidays({ time: "t", country: "TR" }).fit({ t }), "holidays__isHoliday")).toEqual([
      0, 1, 1, 0,
    ]);
  });

  test.each([
    [{ country: "XX" }, /no known country/],
    [{ country: "DE", region: "ZZ" }, /no region of DE/],
    [{ dates: ["2024-02-30"] }, /dates/],
    [{}, /give "country"/],
  ])("refuses %j", (options, message) => {
    expect(() => new Holidays({ time: "t", ...options }).fit({ t: ["2024-01-01"] })).toThrow(message);
  });
});

test("FourierTerms follow local clocks for days, and count rows for a number", () => {
  const t = ["2024-01-01T05:00Z", "2024-07-01T04:00Z", "2024-07-01T07:00Z"];
  const frame = new FourierTerms({ time: "t", timeZone: "Europe/Berlin", period: ["1d", 4], order: 2 }).fit({
    t,
  });
  const near = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 12));
  expect(cells(frame, "fourier_1d__sin_1")).toEqual(near([1, 1, Math.SQRT1_2]));
  expect(cells(frame, "fourier_1d__cos_2")).toEqual(near([-1, -1, 0]));
  expect(cells(frame, "fourier_4__cos_1")).toEqual(near([1, 0, -1]));
});
