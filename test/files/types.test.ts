// Parquet and Arrow. The inputs are laid out by hand or by the formats' own libraries, never by our writer.
import { readFileSync } from "node:fs";
import * as arrow from "apache-arrow";
import danfo from "danfojs-node";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { AsOfJoin, CalendarFeatures, Frame, Lags, Lookup } from "nopeek";
import { toDanfo } from "nopeek/danfo";
import { describe, expect, test } from "vitest";
import { pickCells, receiveCells } from "../../node/parallel/columns.js";
import { workspace } from "../command/workspace.js";
import { plain, read } from "./reading.js";

const { makeData, makeVector, Table, vectorFromArray } = arrow;
const LAG = { type: "Lags", options: { columns: ["x"], lags: [1], name: "f" } };
const toFile = (columns, format = "file") => arrow.tableToIPC(new Table(columns), format);
const raw = (type, data) => makeVector(makeData({ type, data }));
const longs = (type, ...counts) => raw(type, BigInt64Array.from(counts));

function decimals(type, ...digits) {
  const words = digits.flatMap((value) =>
    Array.from({ length: type.bitWidth / 32 }, (_, at) =>
      Number(BigInt.asUintN(32, value >> BigInt(32 * at))),
    ),
  );
  return raw(type, Uint32Array.from(words));
}

function encoded(dictionary, ...codes) {
  const type = new arrow.Dictionary(dictionary.type, new arrow.Int8(), null, true);
  return makeVector(makeData({ type, data: Int8Array.from(codes), dictionary }));
}

function parquet(name, element, data) {
  const schema = [
    { name: "root", num_children: 2 },
    { name, repetition_type: "OPTIONAL", ...element },
    { name: "x", type: "DOUBLE", repetition_type: "REQUIRED" },
  ];
  const columnData = [
    { name, data },
    { name: "x", data: data.map((_, row) => row) },
  ];
  return new Uint8Array(parquetWriteBuffer({ schema, columnData }));
}

const decimal = (scale) => ({
  type: "FIXED_LEN_BYTE_ARRAY",
  type_length: 16,
  converted_type: "DECIMAL",
  precision: 38,
  scale,
});
const stamp = (unit, isAdjustedToUTC = true) => ({
  type: "INT64",
  logical_type: { type: "TIMESTAMP", unit, isAdjustedToUTC },
});

describe("decimals", () => {
  test.each([32, 64, 128, 256])("of %i bits, in a file and in memory", async (bits) => {
    const x = decimals(new arrow.Decimal(2, 9, bits), 279n, -279n, 1999n);
    expect(await read(toFile({ x }))).toEqual({ x: [2.79, -2.79, 19.99] });
    expect(plain(Frame.from(new Table({ x }).slice(1)))).toEqual({ x: [-2.79, 19.99] });
  });

  test("with 18 decimals are the nearest doubles", async () => {
    const cents = Array.from({ length: 2000 }, (_, at) => 1_000_003 + 7919 * at);
    const { p } = await read(
      parquet(
        "p",
        decimal(18),
        cents.map((count) => BigInt(count) * 10n ** 16n),
      ),
    );
    expect(p).toEqual(cents.map((count) => count / 100));
  });

  test.each([
    ["long decimals", decimal(0), [1n, 2n, 3n, 1n].map((last) => 1234567890123456780n + last)],
    ["long fractions", decimal(20), [1n, 2n, 3n, 1n].map((last) => 10n ** 20n + last)],
    ["bytes", { type: "BYTE_ARRAY" }, [255, 254, 253, 255].map((byte) => Uint8Array.of(byte, 1))],
  ])("%s stay apart as groups", async (_, element, ids) => {
    const space = workspace({ "p.json": { groupBy: "id", steps: [LAG] }, a: parquet("id", element, ids) });
    const lags = (await space.call("fit p.json a")).output.trim().split("\n").slice(1);
    expect(lags.map((line) => line.split(",")[2])).toEqual(["", "", "", "0"]);
  });
});

