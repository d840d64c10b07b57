import fc from "fast-check";
import { expect, test } from "vitest";
import { ascendingOrder } from "../../src/math/order.js";

test("ascendingOrder is a stable sort of any doubles, with -0 equal to 0", () => {
  const value = fc.oneof(
    fc.double({ noNaN: true }),
    fc.constantFrom(0, -0, 1, -1),
    fc.integer({ min: -99, max: 99 }).map((step) => 1e9 + step * 1e-6),
  );
  const sortsAlike = fc.property(fc.array(value, { maxLength: 200, size: "max" }), (values) => {
    const expected = [...values.keys()].sort((a, b) => (values[a] > values[b]) - (values[a] < values[b]));
    expect([...ascendingOrder(Float64Array.from(values))]).toEqual(expected);
  });
  fc.assert(sortsAlike, { seed: 1 });
});
