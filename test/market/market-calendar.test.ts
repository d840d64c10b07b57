import { readFileSync } from "node:fs";
import { MarketCalendar } from "nopeek";
import { describe, expect, test } from "vitest";
import { failure } from "../support/helpers.js";
import { OVERNIGHT, WITH_LUNCH } from "./calendars.js";

const nyse = new MarketCalendar("XNYS");
const forex = new MarketCalendar("forex");
const always = new MarketCalendar("24/7");
const extended = { extended: true };
const at = (text) => new Date(text);

const daysOf = (calendar, year) => calendar.tradingDays(`${year}-01-01`, `${year}-12-31`);
const withoutYear = (dates) => dates.map((date) => date.slice(5)).join(" ");
const holidays = (year) => withoutYear(daysOf(forex, year).filter((date) => !nyse.isTradingDay(date)));
const halfDays = (year) => withoutYear(daysOf(nyse, year).filter((date) => nyse.minutesOpen(date) === 210));

describe("XNYS", () => {
  test("trades on exactly the days on which the S&P 500 has a price, from 2000 to 2020", () => {
    const file = new URL("../../node_modules/vega-datasets/data/sp500-2000.csv", import.meta.url);
    const dates = readFileSync(file, "utf8").match(/^\d{4}-\d\d-\d\d/gm);
    expect(nyse.tradingDays("2000-01-01", dates.at(-1))).toEqual(dates);
  });

  test.each([
    [2021, "01-01 01-18 02-15 04-02 05-31 07-05 09-06 11-25 12-24"],
    [2022, "01-17 02-21 04-15 05-30 06-20 07-04 09-05 11-24 12-26"],
    [2025, "01-01 01-09 01-20 02-17 04-18 05-26 06-19 07-04 09-01 11-27 12-25"],
    [2027, "01-01 01-18 02-15 03-26 05-31 06-18 07-05 09-06 11-25 12-24"],
  ])("keeps the holidays of %i", (year, dates) => {
    expect(holidays(year)).toBe(dates);
  });

  test.each([
    [2002, "07-05 11-29 12-24"],
    [2003, "07-03 11-28 12-24 12-26"],
    [2013, "07-03 11-29 12-24"],
    [2020, "11-27 12-24"],
    [2021, "11-26"],
    [2023, "07-03 11-24"],
  ])("closes at 13:00 on the half days of %i", (year, dates) => {
    expect(halfDays(year)).toBe(dates);
  });

  test("moves the post-market forward on a half day", () => {
    expect(nyse.hoursOn("2024-11-29").segments).toEqual([
      { start: at("2024-11-29T09:00Z"), end: at("2024-11-29T14:30Z"), kind: "pre" },
      { start: at("2024-11-29T14:30Z"), end: at("2024-11-29T18:00Z"), kind: "regular" },
      { start: at("2024-11-29T18:00Z"), end: at("2024-11-29T22:00Z"), kind: "post" },
    ]);
  });

  test("opens at 09:30 on its own clocks, across both changes of summer time", () => {
    const opens = ["2024-03-08", "2024-03-11", "2024-11-01", "2024-11-04"].map(
      (date) => nyse.hoursOn(date).open,
    );
    expect(opens.map((open) => open.getUTCHours())).toEqual([14, 13, 13, 14]);
  });
});

