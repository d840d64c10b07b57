import { expect, test } from "vitest";
import { randomWalk } from "../support/helpers.js";
import { workspace } from "./workspace.js";

const close = randomWalk(60);
const dateOf = (row) => new Date(row * 86_400_000).toISOString().slice(0, 10);
const lines = close.map((value, row) => `${dateOf(row)},${value},${2 * (close[row - 1] ?? 100)}`);
const files = {
  "data.csv": ["date,close,y", ...lines].join("\n"),
  "lags.json": { time: "date", steps: [{ type: "Lags", options: { columns: "close", lags: [1] } }] },
  "own.mjs": `
    export default (frame) => ({ next: frame.column("close").map((_, at, all) => all[at + 1]) });
    export const honest = (frame) => ({ last: frame.column("close").map((_, at, all) => all[at - 1]) });`,
};

test("audit passes a leak-free pipeline file, and fails it once a column is a copy of the target", async () => {
  const { invoke } = workspace(files);
  expect(await invoke("audit lags.json data.csv")).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("no leak"),
  });
  const { status, stdout } = await invoke("audit lags.json data.csv --target y --json");
  expect(status).toBe(2);
  expect(JSON.parse(stdout).leaks).toMatchObject([{ column: "close__lags__lag_1", row: 1, kind: "copy" }]);
});

test("audit takes a module's default export, or a named one", async () => {
  const { invoke } = workspace(files);
  expect(await invoke("audit own.mjs data.csv --time date")).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/next +0 +future/),
  });
  expect((await invoke("audit own.mjs data.csv --export honest")).status).toBe(0);
  expect(await invoke("audit own.mjs data.csv --export other")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("default, honest"),
  });
});

test("evaluate prints the baseline, the steps and the folds", async () => {
  const { status, stdout, stderr } = await workspace(files).invoke(
    "evaluate lags.json data.csv --target y --folds 2 --gap 2d",
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/naive: last label.*\ninputs +1 .*\n\+ Lags +2 /);
  expect(stdout).toMatch(/1 +1970-01-02 to 1970-02-07 +1970-02-10 to 1970-03-01 +20 /);
  expect(stderr).toContain("On 40 test rows, the pipeline beats the naive forecast");
});

test("evaluate gives JSON, and names a flag that is no number", async () => {
  const { invoke } = workspace(files);
  expect(
    JSON.parse((await invoke("evaluate lags.json data.csv --target y --alpha 0 --json")).stdout).rmse,
  ).toBeLessThan(1e-10);
  expect(await invoke("evaluate lags.json data.csv --target y --folds many")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"folds"'),
  });
});
