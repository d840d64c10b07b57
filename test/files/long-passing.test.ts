// On the way to CSV, each batch takes the memory of the one before it.
import { expect, test } from "vitest";
import { workspace } from "../command/workspace.js";

test("a group that is absent for whole batches continues from its own last value", async () => {
  const count = 140_000;
  const groupOf = (row) => (row % 69_000 < 2 ? "rare" : "usual");
  const lines = Array.from({ length: count }, (_, row) => `${groupOf(row)},${row},${row % 7}.50`);
  const latest = {};
  const expected = lines.map((line, row) => {
    const lag = latest[groupOf(row)] ?? "";
    latest[groupOf(row)] = row;
    return `${line},${lag}`;
  });
  const space = workspace({
    "p.json": { groupBy: "id", steps: [{ type: "Lags", options: { columns: ["x"], lags: [1] } }] },
    "a.csv": `id,x,price\n${lines.join("\n")}\n`,
  });
  const written = (await space.call("fit p.json a.csv --threads 1")).output.trim().split("\n").slice(1);
  expect(written).toHaveLength(count);
  expect(written.find((line, row) => line !== expected[row])).toBeUndefined();
});
