// What other readers need of the Parquet that we write, and ours would forgive.
import { readFileSync } from "node:fs";
import * as arrow from "apache-arrow";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { expect, test } from "vitest";
import { workspace } from "../command/workspace.js";

const bytesOf = (path) => new Uint8Array(readFileSync(path)).buffer;

test.each([
  ["INT_8", Int8Array.of(-128, 127)],
  ["INT_16", Int16Array.of(-32_768, 32_767)],
  ["UINT_8", Uint8Array.of(0, 255)],
  ["UINT_16", Uint16Array.of(0, 65_535)],
  ["UINT_32", Uint32Array.of(0, 2 ** 32 - 1)],
  ["UINT_64", BigUint64Array.of(0n, 2n ** 64n - 1n)],
])("%s keeps its type, in a footer that follows Parquet's Thrift definition", async (annotation, k) => {
  const space = workspace({ a: arrow.tableToIPC(arrow.makeTable({ k, x: Float64Array.of(1, 2) })) });
  await space.call("fit a --formula y=x -o b.parquet");
  const file = bytesOf(space.path("b.parquet"));
  const { schema, metadata_length: length } = parquetMetadata(file);
  expect(schema[1].converted_type).toBe(annotation);
  expect((await parquetReadObjects({ file })).map((row) => row.k)).toEqual([...k]);
  // Field 10 of LogicalType, INTEGER, with an i32 as its first field. The definition has an i8 there.
  expect(Buffer.from(file.slice(-8 - length)).includes(Buffer.of(0xac, 0x15))).toBe(false);
});
