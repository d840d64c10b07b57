import { checkFeature, ScheduledUniverse } from "nopeek";
import { describe, expect, test } from "vitest";
import { failure, only, reload, seeded } from "../support/helpers.js";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const create = (options) =>
  new ScheduledUniverse({ time: "time", groupBy: "id", selector: { top: 1, by: "size" }, ...options });

/** Rows from one object a day, of sizes by symbol. */
const daily = (...days) =>
  days.flatMap((sizes, day) => Object.entries(sizes).map(([id, size]) => ({ time: day * DAY, id, size })));

/** The members among each day's rows, as text. */
function membersByDay(options, ...days) {
  const rows = daily(...days);
  const isMember = only(create(options).fit(rows));
  return days.map((_, day) =>
    rows
      .filter((row, at) => row.time === day * DAY && isMember[at] === 1)
      .map(({ id }) => id)
      .join(""),
  );
}

/** The times of the selections while a row comes every hour. */
function selections(rules, first, last) {
  const times = [];
  const selector = (_, time) => {
    times.push(time.toISOString().slice(0, 16));
    return [];
  };
  const length = (Date.parse(last) - Date.parse(first)) / HOUR + 1;
  create({ ...rules, selector }).fit(
    Array.from({ length }, (_, row) => ({ time: Date.parse(first) + row * HOUR, id: "A" })),
  );
  return times;
}

describe("the rules of a ScheduledUniverse", () => {
  const xnys = { calendar: "XNYS" };
  test.each([
    [{}, "2024-01-12", "2024-01-15", "01-13 01-14 01-15"],
    [xnys, "2024-01-12", "2024-01-17", "01-12 01-16"],
    [{ dateRule: "weekdays" }, "2024-01-12", "2024-01-16", "01-15 01-16"],
    [{ dateRule: ["monday", "2024-01-10"], ...xnys }, "2024-01-07", "2024-01-23", "01-08 01-10 01-22"],
    [{ dateRule: "weekStart", ...xnys }, "2024-01-07", "2024-01-23", "01-08 01-16 01-22"],
    [{ dateRule: "weekStart", offset: 4, ...xnys }, "2024-01-07", "2024-01-23", "01-12 01-19"],
    [{ dateRule: "weekEnd" }, "2024-03-20", "2024-04-01", "03-24 03-31"],
    [{ dateRule: "weekEnd", ...xnys }, "2024-03-20", "2024-04-01", "03-22 03-28"],
    [{ dateRule: "monthStart", offset: 1, ...xnys }, "2024-08-15", "2024-10-15", "09-04 10-02"],
    [{ dateRule: "monthEnd" }, "2024-01-15", "2024-03-15", "01-31 02-29"],
    [{ dateRule: "monthEnd", offset: 2, ...xnys }, "2024-03-15", "2024-04-30", "03-26 04-26"],
    [{ dateRule: "yearStart", ...xnys }, "2022-12-01", "2023-02-01", "01-03"],
    [{ dateRule: "yearEnd", offset: 1, ...xnys }, "2023-12-01", "2024-02-01", "12-28"],
  ])("%j gives its dates", (rules, first, last, dates) => {
    expect(
      selections(rules, first, last)
        .map((time) => time.slice(5, 10))
        .join(" "),
    ).toBe(dates);
  });

  test.each([
    [{ timeRule: "08:00", ...xnys }, "2024-03-08", "2024-03-12", "08T13:00 11T12:00"],
    [{ timeRule: "08:00", ...xnys, timeZone: "UTC" }, "2024-03-08", "2024-03-12", "08T08:00 11T08:00"],
    [
      { timeRule: "02:30", timeZone: "Europe/Paris" },
      "2024-03-30",
      "2024-04-02",
      "30T01:30 31T01:00 01T00:30",
    ],
    [
      { timeRule: "02:30", timeZone: "Europe/Paris" },
      "2024-10-26",
      "2024-10-29",
      "26T00:30 27T00:30 28T01:30",
    ],
    [{ timeRule: { afterOpen: "15m" }, ...xnys }, "2024-11-01", "2024-11-05", "01T13:45 04T14:45"],
    [{ timeRule: { afterOpen: "0m", extended: true }, ...xnys }, "2024-11-01", "2024-11-02", "01T08:00"],
    [{ timeRule: { afterOpen: "0m" }, calendar: "forex" }, "2024-01-06", "2024-01-09", "07T22:00 08T22:00"],
    [{ timeRule: { beforeClose: "10m" }, ...xnys }, "2024-11-27", "2024-11-30", "27T20:50 29T17:50"],
    [
      { timeRule: { every: "10h" } },
      "2024-01-01",
      "2024-01-02T12:00Z",
      "01T10:00 01T20:00 02T00:00 02T10:00",
    ],
  ])("%j gives its times from %s", (rules, first, last, times) => {
    expect(
      selections(rules, first, last)
        .map((time) => time.slice(8))
        .join(" "),
    ).toBe(times);
  });

  test.each([
    [{ dateRule: "monthly" }, "dateRule"],
    [{ dateRule: ["mon"] }, "dateRule.0"],
    [{ offset: 1 }, "offset"],
    [{ dateRule: "weekEnd", offset: 7 }, "at most 6"],
    [{ dateRule: ["sunday"], ...xnys }, "never trades"],
    [{ timeRule: { afterOpen: "5m" } }, "calendar"],
    [{ timeRule: { every: "2d" } }, "timeRule.every"],
    [{ selector: { top: 0, by: "size" } }, "selector.top"],
    [{ columns: ["size"] }, "selector function"],
  ])("%j is refused", (options, words) => {
    expect(failure(() => create(options), "INVALID_OPTION").message).toContain(words);
  });
});