describe("a calendar", () => {
  test("is open at the open and closed at the close", () => {
    const times = ["09:29:59.999", "09:30", "15:59:59.999", "16:00", "20:00"].map(
      (time) => `2024-01-02T${time}-05:00`,
    );
    expect(times.map((time) => nyse.isOpen(time))).toEqual([false, true, true, false, false]);
    expect(times.map((time) => nyse.isOpen(time, extended))).toEqual([true, true, true, true, false]);
  });

  test("is open during a span that overlaps its hours, and not one that only touches them", () => {
    expect(nyse.isOpenDuring("2024-01-12T21:00Z", "2024-01-16T14:30Z")).toBe(false);
    expect(nyse.isOpenDuring("2024-01-12T21:00Z", "2024-01-16T14:31Z")).toBe(true);
    expect(nyse.isOpenDuring("2024-01-12T21:00Z", "2024-01-13", extended)).toBe(true);
    failure(() => nyse.isOpenDuring("2024-01-13", "2024-01-12"), "INVALID_CALL");
  });

  test("finds opens and closes strictly before and after a time, over a long weekend", () => {
    expect(nyse.nextOpen("2024-01-12T14:30Z")).toEqual(at("2024-01-16T14:30Z"));
    expect(nyse.nextClose("2024-01-12T14:30Z")).toEqual(at("2024-01-12T21:00Z"));
    expect(nyse.nextClose("2024-01-12T14:30Z", extended)).toEqual(at("2024-01-13T01:00Z"));
    expect(nyse.previousOpen("2024-01-16T14:30Z")).toEqual(at("2024-01-12T14:30Z"));
    expect(nyse.previousOpen("2024-01-16T14:30Z", extended)).toEqual(at("2024-01-16T09:00Z"));
    expect(nyse.previousClose("2024-01-15")).toEqual(at("2024-01-12T21:00Z"));
  });

  test("does not close where one day runs into the next", () => {
    expect(forex.nextClose("2024-03-05")).toEqual(at("2024-03-08T22:00Z"));
    expect(forex.nextOpen("2024-03-05")).toEqual(at("2024-03-10T21:00Z"));
    expect(forex.previousOpen("2024-11-06")).toEqual(at("2024-11-03T22:00Z"));
    expect([always.nextClose(0), always.previousOpen(0)]).toEqual([undefined, undefined]);
    expect(["2024-03-07", "2024-03-08", "2024-03-10"].map((date) => forex.isOpenAllDay(date))).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("gives a night, a weekend and a holiday to the next trading day", () => {
    const times = ["2024-01-12T19:59-05:00", "2024-01-12T20:00-05:00", "2024-01-15T12:00-05:00"];
    expect(times.map((time) => nyse.tradingDayOf(time))).toEqual(["2024-01-12", "2024-01-16", "2024-01-16"]);
  });

  test("has days of 23 and 25 hours where the clocks change while it trades", () => {
    const london = new MarketCalendar({ ...always.toJSON(), timeZone: "Europe/London" });
    expect(["2024-03-31", "2024-10-27"].map((date) => london.minutesOpen(date) / 60)).toEqual([23, 25]);
  });

  test("takes a date only as text, since a Date's day depends on the zone", () => {
    expect(failure(() => nyse.isTradingDay(at("2024-07-04")), "INVALID_TIME").message).toContain(
      "tradingDayOf",
    );
    failure(() => nyse.isOpen("noon"), "INVALID_TIME");
    failure(() => nyse.isOpen(0, { extnded: true }), "INVALID_OPTION");
  });
});

describe("a calendar of one's own", () => {
  const tokyo = new MarketCalendar(WITH_LUNCH);
  const chicago = new MarketCalendar(OVERNIGHT);

  test("closes for lunch without ending its day", () => {
    const noon = "2024-01-09T12:00+09:00";
    expect([tokyo.isOpen(noon), tokyo.tradingDayOf(noon)]).toEqual([false, "2024-01-09"]);
    expect(tokyo.nextOpen(noon)).toEqual(at("2024-01-09T12:30+09:00"));
    expect(tokyo.previousClose(noon)).toEqual(at("2024-01-09T11:30+09:00"));
  });

  test("is shortened by holidays, early closes and late opens", () => {
    const minutes = [1, 2, 3, 4, 5].map((day) => tokyo.minutesOpen(`2024-01-0${day}`));
    expect(minutes).toEqual([0, 0, 300, 120, 120]);
    expect(tokyo.hoursOn("2024-01-01")).toBeUndefined();
  });

  test("counts an overnight session to the day on which it ends, and drops it before a holiday", () => {
    expect(chicago.tradingDayOf("2024-12-22T18:00-06:00")).toBe("2024-12-23");
    expect(chicago.minutesOpen("2024-12-23", extended)).toBe(23 * 60 + 15);
    expect(chicago.nextOpen("2024-12-24T12:00-06:00")).toEqual(at("2024-12-25T17:00-06:00"));
  });

  test("finds Easter in the years of its extremes and exceptions", () => {
    const calendar = new MarketCalendar({ ...always.toJSON(), holidays: [{ easter: 0 }] });
    const easters = [
      "1818-03-22",
      "1943-04-25",
      "1954-04-18",
      "1981-04-19",
      "2038-04-25",
      "2049-04-18",
      "2076-04-19",
    ];
    expect(easters.filter((date) => calendar.isTradingDay(date))).toEqual([]);
  });

  test("lets a rule move into another year, and skips a year that lacks its date", () => {
    const rules = [
      { month: 1, day: 1, observed: { saturday: -1 } },
      { month: 2, day: 29 },
      { month: 6, weekday: "monday", nth: 5 },
    ];
    const calendar = new MarketCalendar({ ...always.toJSON(), holidays: rules });
    expect(withoutYear(daysOf(always, 2021).filter((date) => !calendar.isTradingDay(date)))).toBe(
      "01-01 12-31",
    );
  });

  test("is copied, so that later changes to the data do not reach it", () => {
    const data = nyse.toJSON();
    const calendar = new MarketCalendar(data);
    data.holidays.push("2024-01-02");
    expect([calendar, nyse, new MarketCalendar(data)].map((each) => each.isTradingDay("2024-01-02"))).toEqual(
      [true, true, false],
    );
  });

  const monday = (...segments) => ({ week: { monday: segments } });
  test.each([
    ["an unknown zone", { timeZone: "Mars/Olympus" }, "calendar.timeZone"],
    ["a misspelt weekday", { week: { mondy: [] } }, "mondy"],
    ["a time of day that is none", monday({ start: "9.30", end: "16:00" }), "calendar.week.monday.0.start"],
    ["no trading at all", { week: {} }, "regular segment"],
    [
      "a day of extended hours alone",
      monday({ start: "04:00", end: "09:00", kind: "pre" }),
      "regular segment",
    ],
    [
      "segments that overlap",
      monday({ start: "09:00", end: "12:00" }, { start: "11:00", end: "13:00" }),
      "overlaps",
    ],
    [
      "a night that runs into the day before",
      { week: { sunday: [{ start: "09:00", end: "20:00" }], monday: [{ start: "19:00", end: "04:00" }] } },
      "overlaps",
    ],
    ["a holiday that does not exist", { holidays: ["2023-02-29"] }, "calendar.holidays.0"],
    ["a rule for 31 April", { holidays: [{ month: 4, day: 31 }] }, "its month"],
    [
      "a post-market that ends before the close",
      { earlyCloses: [{ date: "2024-01-03", close: "13:00", extendedClose: "12:00" }] },
      "extendedClose",
    ],
  ])("is refused with %s", (_, change, words) => {
    expect(
      failure(() => new MarketCalendar({ ...WITH_LUNCH, ...change }), "INVALID_OPTION").message,
    ).toContain(words);
  });
});
