import { readFileSync } from "node:fs";
import { parquetReadObjects } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { workspace } from "../command/workspace.js";

test("passing doubles keep NaN, null, -0 and a named missing value apart from Parquet to Parquet", async () => {
  const table = {
    x: [1, 2, 3, 4, 5],
    gappy: [0.1, null, -0, -9999, Number.POSITIVE_INFINITY],
    withNaN: [0.1, null, Number.NaN, 0.3, 0.4],
  };
  const columnData = Object.entries(table).map(([name, data]) => ({ name, data, type: "DOUBLE" }));
  const space = workspace({
    "p.json": { steps: [{ type: "Lags", options: { columns: ["x"] } }] },
    "a.parquet": new Uint8Array(parquetWriteBuffer({ columnData })),
  });
  const { status, stderr } = await space.call("fit p.json a.parquet --missing-values=-9999 -o b.parquet");
  expect(status, stderr).toBe(0);
  const rows = await parquetReadObjects({
    file: new Uint8Array(readFileSync(space.path("b.parquet"))).buffer,
  });
  for (const [name, values] of Object.entries(table)) expect(rows.map((row) => row[name])).toEqual(values);
});