describe("the members of a ScheduledUniverse", () => {
  test("come from earlier rows only, and are unknown before the first selection", () => {
    const rows = daily({ A: 2, B: 1 }, { A: 1, B: 99 }, { A: 1, B: 0 });
    expect(only(create().fit(rows))).toEqual([NaN, NaN, 1, 0, 0, 1]);
  });

  test("stay until the next selection", () => {
    const days = [{ A: 2, B: 1 }, ...Array(4).fill({ A: 1, B: 2 })];
    expect(membersByDay({ dateRule: ["friday", "monday"] }, ...days)).toEqual(["", "A", "A", "A", "B"]);
  });

  test("are the smallest with ascending, and the first as text of equal values", () => {
    const sizes = { D: 1, C: 2, B: 2, A: 3 };
    expect(membersByDay({ selector: { top: 2, by: "size", ascending: true } }, sizes, sizes)[1]).toBe("DB");
  });

  test("take in a symbol that appears, and lose one that vanishes", () => {
    const days = [{ A: 9, B: 1 }, { B: 1 }, { B: 1, C: 5 }, { B: 1, C: 5 }];
    expect(membersByDay({}, ...days)).toEqual(["", "", "B", "C"]);
    expect(membersByDay({ maxAge: "2d" }, ...days)).toEqual(["", "", "", "C"]);
  });

  test("outlast days without any rows", () => {
    expect(membersByDay({}, { A: 1, B: 2 }, {}, {}, { A: 1, B: 2 })[3]).toBe("B");
  });

  test("keep a value over a gap only while it is recent", () => {
    const days = [{ A: 9, B: 1 }, ...Array(3).fill({ A: null, B: 1 })];
    expect(membersByDay({ maxAge: "2d" }, ...days)).toEqual(["", "A", "A", "B"]);
  });

  test("can be chosen by a function, which may name a symbol before its first row", () => {
    const seen = [];
    const selector = (rows) => {
      seen.push(rows);
      return [rows[0], "__proto__"];
    };
    const universe = create({ selector });
    universe.fit(daily({ B: 1, A: NaN }, { B: 2 }));
    expect(seen).toEqual([
      [
        { id: "A", size: NaN },
        { id: "B", size: 1 },
      ],
    ]);
    const loaded = reload(universe, { functions: { selector } });
    const isMember = (id) => loaded.update({ time: DAY + 1, id, size: 0 }).universe__isMember;
    expect(["A", "B", "__proto__"].map(isMember)).toEqual([1, 0, 1]);
  });

  test("are as they were after a function returns no list", () => {
    const universe = create({ selector: () => "A" });
    universe.fit(daily({ A: 1 }));
    const before = JSON.stringify(universe);
    failure(() => universe.update({ time: DAY, id: "A", size: 1 }), "USER_CODE");
    expect(JSON.stringify(universe)).toBe(before);
  });

  test("refuse a row from before a scheduled time that has passed, and no other", () => {
    const universe = create();
    universe.fit([{ time: DAY + HOUR, id: "A", size: 1 }]);
    failure(() => universe.update({ time: DAY - 1, id: "B", size: 2 }), "TIME_ORDER");
    universe.update({ time: DAY, id: "B", size: 2 });
    universe.update({ time: 2 * DAY + HOUR, id: "A", size: 1 });
    failure(() => universe.update({ time: 2 * DAY - 1, id: "B", size: 2 }), "TIME_ORDER");
    expect(universe.update({ time: 2 * DAY, id: "B", size: 2 })).toEqual({ universe__isMember: 1 });
  });

  test("need a column of symbols", () => {
    failure(() => create({ groupBy: undefined }).fit(daily({ A: 1 })), "INVALID_OPTION");
  });

  test("are the same row by row as in one batch, where symbols share their times", () => {
    const random = seeded(5);
    const day = () =>
      Object.fromEntries(
        [..."ABCDEF"].filter(() => random() < 0.7).map((id) => [id, Math.floor(4 * random())]),
      );
    const rows = daily(...Array.from({ length: 60 }, day));
    const options = { selector: { top: 2, by: "size" }, dateRule: ["monday", "thursday"] };
    const live = create(options);
    expect(rows.map((row) => live.update(row).universe__isMember)).toEqual(only(create(options).fit(rows)));
    checkFeature(create(options), rows);
  });
});
