import { expect } from "vitest";
import { seeded } from "../support/helpers.js";

export const WEEK = [10, 12, 11, 14, 20, 30, 6];
export const ROLES = { time: "date", groupBy: "shop", target: "sold" };

/** Day 0 is Monday, 1 January 2024. */
export const day = (count) => new Date(Date.UTC(2024, 0, 1 + count)).toISOString().slice(0, 10);

/** For each shop a weekly pattern times its size, with so much relative noise. */
export function shops({ days = 140, sizes = [1, 50], noise = 0.2, seed = 1 } = {}) {
  const random = seeded(seed);
  return sizes.flatMap((size, shop) =>
    Array.from({ length: days }, (_, at) => ({
      date: day(at),
      shop: `s${shop}`,
      sold: size * WEEK[at % 7] * (1 + noise * (2 * random() - 1)),
    })),
  );
}

/** A model that has nothing to learn. */
export const rule = (predictRow) => ({ fit() {}, predict: (rows) => rows.map(predictRow) });

export async function rejection(promise, code) {
  const error = await promise.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error?.code, error?.message).toBe(code);
  return error.message;
}