describe("times", () => {
  test("nanoseconds are cut alike in Parquet, Arrow and memory", async () => {
    const counts = [-1n, 1704067200000000999n, 1704067200123456789n];
    const times = ["1969-12-31T23:59:59.999999Z", "2024-01-01T00:00:00Z", "2024-01-01T00:00:00.123456Z"];
    const t = longs(new arrow.TimestampNanosecond("UTC"), ...counts);
    expect((await read(parquet("t", stamp("NANOS"), counts))).t).toEqual(times);
    expect((await read(toFile({ t }))).t).toEqual(times);
    expect(Frame.from(new Table({ t })).column("t")).toEqual([times[0], new Date(times[1]), times[2]]);
  });

  test("microseconds in memory keep rows apart", () => {
    const t = longs(new arrow.TimestampMicrosecond(), 1704067200000100n, 1704067200000300n);
    const lagged = new Lags({ time: "t", lags: [1] }).fit(
      new Table({ t, x: makeVector(Float64Array.of(1, 2)) }),
    );
    expect([...lagged.column("x__lags__lag_1")]).toEqual([NaN, 1]);
  });

  test("the last microsecond of the year 9999", async () => {
    const { t } = await read(parquet("t", stamp("MICROS", false), [253402300799999999n]));
    expect(t).toEqual(["9999-12-31T23:59:59.999999Z"]);
  });

  test("a date whose midnight is skipped is read as it is from CSV", async () => {
    const days = parquet("t", { type: "INT32", converted_type: "DATE" }, [19973, 19974, 19975]);
    const options = { time: "t", timezone: "America/Santiago" };
    expect((await read(days, options)).t).toEqual([
      "2024-09-07T04:00:00Z",
      "2024-09-08T04:00:00Z",
      "2024-09-09T03:00:00Z",
    ]);
  });

  describe("an Arrow date in memory is that day in any zone", () => {
    // 1 April 2024.
    const table = new Table({
      d: raw(new arrow.DateDay(), Int32Array.of(19814)),
      q: makeVector(Float64Array.of(7)),
    });
    const dayOf = (data) =>
      new CalendarFeatures({ time: "d", timeZone: "America/New_York", parts: ["day"], cyclical: false })
        .fit(data)
        .column("calendar__day")[0];

    test("in a step, and on its way to a worker", () => {
      const sent = structuredClone(pickCells(Frame.from(table).column("d"), Int32Array.of(0), false));
      expect([dayOf(table), dayOf({ d: receiveCells(sent) })]).toEqual([1, 1]);
    });

    test("as the time or the key of a joined table", () => {
      const data = table.select(["d"]);
      const joins = [
        new AsOfJoin({ time: "d", timeZone: "Asia/Tokyo", table }),
        new Lookup({ by: "d", table }),
      ];
      expect(joins.map((join) => join.fit(data).column(join.outputNames[0])[0])).toEqual([7, 7]);
    });
  });
});

test("a dictionary's values are read as those of a plain column", async () => {
  const d = encoded(decimals(new arrow.Decimal(2, 10), 150n, -225n), 0, 1, 0);
  const t = encoded(longs(new arrow.TimestampMillisecond(), 1704101400000n), 0, 0, 0);
  expect(await read(toFile({ d, t }))).toEqual({
    d: [1.5, -2.25, 1.5],
    t: Array(3).fill("2024-01-01T09:30:00Z"),
  });
});

test("an index of pandas that is no row number is kept", async () => {
  expect((await read(parquet("__index_level_0__", { type: "INT64" }, [1001n, 1007n, 2003n]))).index).toEqual([
    1001, 1007, 2003,
  ]);
});

