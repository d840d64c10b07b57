import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { tableFromIPC } from "apache-arrow";
import { readBatches, readTable, writeTable } from "nopeek/node";
import { describe, expect, test } from "vitest";
import { workspace } from "../command/workspace.js";
import { plain, quiet, read } from "./reading.js";

const sample = (name) => new URL(`samples/${name}`, import.meta.url);
const vega = (name) => new URL(`../../node_modules/vega-datasets/data/${name}`, import.meta.url);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

describe("files that other software wrote", () => {
  // The values that samples/make.py gives to pyarrow.
  const table = {
    day: ["2024-01-30", "2024-01-31", null],
    at: ["2024-01-30T09:30:00.000250Z", null, "1969-12-31T23:59:59Z"],
    local: ["2024-01-30T09:30:00Z", "2024-07-01T09:30:00Z", null],
    symbol: ["NA", "007", null],
    code: ["12", "13", "14"],
    id: ["9007199254740993", "1", null],
    close: [0.1, NaN, -2.5],
    fee: [0.3, -1.25, NaN],
    open: [true, false, null],
  };
  const parquet = ["none", "snappy", "gzip", "brotli", "zstd", "lz4"].map((codec) => `${codec}.parquet`);

  test.each([...parquet, "uncompressed.arrow", "lz4.arrow", "zstd.arrow", "stream.arrows"])(
    "%s",
    async (name) => {
      expect(plain(await readTable(sample(name)))).toEqual(table);
    },
  );

  test.each(["zstd.parquet", "lz4.arrow"])("a zone applies to the local times of %s alone", async (name) => {
    const { at, local } = plain(await readTable(sample(name), { timezone: "Europe/Paris" }));
    expect([at, local]).toEqual([table.at, ["2024-01-30T08:30:00Z", "2024-07-01T07:30:00Z", null]]);
  });

  test("a workbook's table is found past a sheet of notes, a title and a margin", async () => {
    expect(plain(await readTable(sample("prices.xlsx"), quiet))).toEqual({
      time: ["2024-01-30T09:30:00Z", "2024-01-31T16:05:07Z", "2024-02-01T00:00:00Z"],
      symbol: ["007", "NA", "7203"],
      close: [1234.5, NaN, 12.5],
    });
    await expect(readTable(sample("prices.xlsx"), { sheet: "Costs" })).rejects.toThrow(/Notes, Prices/);
  });

  test("vega's flights have the sums that pyarrow finds", async () => {
    const flights = await readTable(vega("flights-200k.arrow"));
    expect([flights.length, sum(flights.numbers("delay"))]).toEqual([200_000, 1_500_159]);
    const batches = readBatches(vega("flights-3m.parquet"), { batchSize: 1000 });
    const { value: batch } = await batches.next();
    await batches.return();
    expect(batch.toRows()[0]).toEqual({
      date: "2001-01-01T00:01:00Z",
      delay: 33,
      distance: 2176,
      origin: "LAS",
      destination: "PHL",
    });
    expect(sum(batch.numbers("delay"))).toBe(7300);
  });

  test.each(["snappy.parquet", "lz4.arrow", "prices.xlsx"])(
    "%s is known by its content, and refused when cut short",
    async (name) => {
      const bytes = readFileSync(sample(name));
      expect(await read(bytes, {}, "download")).toHaveProperty("close");
      await expect(read(bytes.subarray(0, -30), {}, name)).rejects.toThrow(/cut short/);
    },
  );
});

describe("JSON", () => {
  test.each([
    ["rows.json", '[{ "id": "007", "x": 1.5 }, { "id": "NA" }]'],
    ["columns.json", '{ "id": ["007", "NA"], "x": [1.5, NaN] }'],
    ["wrapped.json", '{ "status": "ok", "data": [{ "id": "007", "x": 1.5 }, { "id": "NA", "x": "N/A" }] }'],
    ["arrays.json", '[["id", "x"], ["007", 1.5], ["NA", null]]'],
    ["pandas.json", '{ "id": { "0": "007", "1": "NA" }, "x": { "0": 1.5, "1": null } }'],
    ["split.json", '{ "columns": ["id", "x"], "index": [0, 1], "data": [["007", 1.5], ["NA", null]] }'],
    ["lines.jsonl", '{ "id": "007", "x": 1.5 }\r\n\r\n{ "id": "NA" }'],
    ["lines.json", '{ "id": "007", "x": 1.5 }\n{ "id": "NA" }\n'],
    ["lines.ndjson.gz", gzipSync('{ "id": "007", "x": 1.5 }\n{ "id": "NA" }\n')],
  ])("%s", async (name, content) => {
    expect(await read(content, {}, name)).toEqual({ id: ["007", "NA"], x: [1.5, NaN] });
  });

  test("whole numbers beyond 2^53 keep their digits, and text stays text", async () => {
    const table = await read(
      '[{ "id": 9007199254740993, "t": "NaN 9007199254740993", "n": "12" }]',
      {},
      "a.json",
    );
    expect(table).toEqual({ id: ["9007199254740993"], t: ["NaN 9007199254740993"], n: ["12"] });
  });

  test("a key that first appears late is a column of every batch, and a fault has its line", async () => {
    const lines = `${'{"x":1}\n'.repeat(40_000)}{"late":2}\n`;
    expect((await read(lines, {}, "a.jsonl")).late.slice(-2)).toEqual([NaN, 2]);
    await expect(read(`${lines}{"x":`, {}, "a.jsonl")).rejects.toThrow(/line 40002: it is not valid JSON/);
  });
});

