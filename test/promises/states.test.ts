// The promise that saved state loads in every later release. These outputs are an earlier build's own: they show
// that nothing has changed, and the other tests show that it is right.
import { readFileSync } from "node:fs";
import { listFeatures } from "nopeek";
import { expect, test } from "vitest";
import { carryOn, parseRecords, STATES_FILE } from "./states.js";

/** Of a column's largest value. It leaves room for another engine's `Math.exp`, and for nothing else. */
const TOLERANCE = 1e-11;

const records = parseRecords(readFileSync(STATES_FILE, "utf8"));

/** The cells, with each that is near enough to the recorded one replaced by it. */
function snapped(cells, recorded = []) {
  const scale = Math.max(0, ...recorded.filter(Number.isFinite).map(Math.abs));
  const isNear = (a, b) => Number.isFinite(a) && Number.isFinite(b) && Math.abs(a - b) <= TOLERANCE * scale;
  return cells.map((cell, row) => (isNear(cell, recorded[row]) ? recorded[row] : cell));
}

test("every type has a saved state", () => {
  const recorded = new Set(records.map(({ example }) => example.type));
  const types = ["Pipeline", ...listFeatures().map(({ type }) => type)];
  const lacking = types.filter((type) => !recorded.has(type));
  expect(lacking, 'Record them with "npm run promises"').toEqual([]);
});

test.each(records.map((record, at) => [record.example.type, at + 1, record]))(
  "%s carries on from the state in line %d as it did",
  (_type, _line, record) => {
    const outputs = Object.entries(carryOn(record)).map(([name, cells]) => [
      name,
      snapped(cells, record.outputs[name]),
    ]);
    expect(outputs, "Users hold such state: add a migration (docs/state-format.md)").toEqual(
      Object.entries(record.outputs),
    );
  },
);
