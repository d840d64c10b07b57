import { Lags, loadFeature } from "nopeek";
import { expect, test } from "vitest";
import { STATE_FORMAT } from "../../src/engine/feature.js";
import { MIGRATIONS, migrate } from "../../src/state/migrations.js";

const migrations = new Map([
  [1, (saved) => ({ ...saved, state: { total: saved.state.sum } })],
  [2, (saved) => ({ ...saved, state: { totals: [saved.state.total] } })],
]);

test("every earlier format has a migration", () => {
  expect([...MIGRATIONS.keys()]).toEqual(Array.from({ length: STATE_FORMAT - 1 }, (_, at) => at + 1));
});

test.each([
  { format: 1, state: { sum: 5 } },
  { format: 2, state: { total: 5 } },
  { format: 3, state: { totals: [5] } },
])("a file of format $format goes through the later migrations, in order", (saved) => {
  expect(migrate(Object.freeze(saved), migrations)).toEqual({ format: 3, state: { totals: [5] } });
});

test.each([0, -1, 0.5])("format %d never existed, and is refused", (format) => {
  expect(() => loadFeature({ ...new Lags().toJSON(), format })).toThrow(/damaged \(file\.format/);
});