describe("a column that no step writes keeps its type and values", () => {
  const item = (type) => new arrow.Field("item", type, true);
  const entries = new arrow.Struct([
    new arrow.Field("key", new arrow.Utf8()),
    new arrow.Field("value", new arrow.Int32(), true),
  ]);
  const columns = {
    x: vectorFromArray([2n, 1n, null], new arrow.Int64()),
    t: raw(new arrow.DateDay(), Int32Array.of(19753, -3622, 19754)),
    big: vectorFromArray([2n ** 64n - 1n, null, 1n], new arrow.Uint64()),
    small: vectorFromArray([-128, 127, null], new arrow.Int8()),
    single: makeVector(Float32Array.of(0.1, NaN, Infinity)),
    flag: vectorFromArray([true, null, false], new arrow.Bool()),
    money: decimals(new arrow.Decimal(18, 38), 10n ** 37n + 1n, -1n, 0n),
    at: longs(new arrow.TimestampNanosecond("America/New_York"), 1704067200000000001n, -1n, 5n),
    local: longs(new arrow.TimestampMillisecond(), 1n, 2n, 3n),
    clock: longs(new arrow.TimeMicrosecond(), 34200000001n, 0n, 1n),
    span: longs(new arrow.DurationSecond(), 108000n, -1n, 0n),
    words: vectorFromArray(["", " a ", null], new arrow.LargeUtf8()),
    bytes: vectorFromArray([Uint8Array.of(255, 1), null, Uint8Array.of()], new arrow.Binary()),
    list: vectorFromArray([[1n, null], [], null], new arrow.List(item(new arrow.Int64()))),
    record: vectorFromArray(
      [{ item: "a" }, null, { item: null }],
      new arrow.Struct([item(new arrow.Utf8())]),
    ),
    map: vectorFromArray(
      [new Map([["k", 1]]), null, new Map()],
      new arrow.Map_(new arrow.Field("entries", entries)),
    ),
  };
  const show = (table, name, rows) => {
    const vector = table.getChild(name);
    // Arrow's own getter rounds timestamps.
    const at = (row) =>
      arrow.DataType.isTimestamp(vector.type) ? vector.data[0].values[row] : vector.get(row);
    return [String(vector.type), ...rows.map((row) => (at(row) === null ? null : `${at(row)}`))];
  };
  const expectKept = (bytes, given) => {
    const [actual, expected] = [arrow.tableFromIPC(bytes), new Table(given)];
    // The rows come out in the order of their dates.
    for (const name of Object.keys(given))
      expect([name, show(actual, name, [0, 1, 2])]).toEqual([name, show(expected, name, [1, 0, 2])]);
  };
  const definition = { time: "t", steps: [LAG] };

  test("from Arrow to Arrow, with the order of a dictionary", async () => {
    const given = { ...columns, size: encoded(vectorFromArray(["S", "M", "L"], new arrow.Utf8()), 2, 0, 2) };
    const space = workspace({ "p.json": definition, a: toFile(given) });
    await space.call("fit p.json a -o b.arrow");
    expectKept(readFileSync(space.path("b.arrow")), given);
    const [{ dictionary, type }] = arrow
      .tableFromIPC(readFileSync(space.path("b.arrow")))
      .getChild("size").data;
    expect([[...dictionary], type.isOrdered]).toEqual([["S", "M", "L"], true]);
  });

  test("from Arrow through Parquet and back", async () => {
    const space = workspace({
      "p.json": definition,
      "q.json": { ...definition, steps: [{ type: "StandardScaler", options: { columns: ["x"] } }] },
      a: toFile(columns),
    });
    await space.call("fit p.json a -o b.parquet");
    await space.call("fit q.json b.parquet -o c.arrow");
    expectKept(readFileSync(space.path("c.arrow")), columns);
  });

  test("from pyarrow's Parquet to Parquet", async () => {
    const steps = [{ type: "Lags", options: { columns: ["fee"], lags: [1] } }];
    const space = workspace({
      "p.json": { steps },
      a: readFileSync(new URL("samples/snappy.parquet", import.meta.url)),
    });
    await space.call("fit p.json a -o b.parquet");
    const [before, after] = ["a", "b.parquet"].map(
      (name) => new Uint8Array(readFileSync(space.path(name))).buffer,
    );
    const typesOf = (file) =>
      parquetMetadata(file)
        .schema.slice(1, 10)
        .map(({ name, type, logical_type: logical }) => [
          name,
          type,
          logical?.type === "STRING" ? undefined : logical,
        ]);
    expect(typesOf(after)).toEqual(typesOf(before));
    expect(await parquetReadObjects({ file: after })).toMatchObject(
      await parquetReadObjects({ file: before }),
    );
  });
});

describe("what cannot be read is refused by name", () => {
  /** A stream's first message, with a FlatBuffers table for the schema whose only field says big-endian. */
  const BIG_ENDIAN =
    "ffffffff30000000 10000000 0a000c0006000500080000 00 0c000000 00010400 0c000000 0600080006000000 08000000 00000100 00000000";

  test("big-endian Arrow, and Feather of version 1", async () => {
    await expect(read(Buffer.from(BIG_ENDIAN.replaceAll(" ", ""), "hex"))).rejects.toThrow(/big-endian/);
    await expect(read("FEA1\0\0\0\0FEA1", {}, "a.feather")).rejects.toThrow(/Feather file of version 1/);
  });

  test.each([
    [22, "RunEndEncoded"],
    [25, "ListView"],
  ])("Arrow's type %i, %s", async (id, name) => {
    // The schemas of two types without parameters differ in the one byte that names the type.
    const [bytes, other] = [new arrow.Utf8(), new arrow.Binary()].map((type) =>
      toFile({ x: vectorFromArray([null], type) }, "stream"),
    );
    bytes[bytes.findIndex((byte, at) => byte !== other[at])] = id;
    await expect(read(bytes)).rejects.toThrow(`type ${name}`);
  });
});

test.each(["index", "values"])("a danfo.js frame may have a column named %s", (name) => {
  const frame = Frame.from(new danfo.DataFrame({ [name]: [5, 6], x: [1, 2] }, { index: ["a", "b"] }));
  expect([plain(frame), frame.index]).toEqual([{ [name]: [5, 6], x: [1, 2] }, ["a", "b"]]);
  expect(plain(Frame.from(toDanfo(frame)))).toEqual(plain(frame));
});