describe("readBatches", () => {
  const lengths = async (content, options) => {
    const found = [];
    for await (const { length } of readBatches(workspace({ "a.csv": content }).path("a.csv"), options))
      found.push(length);
    return found;
  };

  test("gives batches of the asked size, but keeps the rows of one time together", async () => {
    const content = "t,x\n1,0\n2,0\n2,0\n2,0\n3,0\n";
    expect(await lengths(content, { batchSize: 2 })).toEqual([2, 2, 1]);
    expect(await lengths(content, { batchSize: 2, time: "t" })).toEqual([4, 1]);
  });

  test("gives one empty batch for a header alone, and refuses a misspelt option", async () => {
    expect(await lengths("t,x\n", {})).toEqual([0]);
    await expect(lengths("t,x\n", { batchsize: 2 })).rejects.toThrow(/"batchSize"/);
  });
});

describe("writeTable", () => {
  const data = {
    time: [new Date("2024-01-31T09:30:00.250Z"), null, null],
    text: ['é, "q"\n;', "007", null],
    x: [0.1 + 0.2, -0, NaN],
    large: [1e20, 2 ** 53, NaN],
  };
  const written = async (name, table, options = {}) => {
    const space = workspace({});
    await writeTable(space.path(name), table, options);
    return space.path(name);
  };

  test.each(["a.csv", "a.csv.gz", "a.jsonl", "a.parquet", "a.arrow"])(
    "%s reads back exactly",
    async (name) => {
      expect(plain(await readTable(await written(name, data)))).toEqual({
        ...data,
        time: ["2024-01-31T09:30:00.250Z", null, null],
      });
    },
  );

  test.each(["csv", "jsonl", "parquet", "arrow"])("batches make one %s file", async (format) => {
    async function* batches() {
      yield* [
        { x: [], id: [] },
        { x: [1], id: [2] },
        { id: [4], x: [3] },
      ];
    }
    expect(plain(await readTable(await written("a", batches(), { format })))).toEqual({
      x: [1, 3],
      id: [2, 4],
    });
  });

  test("Arrow has typed columns with nulls, and gzipped CSV is plain gzip", async () => {
    const table = tableFromIPC(readFileSync(await written("a.feather", data)));
    expect(table.schema.fields.map(({ type }) => String(type))).toEqual([
      "Timestamp<MICROSECOND, UTC>",
      "Utf8",
      "Float64",
      "Float64",
    ]);
    expect(table.getChild("x").nullCount).toBe(1);
    expect(String(gunzipSync(readFileSync(await written("a.csv.gz", { x: [1.5] }))))).toBe("x\n1.5\n");
  });

  test("text that a spreadsheet would run is escaped, with a notice, unless it is to stay raw", async () => {
    const table = { "=h": ["=1+1", "@a", "-2+3", "+cmd", "\tx", "-5", "-", "a=b"] };
    const notices = [];
    const path = await written("a.csv", table, { onNotice: (notice) => notices.push(notice) });
    expect(readFileSync(path, "utf8")).toBe(`'=h\n'=1+1\n'@a\n'-2+3\n'+cmd\n"'\tx"\n-5\n-\na=b\n`);
    expect(notices).toEqual([expect.stringMatching(/6 cells.*--raw-text/)]);
    expect(readFileSync(await written("a.csv", table, { rawText: true }), "utf8")).toMatch(/^=h\n=1\+1\n/);
  });

  test("a fault half-way leaves the old file, and nothing beside it", async () => {
    const space = workspace({ "a.parquet": "old" });
    async function* batches() {
      yield* [{ x: [1] }, { x: ["text"] }];
    }
    await expect(writeTable(space.path("a.parquet"), batches())).rejects.toThrow(/first batch held numbers/);
    await expect(writeTable(space.path("a.xlsx"), data)).rejects.toThrow(/does not write xlsx/);
    expect([space.list(), space.read("a.parquet")]).toEqual([["a.parquet"], "old"]);
  });
});
