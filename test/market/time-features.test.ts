import { execFileSync } from "node:child_process";
import { CalendarFeatures, MarketHours, Pipeline } from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, expectClose, failure, reload } from "../support/helpers.js";
import { OVERNIGHT, WITH_LUNCH } from "./calendars.js";

const hoursAt = (calendar, ...time) => new MarketHours({ time: "time", calendar }).fit({ time }).toMatrix();
const CLOSED = [0, 0, NaN, NaN];
const EXTENDED = [0, 1, NaN, NaN];

describe("MarketHours", () => {
  test("follows a day from the night through the pre-market, the regular hours and the post-market", () => {
    const times = ["03:59", "04:00", "09:30", "15:59:30", "16:00", "20:00"].map(
      (time) => `2024-01-02T${time}-05:00`,
    );
    expect(hoursAt("XNYS", ...times)).toEqual([
      CLOSED,
      EXTENDED,
      [1, 0, 0, 390],
      [1, 0, 389.5, 0.5],
      EXTENDED,
      CLOSED,
    ]);
  });

  test.each(["2024-03-07", "2024-10-31"])(
    "agrees with New York's clocks in the week from %s, when they change",
    (first) => {
      const clock = new Intl.DateTimeFormat("en-GB", {
        timeZone: "America/New_York",
        weekday: "short",
        hour: "2-digit",
        minute: "2-digit",
      });
      const times = Array.from({ length: 7 * 96 }, (_, step) => Date.parse(first) + step * 900_000);
      const expected = times.map((time) => {
        const [, weekday, hour, minute] = /(\w+)\W+(\d\d):(\d\d)/.exec(clock.format(time));
        const minutes = 60 * hour + Number(minute);
        if (weekday.startsWith("S") || minutes < 240 || minutes >= 1200) return CLOSED;
        return minutes >= 570 && minutes < 960 ? [1, 0, minutes - 570, 960 - minutes] : EXTENDED;
      });
      expect(hoursAt("XNYS", ...times)).toEqual(expected);
    },
  );

  test("is closed at lunch, and counts the break in its minutes", () => {
    const times = ["11:00", "12:00", "13:00"].map((time) => `2024-01-09T${time}+09:00`);
    expect(hoursAt(WITH_LUNCH, ...times)).toEqual([[1, 0, 120, 240], CLOSED, [1, 0, 240, 120]]);
  });

  test("counts from the evening before in an overnight session", () => {
    expect(hoursAt(OVERNIGHT, "2024-01-07T16:50-06:00", "2024-01-08T01:00-06:00")).toEqual([
      EXTENDED,
      [1, 0, 480, 900],
    ]);
  });

  test("starts a new day at 17:00 in New York for forex, and at midnight UTC for 24/7", () => {
    const times = ["2024-01-06T12:00Z", "2024-01-09T22:00Z"];
    expect(hoursAt("forex", ...times)).toEqual([CLOSED, [1, 0, 0, 1440]]);
    expect(hoursAt("24/7", ...times)).toEqual([
      [1, 0, 720, 720],
      [1, 0, 1320, 120],
    ]);
  });

  test("takes rows in any order and with equal times, and saves its own calendar", () => {
    const hours = new MarketHours({ time: "time", calendar: WITH_LUNCH, outputs: ["isOpen"] });
    const time = ["2024-01-03T01:00Z", "2024-01-02T01:00Z", "2024-01-03T01:00Z"];
    expect(columnsOf(hours.fit({ time }))).toEqual({ market__isOpen: [1, 0, 1] });
    expect(reload(hours).update({ time: "2024-01-04T02:15Z" })).toEqual({ market__isOpen: 0 });
  });

  test("refuses an unknown calendar, and a time in nanoseconds", () => {
    expect(failure(() => new MarketHours({ calendar: "NYSX" }), "INVALID_OPTION").message).toContain("XNYS");
    failure(() => hoursAt("XNYS", 1.7e18), "INVALID_TIME");
  });
});

