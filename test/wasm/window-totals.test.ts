import { Rolling } from "nopeek";
import { expect, test } from "vitest";

test("a window too long for WebAssembly's shared memory gives the totals of a ramp", () => {
  const window = 1_100_000;
  const last = 2 * window + 4;
  const ramp = Float64Array.from({ length: last + 1 }, (_, row) => row);
  const rolling = new Rolling({ name: "r", window, functions: ["mean", "var", "min", "max"] });
  const [row] = rolling.fit(ramp).slice(-1).toRows();

  expect(row.value__r__mean).toBe(last - (window - 1) / 2);
  expect([row.value__r__min, row.value__r__max]).toEqual([last - window + 1, last]);
  // The sample variance of n consecutive whole numbers is n (n + 1) / 12.
  expect(row.value__r__var / ((window * (window + 1)) / 12)).toBeCloseTo(1, 9);
});
