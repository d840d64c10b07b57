// Columns of doubles are written by our own code, between those that the library writes. The library reads them all.
import { readFileSync } from "node:fs";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { writeTable } from "nopeek/node";
import { expect, test } from "vitest";
import { workspace } from "../command/workspace.js";

const ROWS = 3001;
const numbers = (valueAt) => new Float64Array(ROWS).map((_, row) => valueAt(row));
const table = {
  whole: numbers((row) => Math.sqrt(row)),
  label: Array.from({ length: ROWS }, (_, row) => `g${row % 7}`),
  gappy: numbers((row) => (row % 5 === 0 ? Number.NaN : -Math.sqrt(row))),
  flag: numbers((row) => row % 2),
  empty: numbers(() => Number.NaN),
  repeating: numbers((row) => Math.sqrt(row < 2000 ? row + 2 : 2)),
  extreme: numbers((row) => [-0, Number.POSITIVE_INFINITY, Number.MIN_VALUE][row] ?? Math.log(row)),
};

async function written(data) {
  const { path } = workspace({});
  await writeTable(path("out.parquet"), data);
  return new Uint8Array(readFileSync(path("out.parquet"))).buffer;
}

test("every value reads back with its bits, over several row groups", async () => {
  async function* twice() {
    yield* [table, table];
  }
  const rows = await parquetReadObjects({ file: await written(twice()) });
  for (const [name, cells] of Object.entries(table)) {
    const expected = [...cells, ...cells].map((cell) => (Number.isNaN(cell) ? null : cell));
    expect(rows.map((row) => row[name])).toEqual(expected);
  }
});

test("the footer has each column's bounds, and only what repeats is compressed", async () => {
  const { num_rows: rowCount, row_groups: groups } = parquetMetadata(await written(table));
  expect([rowCount, groups.length]).toEqual([BigInt(ROWS), 1]);
  const chunks = Object.fromEntries(
    groups[0].columns.map(({ meta_data }) => [meta_data.path_in_schema[0], meta_data]),
  );
  expect(Object.keys(chunks)).toEqual(Object.keys(table));
  expect(chunks.whole.statistics).toMatchObject({
    min_value: -0,
    max_value: Math.sqrt(3000),
    null_count: 0n,
  });
  expect(chunks.gappy.statistics).toMatchObject({
    min_value: -Math.sqrt(2999),
    max_value: -1,
    null_count: 601n,
  });
  expect([chunks.whole.codec, chunks.repeating.codec]).toEqual(["UNCOMPRESSED", "SNAPPY"]);
  expect(chunks.flag.encodings).toContain("RLE_DICTIONARY");
});
