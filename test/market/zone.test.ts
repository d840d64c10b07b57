import { describe, expect, test } from "vitest";
import { addMonths, DAY, dateOf, parseDate, partsOf, weekdayOf } from "../../src/time/dates.js";
import { TimeZone } from "../../src/time/zone.js";
import { failure, seeded } from "../support/helpers.js";

const HOUR = 3_600_000;
const utc = (text) => Date.parse(`${text}Z`);

describe("a time zone", () => {
  const newYork = TimeZone.named("America/New_York");

  test("changes its offset on the very millisecond, in spring and in autumn", () => {
    const around = (text) => [-1, -0.5, 0].map((step) => newYork.offsetAt(utc(text) + step) / HOUR);
    expect(around("2024-03-10T07:00")).toEqual([-5, -5, -4]);
    expect(around("2024-11-03T06:00")).toEqual([-4, -4, -5]);
  });

  test("reads a skipped time as the moment of the change, and a repeated one as the first", () => {
    expect(newYork.toInstant(utc("2024-03-10T02:30"))).toBe(utc("2024-03-10T07:00"));
    expect(newYork.toInstant(utc("2024-11-03T01:30"))).toBe(utc("2024-11-03T05:30"));
    expect(newYork.toInstant(utc("2024-11-03T02:00"))).toBe(utc("2024-11-03T07:00"));
  });

  test("steps over the day that Samoa left out", () => {
    expect(TimeZone.named("Pacific/Apia").toInstant(utc("2011-12-30T12:00"))).toBe(utc("2011-12-30T10:00"));
  });

  test.each([
    "Europe/London",
    "Australia/Lord_Howe",
    "Asia/Kathmandu",
    "Africa/Casablanca",
    "Africa/Monrovia",
  ])("%s shows the clock that Intl prints, at instants in any order", (timeZone) => {
    const zone = TimeZone.named(timeZone);
    const clock = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "medium" });
    const random = seeded(3);
    for (let count = 0; count < 300; count++) {
      const instant = 1000 * Math.floor((random() - 0.2) * 2.4e9);
      const local = utc(clock.format(instant).replace(" ", "T"));
      expect(zone.toLocal(instant)).toBe(local);
      expect(zone.toLocal(zone.toInstant(local))).toBe(local);
    }
  });

  test("refuses nanoseconds, and says what a number is read as", () => {
    expect(failure(() => newYork.offsetAt(1.7e18), "INVALID_TIME").message).toContain("epoch milliseconds");
  });
});

describe("dates", () => {
  test("agree with Date over eight centuries", () => {
    const wrong = [];
    for (let date = -150_000; date < 150_000; date++) {
      const midnight = new Date(date * DAY);
      const { year, month, day } = partsOf(date);
      const isRight =
        Date.UTC(year, month - 1, day) === date * DAY &&
        day === midnight.getUTCDate() &&
        dateOf(year, month, day) === date &&
        (weekdayOf(date) + 1) % 7 === midnight.getUTCDay();
      if (!isRight) wrong.push(date);
    }
    expect(wrong).toEqual([]);
  });

  test("keep within a shorter month when months are added", () => {
    expect(addMonths(parseDate("2024-03-31"), -1)).toBe(parseDate("2024-02-29"));
    expect(addMonths(parseDate("2024-01-31"), -14)).toBe(parseDate("2022-11-30"));
  });

  test.each(["2023-02-29", "2024-13-01", "2024-1-1", "2024-01-01T00:00"])("do not include %s", (text) => {
    expect(parseDate(text)).toBeNaN();
  });
});
