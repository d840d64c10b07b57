import { leanCalendar, MarketCalendar, MarketHours, Pipeline } from "nopeek";
import { describe, expect, test, vi } from "vitest";
import { failure, reload } from "../support/helpers.js";

// A made-up database in LEAN's format.
const hours = (text) =>
  text.split(", ").map((segment) => {
    const [start, end, state = "market"] = segment.split(" ");
    return { start: `${start}:00`, end: end === "24:00" ? "1.00:00:00" : `${end}:00`, state };
  });
const midweek = (text) =>
  Object.fromEntries(["monday", "tuesday", "wednesday", "thursday"].map((day) => [day, hours(text)]));
const weekdays = (text) => ({ ...midweek(text), friday: hours(text) });
const entry = (parts) => ({ exchangeTimeZone: "UTC", ...parts });
const DAY_SESSION = "00:00 09:00 premarket, 09:00 16:00";
const DATABASE = {
  entries: {
    "Equity-x-[*]": entry({
      ...weekdays("09:00 16:00"),
      holidays: ["12/25/2023", "1/10/2024"],
      earlyCloses: { "1/11/2024": "12:00:00" },
      lateOpens: { "01/11/2024": "10:00:00" },
    }),
    "Cfd-x-[*]": { exchangeTimeZone: "UTC-05", ...weekdays("09:00 16:00") },
    "Option-x-[*]": entry(weekdays("09:30 16:00")),
    "Future-x-[*]": entry({ ...weekdays("09:00 16:00"), holidays: ["1/19/2024"] }),
    "Future-x-AB": entry({
      sunday: hours("18:00 24:00 premarket"),
      ...midweek(`${DAY_SESSION}, 18:00 24:00 postmarket`),
      friday: hours(DAY_SESSION),
      earlyCloses: { "1/15/2024": "13:00:00" },
      lateOpens: { "1/15/2024": "19:00:00" },
    }),
    "Future-x-NIGHT": entry({
      ...weekdays("00:00 05:00, 08:00 14:00, 15:00 24:00"),
      monday: hours("08:00 14:00, 15:00 24:00"),
      saturday: hours("00:00 05:00"),
    }),
    "Forex-x-[*]": entry({
      sunday: hours("17:00 24:00"),
      ...midweek("00:00 24:00"),
      friday: hours("00:00 17:00"),
    }),
    "Crypto-x-[*]": entry({
      ...weekdays("00:00 24:00"),
      saturday: hours("00:00 24:00"),
      sunday: hours("00:00 24:00"),
    }),
  },
};

/** The segments of a trading day of January 2024, whose 8th is a Monday. */
function segmentsOn(key, day) {
  const show = (time) => time.toISOString().slice(8, 13);
  const { segments = [] } = new MarketCalendar(leanCalendar(DATABASE, key)).hoursOn(`2024-01-${day}`) ?? {};
  return segments.map(({ start, end, kind }) => `${show(start)} ${show(end)} ${kind}`).join(", ");
}