describe("CalendarFeatures", () => {
  const partsAt = (options, ...time) => new CalendarFeatures({ time: "time", ...options }).fit({ time });
  const plain = (parts, ...time) => partsAt({ parts, cyclical: false }, ...time).toMatrix();

  test("writes the parts of a date, before 1970 too", () => {
    const parts = [
      "year",
      "quarter",
      "month",
      "dayOfYear",
      "day",
      "weekday",
      "hour",
      "minute",
      "second",
      "minuteOfDay",
    ];
    expect(plain(parts, "1969-07-20T20:17:40.5Z", "2024-12-31T00:00Z")).toEqual([
      [1969, 3, 7, 201, 20, 6, 20, 17, 40, 1217],
      [2024, 4, 12, 366, 31, 1, 0, 0, 0, 0],
    ]);
  });

  test("numbers weeks as ISO 8601 does", () => {
    expect(plain(["week"], "2021-01-03", "2021-01-04", "2023-01-01", "2024-12-30").flat()).toEqual([
      53, 1, 52, 1,
    ]);
  });

  test("flags weekends and the ends of a month", () => {
    expect(
      plain(["isWeekend", "isMonthStart", "isMonthEnd"], "2024-02-28", "2024-02-29", "2024-06-01"),
    ).toEqual([
      [0, 0, 0],
      [0, 0, 1],
      [1, 1, 0],
    ]);
  });

  test("skips an hour in spring and repeats one in autumn, while the time since the last row runs evenly", () => {
    const options = { timeZone: "Europe/Berlin", parts: ["hour", "secondsSinceLast"], cyclical: false };
    expect(partsAt(options, "2024-03-31T00:30Z", "2024-03-31T01:30Z").toMatrix()).toEqual([
      [1, NaN],
      [3, 3600],
    ]);
    expect(partsAt(options, "2024-10-27T00:30Z", "2024-10-27T01:30Z").toMatrix()).toEqual([
      [2, NaN],
      [2, 3600],
    ]);
  });

  test("goes once round the circle in each month, whatever its length", () => {
    const frame = partsAt({ parts: ["day", "year"] }, "2023-02-01", "2023-02-08", "2023-04-16");
    expect(frame.names).toEqual(["day", "day_sin", "day_cos", "year"].map((name) => `calendar__${name}`));
    expectClose(frame.column("calendar__day_sin"), [0, 1, 0], { absolute: 1e-15 });
    expectClose(frame.column("calendar__day_cos"), [1, 0, -1], { absolute: 1e-15 });
  });

  test("measures the time since the last row within each group, across batches", () => {
    const steps = [new CalendarFeatures({ parts: ["secondsSinceLast"] })];
    const pipeline = new Pipeline({ time: "time", groupBy: "id", steps });
    pipeline.fit({ time: [0, 1000], id: ["A", "B"] });
    const later = pipeline.transform({ time: [2500, 4000, 5000], id: ["A", "B", "C"] });
    expect([...later.column("calendar__secondsSinceLast")]).toEqual([2.5, 3, NaN]);
  });
});

test.each(["Pacific/Auckland", "America/Los_Angeles"])(
  "the process's own zone, %s, changes nothing",
  (TZ) => {
    const script = `
    import { CalendarFeatures, MarketCalendar, MarketHours } from "nopeek";
    const data = { time: ["2024-03-08 15:00", "2024-03-11 15:00", "2024-11-01 15:00", "2024-11-04 15:00"] };
    console.log(JSON.stringify([
      new Date(0).getTimezoneOffset() !== 0,
      [...new MarketHours({ time: "time", calendar: "XNYS" }).fit(data).column("market__minutesSinceOpen")],
      [...new CalendarFeatures({ time: "time" }).fit(data).column("calendar__day")],
      new MarketCalendar("XNYS").tradingDays("2024-07-03", "2024-07-07"),
    ]));`;
    const settings = {
      cwd: new URL("../..", import.meta.url),
      env: { ...process.env, TZ },
      encoding: "utf8",
    };
    const printed = execFileSync(process.execPath, ["--input-type=module", "--eval", script], settings);
    expect(JSON.parse(printed)).toEqual([
      true,
      [30, 90, 90, 30],
      [8, 11, 1, 4],
      ["2024-07-03", "2024-07-05"],
    ]);
  },
);
