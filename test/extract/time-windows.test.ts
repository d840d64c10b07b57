import { extractFeatures } from "nopeek";
import { expect, test } from "vitest";
import { failure } from "../support/helpers.js";

/** Each window's date and sum. The values are 1, 2, 4, …, so that a sum says which rows it has. */
function windows(dates, options) {
  const data = { time: dates, x: dates.map((_, row) => 2 ** row) };
  const frame = extractFeatures(data, { time: "time", calculators: { sum_values: null }, ...options });
  return frame.toRows().map(({ time, x__sum_values: sum }) => `${time.toISOString().slice(0, 10)}: ${sum}`);
}

test("months follow the calendar, and empty ones are dropped", () => {
  const dates = ["2024-01-31", "2024-02-01", "2024-02-29T23:59", "2024-05-01"];
  expect(windows(dates, { every: "1mo" })).toEqual(["2024-01-01: 1", "2024-02-01: 6", "2024-05-01: 8"]);
  expect(windows(dates, { every: "1q" })).toEqual(["2024-01-01: 7", "2024-04-01: 8"]);
});

test("three years make one window from 2001, as in tsfx's manual", () => {
  const dates = ["2001-01-01", "2002-01-01", "2003-01-01"];
  expect(windows(dates, { every: "3y", period: "3y", offset: "0" })).toEqual(["2001-01-01: 7"]);
});

test('label "end" stamps a window with the time at which its values are known', () => {
  const options = { every: "1mo", period: "2mo", label: "end" };
  expect(windows(["2023-12-15", "2024-01-15"], options)).toEqual(["2024-02-01: 3", "2024-03-01: 2"]);
});

test("shifted months still leave no day out", () => {
  const dates = ["2023-02-27", "2023-02-28", "2023-03-30", "2023-03-31"];
  expect(windows(dates, { every: "1mo", offset: "-1d" })).toEqual([
    "2023-01-31: 1",
    "2023-02-28: 6",
    "2023-03-31: 8",
  ]);
});

test("a month from the 31st ends on the last day of the next", () => {
  expect(windows(["2023-01-31"], { every: "1d", period: "1mo", label: "end" })).toEqual(["2023-02-28: 1"]);
});

test("an offset beyond the first time moves the first window back", () => {
  // Weeks count from Thursday, 1970-01-01; 2024-01-01 was a Monday.
  expect(windows(["2024-01-05", "2024-01-08"], { every: "1w", offset: "4d" })).toEqual([
    "2024-01-01: 1",
    "2024-01-08: 2",
  ]);
});

test("a short period leaves rows out", () => {
  const dates = ["1969-12-30T05:00", "1969-12-30T06:00", "1969-12-31T07:00"];
  expect(windows(dates, { every: "1d", period: "6h" })).toEqual(["1969-12-30: 1"]);
});

test("a century of empty milliseconds is jumped over, and times that are numbers stay numbers", () => {
  const frame = extractFeatures(
    { t: [5, 3e12], x: [1, 2] },
    { time: "t", every: "2ms", calculators: "minimal" },
  );
  expect([...frame.column("t")]).toEqual([4, 3e12]);
});

test("times beyond the calendar, such as nanoseconds, are refused", () => {
  failure(() => windows([1.7e18], { every: "1ms" }), "INVALID_TIME");
});
