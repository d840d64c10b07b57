// A column's spellings lie in many parts. Plain arrays of text are the reference.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Numerals } from "../../node/cells/numerals.js";
import { Spelled } from "../../node/cells/spelled.js";
import { CsvEncoder } from "../../node/formats/write-text.js";

const WORD = "NA";

function spell(cells) {
  const numerals = cells.map((cell) => (cell === WORD ? "" : cell));
  const offsets = new Int32Array(cells.length + 1);
  for (const [row, { length }] of numerals.entries()) offsets[row + 1] = offsets[row] + length;
  const texts = cells.includes(WORD) ? cells.map((cell) => (cell === WORD ? cell : undefined)) : undefined;
  return new Spelled([new Numerals(Buffer.from(numerals.join("")), offsets)], texts);
}

function written(spelled) {
  const { length } = spelled;
  const rows = Float64Array.from({ length }, (_, row) => row);
  const columns = ["row", "x"].map((name) => ({ name, kind: "number" }));
  let text = "";
  for (const chunk of new CsvEncoder(columns, false, () => {}).encode([rows, rows], length, [
    undefined,
    spelled,
  ]))
    text += Buffer.from(chunk);
  return text.split("\n").slice(1, -1);
}

const lines = (cells) => cells.map((cell, row) => `${row},${cell}`);

test.each([[[]], [[WORD]]])("joined, sliced and reordered, each cell keeps its text (with %j)", (words) => {
  const cell = fc.constantFrom("", "7", "1.10", "12E3", "+0.123456789012345678900", ...words);
  const pieces = fc.array(fc.array(cell, { maxLength: 4 }), { minLength: 1, maxLength: 5 });
  const property = fc.property(pieces, fc.nat(), fc.nat(), (parts, first, second) => {
    const cells = parts.flat();
    const [start, end] = [first, second].map((at) => at % (cells.length + 1)).sort((a, b) => a - b);
    const whole = Spelled.concat(parts.map(spell));
    const part = whole.slice(start, end);
    const backwards = Int32Array.from({ length: end - start }, (_, row) => row).reverse();
    expect(written(whole)).toEqual(lines(cells));
    expect(written(part)).toEqual(lines(cells.slice(start, end)));
    expect(written(part.take(backwards))).toEqual(lines(cells.slice(start, end).reverse()));
  });
  fc.assert(property, { seed: 7, numRuns: 200 });
});
