import { mkdirSync } from "node:fs";
import { AsOfJoin } from "nopeek";
import { readTable } from "nopeek/node";
import { describe, expect, test } from "vitest";
import { workspace } from "../command/workspace.js";

const NEW_YORK = "--timezone America/New_York";
const join = (options) => ({ type: "AsOfJoin", options });
const sum = { type: "Rolling", options: { window: "2d", functions: ["sum"], name: "n" } };

async function column(space, line, name) {
  const { status, stderr, output } = await space.call(`${line} --format jsonl`);
  expect(status, stderr).toBe(0);
  return output
    .trim()
    .split("\n")
    .map((row) => JSON.parse(row)[name]);
}

const fitted = (pipeline, data, flags, name, files = {}) =>
  column(
    workspace({ "p.json": pipeline, "d.csv": data, ...files }),
    `fit p.json d.csv${flags && ` ${flags}`}`,
    name,
  );

describe("a joined table is read as the data is", () => {
  test.each([
    ["compact dates", [20240101, 20240301], [20240115, 20240315], ""],
    ["epoch seconds", [1704067200, 1709251200], [1705276800, 1710460800], ""],
    [
      "local times",
      ["2024-01-02 09:00", "2024-01-02 12:00"],
      ["2024-01-02 10:00", "2024-01-02 13:00"],
      NEW_YORK,
    ],
    [
      "dates among local times",
      ["2024-01-02", "2024-01-03"],
      ["2024-01-02 23:00", "2024-01-03 00:00"],
      NEW_YORK,
    ],
    ["days first", ["01/02/2024", "01/03/2024"], ["02/02/2024", "02/03/2024"], "--date-format dmy"],
    ["counts", [1, 5], [4, 5], ""],
  ])("%s, inline or in a file", async (_, t, times, flags) => {
    const data = `t,x\n${times[0]},1\n${times[1]},1\n`;
    const files = { "q.csv": `T,q\n${t[0]},1\n${t[1]},2\n` };
    for (const table of [{ t, q: [1, 2] }, "q.csv"])
      expect(await fitted({ time: "t", steps: [join({ table })] }, data, flags, "q__asof", files)).toEqual([
        1, 2,
      ]);
  });

  test("months as numbers, where a delay needs them", async () => {
    const steps = [join({ table: "q.csv", delay: "1mo" })];
    const files = { "q.csv": "t,q\n202311,1\n202312,2\n" };
    expect(await fitted({ time: "t", steps }, "t,x\n202312,1\n202401,1\n", "", "q__asof", files)).toEqual([
      1, 2,
    ]);
  });

  test("times and counts are never compared", async () => {
    const space = workspace({
      "p.json": { time: "t", steps: [join({ table: { t: [45000, 45400], q: [1, 2] } })] },
      "d.csv": "t,x\n45300,1\n45500,1\n",
    });
    expect((await space.call("fit p.json d.csv")).stderr).toMatch(
      /joined table has times such as 45400.*--date-format/,
    );
    expect(await column(space, "fit p.json d.csv --date-format serial", "q__asof")).toEqual([1, 2]);
  });

  test("in the library, a table that was read without its time is refused", async () => {
    const space = workspace({ "q.csv": "t,q\n20240101,1\n20240301,2\n", "d.csv": "t,x\n20240115,1\n" });
    const data = await readTable(space.path("d.csv"), { time: "t" });
    const fit = async (options) =>
      new AsOfJoin({ time: "t", table: await readTable(space.path("q.csv"), options) }).fit(data);
    await expect(fit({})).rejects.toThrow(/cannot be compared/);
    expect((await fit({ time: "t" })).toMatrix()).toEqual([[1]]);
  });

  test("a path is taken from the pipeline's folder, and its keys stay as they are written", async () => {
    const space = workspace({ "d.csv": "shop,x\n007,1\n7.0,1\n1.10,1\n" });
    mkdirSync(space.path("setup"));
    space.write("setup/p.json", { steps: [{ type: "Lookup", options: { table: "shops.csv", by: "shop" } }] });
    space.write("setup/shops.csv", "Shop,area\n7,1\n007,2\n1.1,3\n1.10,-9\n");
    expect(await column(space, "fit setup/p.json d.csv", "area__lookup")).toEqual([2, 1, -9]);
    expect(await column(space, "fit setup/p.json d.csv --missing-values=-9", "area__lookup")).toEqual([
      2,
      1,
      null,
    ]);
    expect((await space.call("fit setup/p.json d.csv -o setup/shops.csv")).stderr).toMatch(/write over/);
  });
});

