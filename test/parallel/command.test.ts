import { expect, test } from "vitest";
import { workspace } from "../command/workspace.js";
import { panel } from "./panel.js";

const csv = (rows) =>
  `day,symbol,close\n${rows.map(({ day, symbol, close }) => `${day.toJSON()},${symbol},${close ?? ""}\n`).join("")}`;
const pipeline = (...steps) => ({ time: "day", groupBy: "symbol", steps });
const ROLLING = { type: "Rolling", options: { window: 5, functions: ["median"] } };
const FILES = { "p.json": pipeline(ROLLING), "a.csv": csv(panel(900, 7)), "b.csv": csv(panel(90, 11, 900)) };

test("--threads changes no byte of the features or of the state", async () => {
  const { invoke, run, read } = workspace(FILES);
  async function resultsOn(threads, execute) {
    const lines = [
      `fit p.json a.csv --state ${threads}.json`,
      `transform ${threads}.json b.csv`,
      "extract a.csv --id symbol --missing drop --calculators minimal",
    ];
    const runs = [];
    for (const line of lines) runs.push(await execute(`${line} --threads ${threads}`));
    expect(runs.map(({ status }) => status)).toEqual([0, 0, 0]);
    return [...runs.map(({ stdout }) => stdout), read(`${threads}.json`)];
  }
  // A process of its own also shows that the threads let it end.
  expect(await resultsOn(2, run)).toEqual(await resultsOn(1, invoke));
});

test("a fault on a thread names the file's line, and leaves the state file", async () => {
  const { invoke, run, read } = workspace({
    ...FILES,
    "b.csv": csv([...panel(30, 99, 900), ...panel(1, 7)]),
  });
  await invoke("fit p.json a.csv --state s.json");
  const before = read("s.json");
  const { status, stderr } = run("transform s.json b.csv --threads 2");
  expect(status).toBe(1);
  expect(stderr).toBe((await invoke("transform s.json b.csv --threads 1")).stderr);
  expect(stderr).toMatch(/b\.csv, line \d+.*not later/);
  expect(read("s.json")).toBe(before);
});

test("a pipeline that works across groups runs on one thread, and the command names the step", async () => {
  const { invoke } = workspace({ ...FILES, "p.json": pipeline(ROLLING, { type: "CrossSectional" }) });
  const { status, stderr } = await invoke("fit p.json b.csv --threads 2");
  expect(status).toBe(0);
  expect(stderr).toContain("one thread, because of step 2 (CrossSectional)");
});

test("--threads takes a whole number", async () => {
  const { status, stderr } = await workspace(FILES).invoke("extract a.csv --threads 1.5");
  expect(status).toBe(1);
  expect(stderr).toContain("a whole number");
});
