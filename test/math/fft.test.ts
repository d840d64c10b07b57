import { expect, test } from "vitest";
import { RealFft } from "../../src/math/fft.js";

const wave = (length) => Float64Array.from({ length }, (_, j) => Math.sin(j * j + 1) + 0.25);

function byDefinition(values, k) {
  const angle = (j) => (-2 * Math.PI * ((j * k) % values.length)) / values.length;
  return [Math.cos, Math.sin].map((part) => values.reduce((sum, x, j) => sum + x * part(angle(j)), 0));
}

test("every length gives the sums of the definition, primes and their multiples included", () => {
  for (const length of [...Array.from({ length: 70 }, (_, n) => n + 1), 122, 134, 256, 343, 997, 1000]) {
    const values = wave(length);
    const { real, imaginary } = new RealFft(length).transform(values);
    const errors = Array.from(real, (_, k) => {
      const [re, im] = byDefinition(values, k);
      return Math.hypot(real[k] - re, imaginary[k] - im);
    });
    expect(errors).toHaveLength(Math.floor(length / 2) + 1);
    expect(Math.max(...errors), `length ${length}`).toBeLessThan(1e-11);
  }
});

test.each([12, 15, 67])(
  "a plan of length %i keeps nothing from call to call, and reads from an offset",
  (length) => {
    const values = wave(length + 3);
    const used = new RealFft(length).transform(new Float64Array(length).fill(NaN)).transform(values, 3);
    const fresh = new RealFft(length).transform(values.slice(3));
    expect([used.real, used.imaginary]).toEqual([fresh.real, fresh.imaginary]);
  },
);
