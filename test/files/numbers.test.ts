// Delimited text has its numbers read and written in WebAssembly. The language's own conversions are the reference.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readNumber, Shape, shapeOf } from "../../node/cells/number.js";
import { DataRows } from "../../node/formats/data-rows.js";
import { CsvEncoder } from "../../node/formats/write-text.js";
import { Splitter } from "../../node/text/split.js";

const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 7, numRuns, unbiased: true });
const madeOf = (parts, maxLength) => fc.string({ unit: fc.constantFrom(...parts), maxLength, size: "max" });
const fromBits = (bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0];
const bitsOf = (value) => new BigUint64Array(Float64Array.of(value).buffer)[0];
const withNeighbours = (value) => [-1n, 0n, 1n].map((step) => fromBits(bitsOf(value) + step));
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);

const DOUBLES = {
  "any bits": sample(fc.bigInt(0n, 2n ** 64n - 1n).map(fromBits), 20_000).filter(Number.isFinite),
  "short decimals": sample(fc.tuple(fc.integer(), fc.nat(16)), 10_000).map(([digits, places]) =>
    Number(`${digits}e-${places}`),
  ),
  "quotients of everyday size": sample(fc.tuple(fc.integer(), fc.integer({ min: 1 })), 10_000).map(
    ([above, below]) => above / below,
  ),
  "single precision, whose digits often end in a tie": sample(fc.nat(1e7), 10_000).map((cents) =>
    Math.fround(cents / 100),
  ),
  "powers of two and their neighbours": range(-1074, 1023).flatMap((power) => withNeighbours(2 ** power)),
  "powers of ten and their neighbours": range(-323, 308).flatMap((power) =>
    withNeighbours(Number(`1e${power}`)),
  ),
  "the least and the greatest": [...range(1, 100).map((count) => count * Number.MIN_VALUE), Number.MAX_VALUE],
};

function written(values) {
  const encoder = new CsvEncoder([{ name: "x", kind: "number" }], false, () => {});
  let text = "";
  for (const chunk of encoder.encode([Float64Array.from(values)], values.length)) text += Buffer.from(chunk);
  return text.split("\n").slice(1, -1);
}

/** Each text is followed by a delimiter that could pass for more of a number. */
function cellsOf(texts) {
  const bytes = Buffer.from(texts.map((text) => `"${text}"8\n`).join(""));
  const records = new Splitter("test", "8").split({ bytes, firstLine: 1, isLast: true });
  const grid = { delimiter: "8", skippedBytes: 0, firstDataLine: 1, keys: ["x"], width: 2 };
  return new DataRows("test", grid, undefined).toBatch(records).columns.get("x");
}

function read(texts) {
  const cells = cellsOf(texts);
  return texts.map((_, row) => cells.numberAt(row));
}

describe.each(Object.entries(DOUBLES))("%s", (_, values) => {
  test("are written as the language writes them, with an exponent from 2^53 on", () => {
    const expected = values.map((value) =>
      Math.abs(value) < 2 ** 53 ? String(value) : value.toExponential(),
    );
    expect(written(values)).toEqual(expected);
  });

  test("are read as the language reads them, with few digits or many", () => {
    const texts = values.flatMap((value, at) => [String(value), value.toPrecision(1 + (at % 24))]);
    expect(read(texts)).toEqual(texts.map(Number));
  });
});

test("zeros keep their sign, infinities are spelled out, and NaN is an empty cell", () => {
  expect(written([0, -0, Infinity, -Infinity, NaN])).toEqual(["0", "-0", "Infinity", "-Infinity", '""']);
});

test("a decimal halfway between two doubles goes to the even one, and one beside it to the nearer", () => {
  const halves = range(0, 10).flatMap((shift) =>
    range(0, 20).map((step) => (2n ** 53n + BigInt(2 * step + 1)) << BigInt(shift)),
  );
  const texts = halves.flatMap((half) => [`${half - 1n}`, `${half}`, `${half + 1n}`, `${5n * half}e-1`]);
  expect(read(texts)).toEqual(texts.map(Number));
});

test("a cell is a plain number exactly when the language reads it as one, and has one shape in every format", () => {
  const texts = [
    ...sample(madeOf([..."00112345679..-+eE"], 8), 20_000),
    ...sample(madeOf([..."0000000123456799.", "00000"], 22), 5000),
    ...["9007199254740991", "9007199254740992", "-0009007199254740991", "18446744073709551617"],
    ...["-0", "0e999", "1e999", "1e-999", "1e99999999999", `0.${"0".repeat(100_000)}1e100005`],
  ];
  const cells = cellsOf(texts);
  expect(texts.map((_, row) => cells.shapeAt(row))).toEqual(texts.map((text) => shapeOf(text)));
  const numbers = texts.filter((text) => text !== "" && !Number.isNaN(Number(text)));
  expect(texts.filter((text) => shapeOf(text) >= Shape.stored)).toEqual(numbers);
  expect(read(numbers)).toEqual(numbers.map(Number));
});

test("a number with a comma that is known at one look is what a closer look makes of it", () => {
  const texts = sample(madeOf([..."0012345679,,-+e."], 9), 20_000);
  const cells = cellsOf(texts);
  const counts = { [Shape.commaed]: 0, [Shape.doubtfulCommaed]: 0 };
  for (const [row, text] of texts.entries()) {
    const shape = cells.shapeAt(row);
    if (!(shape in counts)) continue;
    counts[shape]++;
    expect(cells.numberAt(row)).toBe(readNumber(text, ","));
    expect(Number.isNaN(readNumber(text, "."))).toBe(shape === Shape.commaed);
  }
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(20);
});
