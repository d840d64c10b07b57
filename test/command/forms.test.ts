import { spawnSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { readTable } from "nopeek/node";
import { describe, expect, test } from "vitest";
import { BINARY, workspace } from "./workspace.js";

const lag = (options = { columns: ["x"] }) => ({
  type: "Lags",
  options: { ...options, lags: [1], name: "f" },
});
const pipeline = { time: "day", steps: [lag()] };
const OUTPUT = "day,x,x__f__lag_1\n2024-01-30,1234.5,\n2024-01-31,-2,1234.5\n";
const fit = (content, definition = pipeline, flags = "") =>
  workspace({ "p.json": definition, "a.csv": content }).call(`fit p.json a.csv ${flags}`.trim());

test("an untidy file, newest first, gives what a clean one gives", async () => {
  const { output } = await fit("Kurse\r\n DAY ;X;\r\n31.01.2024;(2,00 €);\r\n30.01.2024;1.234,50 €;\r\n");
  expect(output).toBe(OUTPUT);
});

test("gzipped data comes from standard input, and JSON Lines go to standard output", () => {
  const { stdout } = spawnSync(process.execPath, [BINARY, "fit", "p.json", "-", "--format", "jsonl"], {
    cwd: workspace({ "p.json": pipeline }).folder,
    input: gzipSync("day,x\n2024-01-30,1\n"),
  });
  expect(String(stdout)).toBe('{"day":"2024-01-30","x":1,"x__f__lag_1":null}\n');
});

test.each(["parquet", "arrow", "jsonl"])("the extension chooses %s", async (extension) => {
  const space = workspace({ "p.json": pipeline, "a.csv": "day,x\n30/01/2024,1234.5\n31/01/2024,-2\n" });
  await space.call(`fit p.json a.csv -o out.${extension}`);
  const table = await readTable(space.path(`out.${extension}`), { format: extension });
  expect(table.toRows()[1]).toEqual({ day: "2024-01-31", x: -2, x__f__lag_1: 1234.5 });
});

test("a step that finds its column in any letter case keeps the file's spelling", async () => {
  const { output } = await fit("High,Low,Close\n3,1,2\n", { steps: [{ type: "TypicalValue" }] });
  expect(output).toMatch(/^High,Low,Close,/);
});

test("formulas are escaped with a notice, unless --raw-text is given", async () => {
  const content = "day,x,note\n2024-01-30,-1,=1+1\n";
  expect(await fit(content)).toMatchObject({
    output: expect.stringContaining(",-1,'=1+1,"),
    stderr: expect.stringContaining("--raw-text"),
  });
  expect((await fit(content, pipeline, "--raw-text")).output).toContain(",-1,=1+1,");
});

describe("nothing is skipped in silence", () => {
  test("a doubt stops the command where a pattern reads the column, and leaves it as text where nothing does", async () => {
    const content = 'day,x,y\n2024-01-30,1,"1,234"\n';
    expect((await fit(content, { time: "day", steps: [lag({})] })).stderr).toMatch(
      /^nopeek: .*"y".*--decimal/,
    );
    expect(await fit(content)).toMatchObject({
      output: expect.stringContaining('"1,234"'),
      stderr: expect.stringContaining("kept as text"),
    });
  });

  test.each([
    [
      "dates that fall, and no time",
      "day,x\n2024-01-31,1\n2024-01-30,2\n",
      { steps: [lag()] },
      /newest first.*"time": "day"/,
    ],
    ["a row of totals", "k,x\na,1\nTotal,1\n", { steps: [lag()] }, /totals/],
    ["serials that could be counts", "day,x\n45322,1\n", pipeline, /--date-format count/],
    ["numbers stored as text", '[{ "x": 1, "y": "2.5" }]', { steps: [lag({})] }, /"y" is stored as text/],
  ])("%s", async (_, content, definition, notice) => {
    expect(await fit(content, definition)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(notice),
    });
  });
});

describe("the forms of the first fit settle a later small file", () => {
  const carryOn = async (train, flags, ...later) => {
    const space = workspace({ "p.json": pipeline, "a.csv": train });
    expect((await space.call(`fit p.json a.csv --state s.json ${flags}`.trim())).status).toBe(0);
    let result: Awaited<ReturnType<typeof space.call>>;
    for (const content of later) {
      space.write("b.csv", content);
      result = await space.call("transform s.json b.csv");
    }
    return result.output?.split("\n")[1] ?? result.stderr;
  };

  test.each([
    ["day;x\n31/01/2024;1,5\n", "", "day;x\n03/04/2024;1,234\n", "2024-04-03,1.234,1.5"],
    ["day,x\n01/31/2024,1.5\n", "", 'day,x\n03/04/2024,"1,234"\n', "2024-03-04,1234,1.5"],
    ["01/02/2024,1\n", "--names day,x --date-format dmy", "03/04/2024,2\n", "2024-04-03,2,1"],
    [
      "day,x\n2024-01-31 09:00,1\n",
      "--timezone Asia/Tokyo",
      "day,x\n2024-02-01 09:00,2\n",
      "2024-02-01T00:00:00Z,2,1",
    ],
    ["day,x,id\n2024-01-31,1,007\n", "", "DAY,X,ID\n2024-02-01,2,1e3\n", "2024-02-01,2,1e3,1"],
    ["day,x\n1,1\n", "", "day,x\n45322,2\n", "45322,2,1"],
  ])("%j %s, then %j", async (train, flags, next, row) => {
    expect(await carryOn(train, flags, next)).toBe(row);
  });

  test("but not what they never showed, nor what a later file has contradicted", async () => {
    const doubtful = "day,x\n03/04/2024,1\n";
    expect(await carryOn("day,x\n2024-01-31,1\n", "", doubtful)).toMatch(/--date-format/);
    expect(await carryOn("day,x\n31-Jan-24,1\n", "", doubtful)).toMatch(/--date-format/);
    expect(await carryOn("day,x\n31/01/2024,1\n", "", "day,x\n02/13/2024,1\n", doubtful)).toMatch(
      /--date-format/,
    );
    expect(await carryOn("day,x\n2024-01-31,1.5\n", "", "day;x\n2024-02-01;1,234\n")).toMatch(/--decimal/);
  });
});

test("labels that a pattern chose are the same text in both commands", async () => {
  const definition = { target: "y", steps: [{ type: "CategoricalEncoding", options: { columns: ["k*"] } }] };
  const space = workspace({
    "p.json": definition,
    "a.csv": `k,y\n${"1.0,2\n2.0,8\n".repeat(5)}`,
    "b.csv": "k\n2.0\n",
  });
  await space.call("fit p.json a.csv --state s.json");
  expect((await space.call("transform s.json b.csv")).output).toMatch(/\n2\.0,8\n$/);
});
