import { describe, expect, test } from "vitest";
import { Clock } from "../../src/time/clock.js";
import { findSpacing } from "../../src/time/find-spacing.js";
import { durationOf, stepAlong } from "../../src/time/spacing.js";
import { timeLike } from "../../src/time/time-cell.js";

const berlin = new Clock({ timeZone: "Europe/Berlin" });
const read = (cells: string, clock: Clock): number[] => cells.split(" ").map((cell) => clock.read(cell, "t"));

describe("the spacing of a series gives its next times", () => {
  test.each([
    ["days, over a change of the clocks", "2024-03-27 2024-03-28 2024-03-30", "2024-03-31 2024-04-01"],
    ["weeks", "2024-01-01 2024-01-08 2024-01-22", "2024-01-29 2024-02-05"],
    ["business days", "2024-01-04 2024-01-05 2024-01-08 2024-01-09 2024-01-11", "2024-01-12 2024-01-15"],
    ["months", "2023-12 2024-01 2024-02", "2024-03 2024-04"],
    ["month ends", "2023-12-31 2024-01-31 2024-02-29", "2024-03-31 2024-04-30"],
    ["the 30th", "2023-12-30 2024-01-30 2024-02-29", "2024-03-30 2024-04-30"],
    ["last business days", "2024-02-29 2024-03-29 2024-04-30", "2024-05-31 2024-06-28"],
    ["quarters", "2023Q2 2023Q3", "2023Q4 2024Q1"],
    ["years", "2019 2020 2021", "2022 2023"],
    [
      "24 hours, where the zone's days are not",
      "2024-03-30T00:00Z 2024-03-31T00:00Z 2024-04-01T00:00Z",
      "2024-04-02T00:00:00.000Z 2024-04-03T00:00:00.000Z",
    ],
    [
      "quarters of an hour",
      "2024-01-01T00:00Z 2024-01-01T00:15Z 2024-01-01T01:00Z",
      "2024-01-01T01:15:00.000Z 2024-01-01T01:30:00.000Z",
    ],
  ])("%s", (_, cells, next) => {
    const times = read(cells, berlin);
    const spacing = findSpacing([times], berlin);
    if (!spacing) throw new Error("no spacing");
    const later = [1, 2].map((steps) => stepAlong(spacing, times[times.length - 1], steps, berlin));
    expect(later.map((time) => timeLike(cells.split(" ")[0], time, berlin)).join(" ")).toBe(next);
  });
});

test("irregular times and a lone time have no spacing", () => {
  const times = Array.from({ length: 50 }, (_, at) => 1000 * at * at + at);
  expect(findSpacing([times], Clock.UTC)).toBeUndefined();
  expect(findSpacing([[5]], Clock.UTC)).toBeUndefined();
});

test("steps are written as a duration", () => {
  expect(durationOf({ unit: "milliseconds", count: 900_000 }, 96)).toBe("24h");
  expect(durationOf({ unit: "months", count: 3 }, 4)).toBe("12mo");
});