describe("LEAN's database", () => {
  test.each([
    ["a symbol without an entry has its market's", "Equity-x-ABC", "09", "09T09 09T16 regular"],
    ["a zone can be a fixed offset", "Cfd-x", "09", "09T14 09T21 regular"],
    ["a holiday is closed", "equity-X", "10", ""],
    ["a day can open late and close early", "Equity-x-[*]", "11", "11T10 11T12 regular"],
    ["an option has its underlying's closures", "Option-x", "11", "11T10 11T12 regular"],
    ["a symbol has its market's holidays", "Future-x-AB", "19", ""],
    ["Sunday evening counts towards Monday", "Future-x-AB", "08", "07T18 08T09 pre, 08T09 08T16 regular"],
    ["a close before an open ends one day", "Future-x-AB", "15", "14T18 15T09 pre, 15T09 15T13 regular"],
    ["and that open delays the next", "Future-x-AB", "16", "15T19 16T09 pre, 16T09 16T16 regular"],
    [
      "Friday night counts towards Monday",
      "Future-x-NIGHT",
      "08",
      "05T15 06T05 regular, 08T08 08T14 regular",
    ],
    ["so Saturday is no trading day", "Future-x-NIGHT", "06", ""],
    ["a week without a break is cut at its opening time", "Forex-x", "10", "09T17 10T17 regular"],
    ["a market that never closes is cut at midnight", "Crypto-x", "06", "06T00 07T00 regular"],
  ])("%s", (_, key, day, expected) => {
    expect(segmentsOn(key, day)).toBe(expected);
  });

  test("is read from text too, and the calendar is saved with the feature", () => {
    const calendar = leanCalendar(`\uFEFF${JSON.stringify(DATABASE)}`, "Equity-x");
    const feature = new MarketHours({ time: "at", calendar });
    feature.fit({ at: ["2024-01-09T10:00Z"] });
    expect(reload(feature).update({ at: "2024-01-11T11:00Z" }).market__minutesToClose).toBe(60);
  });

  test("an error names the unknown key, the wrong file or the wrong field", () => {
    expect(failure(() => leanCalendar(DATABASE, "Future-y-AB"), "INVALID_OPTION").message).toContain(
      "Future-x",
    );
    expect(failure(() => leanCalendar("hours.json", "Equity-x"), "INVALID_DATA").message).toContain(
      "not JSON",
    );
    expect(failure(() => leanCalendar({}, "Equity-x"), "INVALID_DATA").message).toContain('"entries"');
    const entries = { "Equity-x-[*]": entry({ ...weekdays("09:00 16:00"), holidays: ["25/12/2024"] }) };
    expect(failure(() => leanCalendar({ entries }, "Equity-x"), "INVALID_DATA").message).toContain(
      "holidays.0",
    );
  });
});

test.each(["NYSE", "XNAS", "NASDAQ"])("%s is the calendar of XNYS", (name) => {
  expect(new MarketCalendar(name).toJSON()).toEqual(new MarketCalendar("XNYS").toJSON());
});

describe("a date outside the years that a calendar knows", () => {
  const calendar = leanCalendar(DATABASE, "Equity-x");

  test("gets a warning from a batch, a live row and a step of a pipeline", () => {
    const codesAfter = (calendar, first, live) => {
      const feature = new Pipeline({
        time: "at",
        onWarning: "ignore",
        steps: [new MarketHours({ calendar })],
      });
      feature.fit({ at: [first] });
      feature.update({ at: live });
      return feature.warnings.map(({ code }) => code);
    };
    expect(codesAfter(calendar, "2023-01-01T00:00Z", "2024-12-31T23:59Z")).toEqual([]);
    expect(codesAfter(calendar, "2022-12-31T23:59Z", "2024-01-01T00:00Z")).toEqual(["CALENDAR_YEARS"]);
    expect(codesAfter(calendar, "2023-01-01T00:00Z", "2025-01-01T00:00Z")).toEqual(["CALENDAR_YEARS"]);
    expect(codesAfter("XNYS", "1999-12-31", "2000-01-03")).toEqual(["CALENDAR_YEARS"]);
    expect(codesAfter("XNYS", "2000-01-03", "2030-01-03")).toEqual([]);
    expect(codesAfter("24/7", "1980-01-03", "2090-01-03")).toEqual([]);
  });

  test("is printed once by a MarketCalendar, or thrown", () => {
    const print = vi.spyOn(console, "warn").mockImplementation(() => {});
    const nyse = new MarketCalendar("NYSE");
    nyse.isOpen("1994-04-27T15:00Z");
    nyse.isOpen("1985-09-27T15:00Z");
    expect(print.mock.calls).toEqual([[expect.stringContaining("from 2000")]]);
    print.mockRestore();
    failure(
      () => new MarketCalendar(calendar, { onWarning: "throw" }).isTradingDay("2025-01-02"),
      "CALENDAR_YEARS",
    );
  });
});
