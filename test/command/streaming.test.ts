import { spawn } from "node:child_process";
import { once } from "node:events";
import { createFeature, Frame } from "nopeek";
import { readTable } from "nopeek/node";
import { describe, expect, test } from "vitest";
import { plain } from "../files/reading.js";
import { expectSame } from "../support/helpers.js";
import { BINARY, workspace } from "./workspace.js";

// More rows than the first batch of a fit holds, which is not a whole number of times.
const SYMBOLS = 7;
const rows = Array.from({ length: SYMBOLS * 1500 }, (_, row) => ({
  time: new Date(Date.UTC(2024, 0, 1, 0, Math.floor(row / SYMBOLS))).toISOString(),
  symbol: `S${row % SYMBOLS}`,
  note: row > 9000 ? "late" : null,
  price: 100 + ((row * 37) % 101) / 4,
  y: row % 3,
}));
const bySymbol = rows.toSorted((a, b) => a.symbol.localeCompare(b.symbol));
const csvOf = (list) => `${Object.keys(rows[0])}\n${list.map((row) => `${Object.values(row)}\n`).join("")}`;
const pipelineOf = (steps, options = {}) => ({ time: "time", groupBy: "symbol", ...options, steps });
const rolling = { type: "Rolling", options: { window: 5, functions: ["mean"] } };
const scaler = { type: "StandardScaler", options: { columns: ["price"] } };
const crossing = { type: "CrossSectional", options: { columns: ["price"] } };

async function fitted(definition, list, flags = "") {
  const space = workspace({ "p.json": definition, "a.csv": csvOf(list) });
  expect((await space.call(`fit p.json a.csv -o out.jsonl${flags}`)).stderr).toMatch(/^Fitted/);
  const table = await readTable(space.path("out.jsonl"));
  return [table.names, plain(table)];
}

function inMemory(definition, list) {
  const table = createFeature({ type: "Pipeline", options: definition }).fit(Frame.from(list));
  return [table.names, plain(table)];
}

describe("the command gives what one call in memory gives", () => {
  test.each([
    ["when nothing is learned, and a column of text starts empty", pipelineOf([rolling])],
    ["when a step learns, and columns that it does not read pass by", pipelineOf([scaler])],
    ["when columns are dropped", pipelineOf([scaler], { drop: "note" })],
    ["when columns are selected", pipelineOf([scaler], { select: ["y", "price*"] })],
    [
      "when the training rows' outputs are out of fold",
      pipelineOf([{ type: "CategoricalEncoding", options: { columns: ["symbol"] } }], { target: "y" }),
    ],
    ["when a step compares the rows of one time", pipelineOf([crossing])],
    [
      "when rows become bars",
      pipelineOf([{ type: "Consolidator", options: { every: "1h", price: "price" } }]),
    ],
  ])("%s", async (_, definition) => {
    expectSame(await fitted(definition, rows), inMemory(definition, rows));
  });
});

test("a file that lists one symbol after another keeps its order, unless a step compares symbols", async () => {
  expectSame(await fitted(pipelineOf([rolling]), bySymbol), inMemory(pipelineOf([rolling]), bySymbol));
  expectSame(await fitted(pipelineOf([crossing]), bySymbol), inMemory(pipelineOf([crossing]), rows));
});

test("a file out of order is sorted, and a fault in it still has its own line", async () => {
  const shuffled = [...rows.slice(SYMBOLS * 700), ...rows.slice(0, SYMBOLS * 700)];
  expectSame(await fitted(pipelineOf([rolling]), shuffled), inMemory(pipelineOf([rolling]), rows));
  const space = workspace({ "p.json": pipelineOf([rolling]), "a.csv": csvOf([...shuffled, rows[9000]]) });
  expect((await space.call("fit p.json a.csv")).stderr).toMatch(/line 10502: .*not later/);
});

test("--flush ends with the unfinished bar", async () => {
  const definition = pipelineOf([{ type: "Consolidator", options: { every: "1h", price: "price" } }]);
  const [, bars] = await fitted(definition, rows.slice(0, SYMBOLS), " --flush");
  expect(bars.close).toEqual(rows.slice(0, SYMBOLS).map(({ price }) => price));
});

test("a closed pipe ends the command quietly, with no state saved", async () => {
  const space = workspace({ "p.json": pipelineOf([rolling]), "a.csv": csvOf(rows) });
  const child = spawn(process.execPath, [BINARY, "fit", "p.json", "a.csv", "--state", "s.json"], {
    cwd: space.folder,
  });
  child.stdout.once("data", () => child.stdout.destroy());
  const [[status], messages] = await Promise.all([once(child, "close"), child.stderr.toArray()]);
  expect([status, messages, space.list()]).toEqual([141, [], ["a.csv", "p.json"]]);
});
