// A column that no step writes comes out as it went in.
import { describe, expect, test } from "vitest";
import { workspace } from "../command/workspace.js";
import { read } from "./reading.js";

const LAG = { type: "Lags", options: { columns: ["x"], lags: [1], name: "f" } };
const fit = (definition, content, flags = "") =>
  workspace({ "p.json": definition, "a.csv": content }).call(`fit p.json a.csv ${flags}`.trim());
const withoutLast = (output) => output.replace(/,[^,\n]*$/gm, "");

describe("in CSV", () => {
  const content = `t,x,code,price,phone,euros,share,day,flag,note
1,1.50,12E3,1.10,+4912345,"-1,5",-5%,31/01/2024,TRUE," a "
2,2e0,0047E590003,NA,+4900000,"1.234,5",$3,01/02/2024,false,NA
3,NA,12E590,100.000000000000000001,,,,,,"b, ""c"""
`;

  test.each([
    ["a step that learns nothing", [LAG]],
    ["a step that learns", [{ type: "StandardScaler", options: { columns: ["x"] } }]],
  ])("beside %s", async (_, steps) => {
    expect(withoutLast((await fit({ time: "t", steps }, content)).output)).toBe(content);
  });

  test("in rows that are sorted", async () => {
    const [header, ...rows] = content.trim().split("\n");
    const shuffled = [header, rows[1], rows[2], rows[0]].join("\n");
    expect(withoutLast((await fit({ time: "t", steps: [LAG] }, shuffled)).output)).toBe(content);
  });

  test("in the rows that a filter leaves", async () => {
    const steps = [{ type: "OptionChainFilter", options: { ranges: [{ column: "x", min: 2 }] } }];
    const { output } = await fit({ time: "t", steps }, ",t,x,y\n5,1,1.0,1.10\n9,2,2.0,2.20\n12,3,3.0,3.30\n");
    expect(output).toBe("index,t,x,y\n9,2,2.0,2.20\n12,3,3.0,3.30\n");
  });

  test("over many pieces and batches, with text in only some", async () => {
    const rows = Array.from(
      { length: 70_000 },
      (_, row) => `${(row / 8).toFixed(3)},${row === 50_000 ? "NA" : `+${row}`}\n`,
    );
    const long = `x,y\n${rows.join("")}`;
    expect(withoutLast((await fit({ steps: [LAG] }, long)).output) === long).toBe(true);
  });

  test("a time that the clocks skipped is no error where no step reads it", async () => {
    const local = "x,seen\n1,2024-03-10 02:30\n";
    expect(withoutLast((await fit({ steps: [LAG] }, local, "--timezone America/New_York")).output)).toBe(
      local,
    );
  });
});

test("codes that only look like numbers are text in every format", async () => {
  expect((await read("id\n0047E59\n12E3\n")).id).toEqual(["0047E59", "12E3"]);
  expect((await read("id\n12E590\n5\n")).id).toEqual(["12E590", "5"]);
});

describe("labels", () => {
  test("7.0 and 7 are one group, but 1.1 and 1.10 are two, and so are 007 and 7", async () => {
    const { output } = await fit({ groupBy: "id", steps: [LAG] }, "id,x\n7.0,1\n007,2\n1.1,3\n1.10,4\n7,5\n");
    expect(output).toBe("id,x,x__f__lag_1\n7.0,1,\n007,2,\n1.1,3,\n1.10,4,\n7,5,1\n");
  });

  test("categories fitted as 1.0 are found as 1", async () => {
    const space = workspace({
      "p.json": { steps: [{ type: "OrdinalEncoder", options: { columns: ["c"] } }] },
      "a.csv": "c,x\n1.0,1\n2.0,1\n,1\n",
      "b.csv": "c,x\n2,1\n1,1\n",
    });
    await space.call("fit p.json a.csv --state s.json");
    expect((await space.call("transform s.json b.csv")).output).toBe("c,x,c__ordinal\n2,1,1\n1,1,0\n");
  });
});

describe("a first column without a name", () => {
  test("is left out only if it numbers the rows", async () => {
    expect(await read(",x\n1,5\n2,6\n")).toEqual({ x: [5, 6] });
    expect(await read(",x\n1001,5\n1007,6\n")).toEqual({ index: [1001, 1007], x: [5, 6] });
  });

  test("gets no features, and a later file keeps it even where it counts up", async () => {
    const steps = [{ type: "Lags", options: { lags: [1], name: "f" } }];
    const space = workspace({
      "p.json": { steps, onWarning: "throw" },
      "a.csv": ",x\n1001,5\n1007,6\n",
      "b.csv": ",x\n2003,7\n",
    });
    await space.call("fit p.json a.csv --state s.json");
    expect((await space.call("transform s.json b.csv")).output).toBe("index,x,x__f__lag_1\n2003,7,6\n");
  });
});
