import { readFileSync } from "node:fs";
import { tableFromArrays, tableFromIPC, tableToIPC } from "apache-arrow";
import { expect, onTestFinished, test, vi } from "vitest";
import { runProgram } from "../../node/command/program.js";
import { workspace } from "./workspace.js";

async function lines(files: Parameters<typeof workspace>[0], ...commands: string[]): Promise<string[]> {
  const { call } = workspace(files);
  const outputs: string[] = [];
  for (const command of commands) outputs.push((await call(command)).output?.trim() ?? "");
  return outputs.join("\n").split("\n");
}

test("a distinct count tells 1.1 from 1.10, in later files too, and skips NA among them", async () => {
  const steps = [
    { type: "Rolling", options: { columns: ["m"], window: 9, functions: ["distinct"], name: "n" } },
  ];
  const files = { "p.json": { steps }, "a.csv": "m\n1.10\n7\n7.0\n", "b.csv": "m\n1.1\nNA\n1.10\n" };
  const all = await lines(files, "fit p.json a.csv --state s.json", "transform s.json b.csv");
  expect(all.filter((line) => !line.startsWith("m,"))).toEqual([
    "1.10,1",
    "7,2",
    "7.0,2",
    "1.1,3",
    "NA,3",
    "1.10,3",
  ]);
});

test("extract keeps labels as they are spelt, and quantities as numbers where the format has them", async () => {
  const files = { "d.csv": "id,x,label,y\na,1,1.10,2.50\nb,2,1.1,3\n", "c.json": { length: null } };
  const command = "extract d.csv --id id --keep label,y --calculators c.json";
  expect((await lines(files, command)).slice(1)).toEqual(["a,1.10,2.50,1", "b,1.1,3,1"]);
  const [first] = await lines(files, `${command} --format jsonl`);
  expect(JSON.parse(first)).toMatchObject({ label: "1.10", y: 2.5 });
});

test.each(["--id id --features minimal", "p.json --time id"])(
  "evaluate %s has the classes 1.1 and 1.10",
  async (flags) => {
    const rows = Array.from({ length: 60 }, (_, id) => `${id},${id % 2},${id % 2 ? "1.1" : "1.10"}`);
    const steps = [{ type: "StandardScaler", options: { columns: ["x"] } }];
    const files = { "p.json": { steps }, "d.csv": `id,x,label\n${rows.join("\n")}\n` };
    const { path } = workspace(files);
    const printed = vi.spyOn(process.stdout, "write").mockImplementation((_text, ...rest) => {
      for (const done of rest) if (typeof done === "function") done();
      return true;
    });
    onTestFinished(() => printed.mockRestore());
    const line = `nopeek evaluate ${flags} d.csv --target label --task classification --folds 2 --json`;
    await runProgram(["node", ...line.split(" ").map((word) => (word in files ? path(word) : word))]);
    expect(JSON.parse(String(printed.mock.calls[0][0])).accuracy).toBe(1);
  },
);

test.each(["code__lookup", "code__*"])(
  "a joined column that %s reads as a category keeps its labels",
  async (column) => {
    const steps = [
      { type: "Lookup", options: { table: "t.csv", by: "shop" } },
      { type: "OneHotEncoder", options: { columns: [column] } },
    ];
    const files = { "p.json": { steps }, "t.csv": "shop,code\na,1.1\nb,1.10\n", "d.csv": "shop\na\nb\n" };
    expect((await lines(files, "fit p.json d.csv")).slice(1)).toEqual(["a,1.1,1,0,0", "b,1.10,0,1,0"]);
  },
);

test("FillGaps leaves the text of each group's rows, and repeats it", async () => {
  const steps = [{ type: "FillGaps", options: { every: "1d", fill: { sku: "previous", x: 0 } } }];
  const given = [
    "2024-01-01,a,12E3,1.50,+49",
    "2024-01-01,b,1.10,NA,1.0",
    "2024-01-04,a,5.0,2,+1",
    "2024-01-03,b,1.1,3,2",
  ];
  const files = {
    "p.json": { time: "t", groupBy: "g", steps },
    "d.csv": `t,g,sku,x,tel\n${given.join("\n")}\n`,
  };
  expect((await lines(files, "fit p.json d.csv")).slice(1)).toEqual([
    `${given[0]},0`,
    `${given[1]},0`,
    "2024-01-02,a,12E3,0,,1",
    "2024-01-03,a,12E3,0,,1",
    `${given[2]},0`,
    "2024-01-02,b,1.10,0,,1",
    `${given[3]},0`,
  ]);
});

test("FillGaps keeps the stored type of a column that it leaves empty", async () => {
  const table = tableFromArrays({
    t: ["2024-01-01", "2024-01-03"],
    id: BigInt64Array.of(5n, 6n),
    x: Int32Array.of(1, 2),
  });
  const steps = [{ type: "FillGaps", options: { every: "1d", fill: { x: 0.5 } } }];
  const { call, path } = workspace({ "p.json": { time: "t", steps }, "d.arrow": tableToIPC(table, "file") });
  await call("fit p.json d.arrow -o out.arrow");
  const rows = tableFromIPC(readFileSync(path("out.arrow"))).toArray();
  expect(rows.map(({ id, x }) => [id, x])).toEqual([
    [5n, 1],
    [null, 0.5],
    [6n, 2],
  ]);
});
