import { expect, test } from "vitest";
import { workspace } from "../command/workspace.js";
import { panel } from "./panel.js";

const csv = (rows) =>
  `day,symbol,close\n${rows.map(({ day, symbol, close }) => `${day.toJSON()},${symbol},${close ?? ""}\n`).join("")}`;
const pipeline = (...steps) => ({ time: "day", groupBy: "symbol", steps });
const ROLLING = { type: "Rolling", options: { window: 5, functions: ["median"] } };
const FILES = { "p.json": pipeline(ROLLING), "a.csv": csv(panel(900, 7)), "b.csv": csv(panel(90, 11, 900)) };

test("--threads changes no byte of the features or of the state", () => {
  const { run, read } = workspace(FILES);
  const [one, two] = [1, 2].map((threads) => {
    const lines = [
      `fit p.json a.csv --state ${threads}.json`,
      `transform ${threads}.json b.csv`,
      "extract a.csv --id symbol --missing drop --calculators minimal",
    ];
    const runs = lines.map((line) => run(`${line} --threads ${threads}`));
    expect(runs.map(({ status }) => status)).toEqual([0, 0, 0]);
    return [...runs.map(({ stdout }) => stdout), read(`${threads}.json`)];
  });
  expect(two).toEqual(one);
});

test("a fault on a thread names the file's line, and leaves the state file", () => {
  const { run, read } = workspace({ ...FILES, "b.csv": csv([...panel(30, 99, 900), ...panel(1, 7)]) });
  run("fit p.json a.csv --state s.json");
  const before = read("s.json");
  const { status, stderr } = run("transform s.json b.csv --threads 2");
  expect(status).toBe(1);
  expect(stderr).toBe(run("transform s.json b.csv --threads 1").stderr);
  expect(stderr).toMatch(/b\.csv, line \d+.*not later/);
  expect(read("s.json")).toBe(before);
});

test("a pipeline that works across groups runs on one thread, and the command names the step", () => {
  const { run } = workspace({ ...FILES, "p.json": pipeline(ROLLING, { type: "CrossSectional" }) });
  const { status, stderr } = run("fit p.json b.csv --threads 2");
  expect(status).toBe(0);
  expect(stderr).toContain("one thread, because of step 2 (CrossSectional)");
});

test("--threads takes a whole number", () => {
  const { status, stderr } = workspace(FILES).run("extract a.csv --threads 1.5");
  expect(status).toBe(1);
  expect(stderr).toContain("a whole number");
});
