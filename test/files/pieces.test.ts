// Text is read and written in pieces, in memory that is used again. None of that may show.
import fc from "fast-check";
import { readBatches, readTable, writeTable } from "nopeek/node";
import { expect, test } from "vitest";
import { Batch } from "../../node/table/batch.js";
import { rebatch } from "../../node/table/order.js";
import { Splitter } from "../../node/text/split.js";
import { workspace } from "../command/workspace.js";
import { expectSame } from "../support/helpers.js";
import { plain, quiet } from "./reading.js";

const madeOf = (parts, maxLength) => fc.string({ unit: fc.constantFrom(...parts), maxLength, size: "max" });
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;

test("records come back with their cells and lines, whatever the delimiter and wherever the text is cut", () => {
  const cell = fc.record({
    text: madeOf([...'ab1.,;\t"\\\n é§¦😀', "\r\n", "a long run of letters"], 5),
    isQuoted: fc.boolean(),
  });
  const rows = fc.array(fc.array(cell, { minLength: 2, maxLength: 5 }), { minLength: 1 });
  const delimiters = fc.constantFrom(",", ";", "\t", " ", "§", "│");
  const lineEnds = fc.constantFrom("\n", "\r\n", "\r", "\r\r\n");
  const property = fc.property(rows, delimiters, lineEnds, fc.nat(), (rows, delimiter, lineEnd, cut) => {
    const spell = ({ text, isQuoted }) =>
      isQuoted || /["\n]/.test(text) || text.includes(delimiter) ? quoted(text) : text;
    const lines = rows.map((row) => row.map(spell).join(delimiter));
    const letters = [...lines.join(lineEnd)];
    const bytes = Buffer.from(letters.join(""));
    const head = Buffer.from(letters.slice(0, cut % letters.length).join(""));

    const splitter = new Splitter("test", delimiter);
    const contentOf = (records) =>
      Array.from({ length: records.count }, (_, record) => [records.lineOf(record), records.textsOf(record)]);
    const first = splitter.split({ bytes: head, firstLine: 1, isLast: false });
    const found = contentOf(first);
    const rest = { bytes: bytes.subarray(first.found.restStart), firstLine: first.lineOf(first.count) };
    found.push(...contentOf(splitter.split({ ...rest, isLast: true })));

    const lineOf = (row) => 1 + lines.slice(0, row).flatMap((line) => line.split("\n")).length;
    expect(found).toEqual(rows.map((row, at) => [lineOf(at), row.map(({ text }) => text.trim())]));
  });
  fc.assert(property, { seed: 7, numRuns: 1000 });
});

/** Several pieces of rows, with labels that repeat, differ only in their last letter, or are beyond ASCII. */
function longTable(mark, length = 30_000) {
  const rows = Array.from({ length }, (_, row) => row);
  return {
    label: rows.map((row) => `${mark} a label of some length ${row % 5000}`),
    note: rows.map((row) => [null, "Zürich", 'a "b"', "x,\ny"][row % 4]),
    id: rows.map((row) => `00${row >> 1}`),
    x: rows.map((row) => row / 7),
  };
}

test.each(["csv", "csv.gz", "jsonl"])(
  "long %s files that are worked on in turns do not mix",
  async (ending) => {
    const space = workspace({});
    const tables = [longTable("p"), longTable("q")];
    const paths = tables.map((_, at) => space.path(`${at}.${ending}`));
    await Promise.all(paths.map((path, at) => writeTable(path, tables[at])));
    await Promise.all(paths.map((path) => writeTable(`${path}.csv`, readBatches(path, { batchSize: 7000 }))));
    const frames = await Promise.all(paths.map((path) => readTable(`${path}.csv`)));
    expectSame(frames.map(plain), tables);
  },
);

test("a cell's limit counts characters, not bytes", async () => {
  const longest = "é".repeat(1_000_000);
  const space = workspace({ fits: `x,y\n1,${longest}\n`, over: `x,y\n1,${longest.slice(1)}😀\n` });
  expect((await readTable(space.path("fits"), quiet)).column("y")[0] === longest).toBe(true);
  await expect(readTable(space.path("over"), quiet)).rejects.toThrow(/line 2: a cell has more than/);
});

test("long cells, once or repeated, are written whole", async () => {
  const space = workspace({});
  const [one, other] = ["a", "b"].map((letter) => letter.repeat(700_000));
  const text = [one, one, one, "c", other, one, other];
  await writeTable(space.path("out.csv"), { text, row: [...text.keys()] });
  const expected = `text,row\n${text.map((cell, row) => `${cell},${row}\n`).join("")}`;
  expect(space.read("out.csv") === expected).toBe(true);
});

test("every repeat of a formula is counted, and the notice shows the first by row", async () => {
  const space = workspace({});
  const notices = [];
  const table = { a: ["x", "=2", "=2"], b: ["=1", "=1", "y"], c: [0, -0, "z"] };
  await writeTable(space.path("out.csv"), table, { onNotice: (notice) => notices.push(notice) });
  expect(space.read("out.csv")).toBe("a,b,c\nx,'=1,0\n'=2,'=1,-0\n'=2,y,z\n");
  expect(notices).toEqual([expect.stringMatching(/Escaped 4 cells .* such as "=1"/)]);
});

test("a file reads the same from what its first pass kept as from the disk", async () => {
  const space = workspace({});
  const kinds = [
    ["1", "-2.5", "1e3", "0.1234567890123456789012"],
    ["1,5", "1,234", "7", "1.234"],
    ["1.234", "1,234", "2.5", "$3", "NA"],
    ["2024-01-31", "2024-02-01 09:30", "NA"],
    ["31/01/2024", "01/02/2024"],
    ["A", 'a "b"', "x\ny", "true", "7203"],
  ];
  const column = fc
    .constantFrom(...kinds)
    .chain((kind) => fc.array(fc.constantFrom("", ...kind), { minLength: 4, maxLength: 4 }));
  const outcomeOf = async (columns, lastCell) => {
    const rows = [0, 1, 2, 3].map((row) => [...columns.map((cells) => quoted(cells[row])), lastCell]);
    space.write("data", `a,b,last\n${rows.join("\n")}`);
    return readTable(space.path("data"), quiet).then((frame) => plain(frame.select("a", "b")), String);
  };
  const property = fc.asyncProperty(fc.tuple(column, column), async (columns) => {
    // How a number is spelled is not kept, so a column of ids sends the reader back to the disk.
    expect(await outcomeOf(columns, "word")).toEqual(await outcomeOf(columns, "007"));
  });
  await fc.assert(property, { seed: 7, numRuns: 200 });
});

test("a batch takes all the rows of its last time, however they fall into pieces", async () => {
  const pieces = fc.array(fc.array(fc.boolean(), { maxLength: 5 }), { minLength: 1 });
  const property = fc.asyncProperty(pieces, fc.integer({ min: 1, max: 6 }), async (pieces, size) => {
    let time = 0;
    const parts = pieces.map((steps) => Float64Array.from(steps, (isLater) => (isLater ? ++time : time)));
    const expected = [[]];
    for (const time of parts.flatMap((part) => [...part])) {
      if (expected.at(-1).length >= size && expected.at(-1).at(-1) !== time) expected.push([]);
      expected.at(-1).push(time);
    }
    const batches = parts.map((part) => new Batch(new Map([["t", part]]), part));
    const found = [];
    for await (const batch of rebatch(batches, () => size, "t")) found.push([...batch.column("t")]);
    expect(found).toEqual(expected);
  });
  await fc.assert(property, { seed: 7, numRuns: 300 });
});

/** About 10 MB of CSV: enough for writes and syncs to run behind the caller. */
const largeTable = () => ({ text: Array.from({ length: 10_000 }, (_, row) => `r${row}`.padEnd(1000, "x")) });

test("a large file is written whole and in order", async () => {
  const space = workspace({});
  const table = largeTable();
  await writeTable(space.path("out.csv"), table);
  expect(space.read("out.csv") === `text\n${table.text.join("\n")}\n`).toBe(true);
});

test("a source that fails while a write is under way leaves the old file and no other", async () => {
  const space = workspace({ "out.csv": "old" });
  async function* failing() {
    yield largeTable();
    throw new Error("no more");
  }
  await expect(writeTable(space.path("out.csv"), failing())).rejects.toThrow("no more");
  expect([space.list(), space.read("out.csv")]).toEqual([["out.csv"], "old"]);
});
