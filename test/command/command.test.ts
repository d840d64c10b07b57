import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { workspace } from "./workspace.js";

const pipeline = {
  time: "day",
  groupBy: "id",
  steps: [{ type: "Lags", options: { columns: ["x"], lags: [1], name: "f" } }],
};
const files = {
  "pipeline.json": pipeline,
  "train.csv": 'day,id,x,note\n2024-01-01,007,0.30000000000000004,"a, ""b"""\n2024-01-01,NA,-0,\n',
  "next.csv": "day,id,x\n2024-01-02,NA,1\n2024-01-02,007,\n2024-01-02,7,3\n",
};
const NEXT_OUTPUT =
  "day,id,x,x__f__lag_1\n2024-01-02,NA,1,-0\n2024-01-02,007,,0.30000000000000004\n2024-01-02,7,3,\n";

async function fitted() {
  const space = workspace(files);
  expect(await space.invoke("fit pipeline.json train.csv --state state.json -o out.csv")).toMatchObject({
    status: 0,
    stdout: "",
  });
  return space;
}

test("fit writes every cell back as it was, with the features", async () => {
  expect((await fitted()).read("out.csv")).toBe(
    'day,id,x,note,x__f__lag_1\n2024-01-01,007,0.30000000000000004,"a, ""b""",\n2024-01-01,NA,-0,,\n',
  );
});

test("transform continues at full precision, and advances the state unless it is a dry run", async () => {
  const space = await fitted();
  const before = space.read("state.json");
  expect((await space.invoke("transform state.json next.csv --dry-run")).stdout).toBe(NEXT_OUTPUT);
  expect(space.read("state.json")).toBe(before);
  expect((await space.invoke("transform state.json next.csv")).stdout).toBe(NEXT_OUTPUT);
  expect((await space.invoke("transform state.json next.csv")).stderr).toMatch(/line 2.*not later/);
});

describe("a fault is one message, and leaves every file as it was", () => {
  test.each([
    [
      "transform state.json bad.csv",
      'day,id,x,n\n2024-01-02,7,1,"a\nb"\n\n2024-01-03,7,oops,\n',
      /bad.csv, line 5: .*"x".*"oops"/,
    ],
    ["transform state.json bad.csv", "day,id\n2024-01-02,7\n", /"x".*no such column/],
    ["transform state.json bad.csv", "day,id,x\n2024-01-02,7\n", /line 2: it has 2 cells/],
    ["transform state.json bad.csv", 'day,id,x\n2024-01-02,"7,1\n', /line 2: a quote/],
    ["transform state.json bad.csv", "", /empty/],
    ["transform state.json absent.csv", "", /absent.csv.*no such file/],
    ["transform state.json next.csv -o absent/out.csv", "", /absent\/out.csv.*cannot write/],
    ["transform state.json next.csv -o state.json", "", /write over/],
    ["transform pipeline.json next.csv", "", /not saved state/],
    ["fit state.json next.csv", "", /is saved state/],
    ["fit bad.csv next.csv", "{", /not valid JSON/],
    [
      "fit bad.csv next.csv",
      '{ "steps": [{ "type": "Lags", "options": { "lag": 1 } }] }',
      /step 1 \(Lags\).*"lags"/,
    ],
    ["describe Laggs", "", /"Lags"/],
    ["frobnicate", "", /unknown command/],
  ])("%s on %j", async (line, content, message) => {
    const space = await fitted();
    space.write("bad.csv", content);
    const before = [space.read("state.json"), space.list()];
    const { status, stdout, stderr } = await space.invoke(line);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(message);
    expect(stderr.trimEnd().split("\n")).toHaveLength(1);
    expect([space.read("state.json"), space.list()]).toEqual(before);
  });
});

test("list and describe tell of types, pipelines and states", async () => {
  const space = await fitted();
  expect((await space.invoke("list")).stdout).toMatch(/^PCA +map +\w/m);
  expect((await space.invoke("describe Lags")).stdout).toContain("lags (default [1,2,3])");
  expect((await space.invoke("describe pipeline.json")).stdout).toMatch(/x__f__lag_1[\s\S]*Not fitted/);
  expect((await space.invoke("describe state.json")).stdout).toContain("2 rows seen");
});

describe("on the S&P 500", () => {
  const root = new URL("../../", import.meta.url);
  const read = (path) => readFileSync(new URL(path, root), "utf8");

  test("three processes give the same text as one", async () => {
    const [header, ...lines] = read("node_modules/vega-datasets/data/sp500-2000.csv").trim().split("\n");
    const csv = (from, to) => [header, ...lines.slice(from, to)].join("\n");
    const parts = {
      "train.csv": csv(0, 4025),
      "all.csv": csv(4025),
      "1.csv": csv(4025, 4026),
      "2.csv": csv(4026, 4400),
      "3.csv": csv(4400),
    };
    const space = workspace({ "pipeline.json": read("examples/sp500/pipeline.json"), ...parts });
    await space.invoke("fit pipeline.json train.csv --state state.json");
    const rowsOf = async (line) => (await space.invoke(line)).stdout.trim().split("\n").slice(1);
    const whole = await rowsOf("transform state.json all.csv --dry-run");
    expect(whole).toHaveLength(1080);
    const inParts = [];
    for (const part of [1, 2, 3]) inParts.push(...(await rowsOf(`transform state.json ${part}.csv`)));
    expect(inParts).toEqual(whole);
  });

  test("the README's example finds no differing bit", () => {
    const output = execFileSync(process.execPath, ["examples/sp500/run.mjs"], {
      cwd: root,
      encoding: "utf8",
    });
    expect(output).toMatch(/ 0 of 33480 values differ/);
  });
});