describe("transform --append", () => {
  const files = {
    "q.csv": "t,id,q\n2024-01-02 09:00,A,1\n",
    "d.csv": "t,id\n2024-01-02 10:00,A\n",
    "new.csv": "t,id,q\n2024-01-03 12:00,A,2\n",
    "e.csv": "t,id\n2024-01-03 11:00,A\n2024-01-03 12:00,A\n",
    "f.csv": "t,id\n2024-01-04 11:00,A\n",
  };
  const start = async (steps) => {
    const space = workspace({ ...files, "p.json": { time: "t", groupBy: "id", steps } });
    await space.call(`fit p.json d.csv --state s.json ${NEW_YORK}`);
    return space;
  };

  test("adds rows in the zone of the fit, and the state keeps them", async () => {
    const space = await start([join({ table: "q.csv" })]);
    expect(await column(space, "transform s.json e.csv --append new.csv", "q__asof")).toEqual([1, 2]);
    expect(await column(space, "transform s.json f.csv", "q__asof")).toEqual([2]);
  });

  test("needs a name among several joins, and a failure leaves the state alone", async () => {
    const space = await start([join({ table: "q.csv" }), join({ table: "q.csv", name: "other" })]);
    const before = space.read("s.json");
    expect((await space.call("transform s.json e.csv --append new.csv")).stderr).toMatch(/asof, other/);
    expect((await space.call("transform s.json e.csv --append other=f.csv")).stderr).toMatch(/f\.csv.*"q"/);
    expect(space.read("s.json")).toBe(before);
    expect(await column(space, "transform s.json e.csv --append other=new.csv", "q__other")).toEqual([1, 2]);
  });
});

describe("--timezone is the pipeline's default timeZone", () => {
  const spring = "t,x\n2024-03-30,1\n2024-03-31,1\n2024-04-01,1\n2024-04-02,1\n";

  test("for windows, a lone feature and extraction", async () => {
    const berlin = "--timezone Europe/Berlin";
    expect(await fitted({ time: "t", steps: [sum] }, spring, berlin, "x__n__sum")).toEqual([1, 2, 2, 2]);
    expect(
      await fitted({ ...sum, options: { ...sum.options, time: "t" } }, spring, berlin, "x__n__sum"),
    ).toEqual([1, 2, 2, 2]);
    const line = `extract d.csv --time t ${berlin} --every 1mo --calculators minimal`;
    expect(await column(workspace({ "d.csv": spring }), line, "x__length")).toEqual([2, 2]);
  });

  test("the pipeline's own zone comes first, and an instant at midnight in UTC is no date", async () => {
    const steps = [{ type: "CalendarFeatures", options: { parts: ["hour"] } }];
    const hours = (time, flags) =>
      fitted({ time: "t", timeZone: "Asia/Tokyo", steps }, `t,x\n${time},1\n`, flags, "calendar__hour");
    expect(await hours("2024-01-02 00:00", NEW_YORK)).toEqual([14]);
    expect(await hours("1704153600", "")).toEqual([9]);
    expect(await hours("2024/01/02 00:00Z", "")).toEqual([9]);
    expect(await hours("20240102", "")).toEqual([0]);
  });

  test("dates stay trading days under a market calendar", async () => {
    const weeks = { type: "Consolidator", options: { time: "t", every: "1w", calendar: "XNYS" } };
    const data = "t,close\n2024-01-08,1\n2024-01-09,2\n2024-01-16,3\n";
    for (const pipeline of [weeks, { time: "t", steps: [weeks] }])
      expect(await fitted(pipeline, data, `${NEW_YORK} --flush`, "close")).toEqual([2, 3]);
  });

  test("--skip-seen reads dates in it", async () => {
    const space = workspace({
      "p.json": { time: "t", steps: [sum] },
      "d.csv": "t,x\n2024-03-30,1\n2024-03-31,1\n",
      "e.csv": spring,
    });
    await space.call("fit p.json d.csv --state s.json --timezone Europe/Berlin");
    expect(await column(space, "transform s.json e.csv --skip-seen", "x__n__sum")).toEqual([2, 2]);
  });
});

test("a category written 1.0 at the fit and 1 later is one", async () => {
  const steps = [{ type: "OrdinalEncoder", options: { columns: ["c"] } }];
  const space = workspace({
    "p.json": { steps },
    "d.csv": "c,x\n1.0,1\n2.0,1\n,1\n",
    "e.csv": "c,x\n1,1\n2,1\n",
  });
  await space.call("fit p.json d.csv --state s.json");
  expect(await column(space, "transform s.json e.csv", "c__ordinal")).toEqual([0, 1]);
});
