import { expect, test } from "vitest";
import { randomWalk } from "../support/helpers.js";
import { workspace } from "./workspace.js";

const dateOf = (row) => new Date(row * 86_400_000).toISOString().slice(0, 10);
const files = {
  "small.csv":
    "date,id,close\n2024-01-01,a,10\n2024-01-01,b,5\n2024-01-02,a,12\n2024-01-03,a,15\n2024-01-03,b,4\n",
  "data.csv": ["date,close", ...randomWalk(60).map((value, row) => `${dateOf(row)},${value}`)].join("\n"),
  "lags.json": {
    time: "date",
    target: "y",
    steps: [{ type: "Lags", options: { columns: "y", lags: [1, 3] } }],
  },
};
const LABEL = "--label close --horizon 3 --kind return";

test("label adds a column for each horizon, and says what the pipeline must know", async () => {
  const { call } = workspace(files);
  const order = "label small.csv --time date --group-by id --kind difference";
  const { output, stderr } = await call(`${order} --horizon 1,2d --exact`);
  expect(
    output
      .trim()
      .split("\n")
      .map((line) => line.split(",").slice(3)),
  ).toEqual([
    ["target_1", "target_2d"],
    ["2", "5"],
    ["-1", "-1"],
    ["3", ""],
    ["", ""],
    ["", ""],
  ]);
  expect(stderr).toContain("Added target_1, target_2d to 5 rows");
  expect((await call(`${order} --horizon 2 --name y`)).stderr).toContain('"target": "y" and "labelDelay": 2');
});

test("evaluate and audit make the label, and know its horizon", async () => {
  const { invoke } = workspace(files);
  const scores = JSON.parse(
    (await invoke(`evaluate lags.json data.csv ${LABEL} --folds 2 --model trees --importance --json`)).stdout,
  );
  expect(scores).toMatchObject({ labelDelay: 3, withheld: ["y__lags__lag_1"] });
  expect(scores.importance.map(({ column }) => column).sort()).toEqual(["close", "y__lags__lag_3"]);
  const { status, stdout } = await invoke(`audit lags.json data.csv ${LABEL} --json`);
  expect([status, JSON.parse(stdout).leaks.map(({ column }) => column)]).toEqual([2, ["y__lags__lag_1"]]);
});

test("report makes the label, and a horizon needs a column", async () => {
  const { call } = workspace(files);
  const { status, stderr } = await call(`report lags.json data.csv ${LABEL}`);
  expect(status, stderr).toBe(0);
  expect(stderr).toContain("42 training rows and 18 later");
  expect((await call("report lags.json data.csv --horizon 3")).stderr).toContain("need --label");
});
