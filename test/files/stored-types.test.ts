// Stored types on their way through Parquet, and what other readers need of it that ours would forgive.
import { readFileSync } from "node:fs";
import * as arrow from "apache-arrow";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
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

/** A file after it has passed through each of these formats. */
async function passed(content, ...formats) {
  const space = workspace({ 0: content });
  for (const [at, format] of formats.entries()) {
    const { status, stderr } = await space.call(
      `fit ${at} --formula ${format}${at}=x --format ${format} -o ${at + 1}`,
    );
    expect(status, stderr).toBe(0);
  }
  return readFileSync(space.path(String(formats.length)));
}

const withX = (k) =>
  arrow.tableToIPC(new arrow.Table({ k, x: arrow.makeVector(new Float64Array(k.length)) }));

function hintOf(bytes) {
  const { value } = parquetMetadata(new Uint8Array(bytes).buffer).key_value_metadata[0];
  return arrow.tableFromIPC(Buffer.from(value, "base64")).schema.fields[0].type;
}

describe("ordered categories", () => {
  function ordered(dictionary) {
    const type = new arrow.Dictionary(dictionary.type, new arrow.Int8(), null, true);
    const parts = { data: Int8Array.of(2, 0, 0, 2), nullBitmap: Uint8Array.of(0b1011), nullCount: 1 };
    return arrow.makeVector(arrow.makeData({ type, dictionary, ...parts }));
  }
  const levels = ordered(arrow.vectorFromArray(["lo", "mid", "hi"], new arrow.Utf8()));

  test("keep their order, and those that no row has", async () => {
    const parquet = await passed(withX(levels), "parquet", "parquet");
    expect(hintOf(parquet).isOrdered).toBe(true);
    expect(parquet.includes("\x02\0\0\0lo\x03\0\0\0mid\x02\0\0\0hi")).toBe(true);
    const k = arrow.tableFromIPC(await passed(parquet, "arrow")).getChild("k");
    expect([...k]).toEqual(["hi", "lo", null, "hi"]);
    expect([...k.data[0].dictionary]).toEqual(["lo", "mid", "hi"]);
  });

  test.each([
    ["row groups disagree", "RLE_DICTIONARY"],
    ["pages are plain", "PLAIN"],
  ])("claim no order where %s", async (_, encoding) => {
    const hint = arrow.tableToIPC(new arrow.Table({ k: levels }));
    const file = parquetWriteBuffer({
      columnData: [
        { name: "k", data: ["lo", "hi", "hi", "lo"], encoding },
        { name: "x", data: [1, 2, 3, 4] },
      ],
      rowGroupSize: 2,
      kvMetadata: [{ key: "ARROW:schema", value: Buffer.from(hint).toString("base64") }],
    });
    expect(hintOf(await passed(new Uint8Array(file), "parquet")).isOrdered).toBe(false);
  });

  test("claim no order where they are not text", async () => {
    const numbers = ordered(arrow.makeVector(Int32Array.of(3, 1, 2)));
    expect(hintOf(await passed(withX(numbers), "parquet")).isOrdered).toBe(false);
  });
});

test("a decimal keeps its width", async () => {
  const k = arrow.makeVector(
    arrow.makeData({ type: new arrow.Decimal(2, 5, 32), data: Uint32Array.of(110) }),
  );
  expect(hintOf(await passed(withX(k), "parquet", "parquet")).bitWidth).toBe(32);
});

test.each([
  [new arrow.Utf8(), ["2", "1", "__proto__"]],
  [new arrow.Float64(), [2.5, 1.5, 0.5]],
])("a map from Parquet keeps its keys of %s, in their order", async (keyType, keys) => {
  const entry = new arrow.Struct([
    new arrow.Field("key", keyType),
    new arrow.Field("value", new arrow.Int32(), true),
  ]);
  const type = new arrow.Map_(new arrow.Field("entries", entry));
  const children = [
    arrow.vectorFromArray(keys, keyType).data[0],
    arrow.makeVector(Int32Array.of(1, 2, 3)).data[0],
  ];
  const child = arrow.makeData({ type: entry, length: 3, children });
  const k = arrow.makeVector(
    arrow.makeData({ type, length: 2, valueOffsets: Int32Array.of(0, 3, 3), child }),
  );
  const entries = arrow
    .tableFromIPC(await passed(withX(k), "parquet", "arrow"))
    .getChild("k")
    .getChildAt(0);
  expect([...entries.getChildAt(0)]).toEqual(keys);
  expect([...entries.getChildAt(1)]).toEqual([1, 2, 3]);
});
