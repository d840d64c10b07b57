import { fileURLToPath } from "node:url";
import { NopeekError, Pipeline, Rolling, StandardScaler, ta } from "nopeek";
import { expect } from "vitest";
import { columnsOf, expectSame, randomWalk, seeded } from "../support/helpers.js";

export const OWN_CODE = fileURLToPath(new URL("own-code.mjs", import.meta.url));

/** Rows of symbols that come in no order, with gaps, a column of text and one that nothing reads. */
export function panel(length, symbols, firstDay = 0) {
  const random = seeded(firstDay + 1);
  return randomWalk(length, firstDay + 2).map((close, row) => ({
    day: new Date((firstDay + row) * 86_400_000),
    symbol: `S${Math.floor(random() * symbols)}`,
    close: random() < 0.02 ? null : close,
    note: row === length - 1 ? "last" : null,
  }));
}

export function indicators(options = {}) {
  const steps = [
    new Rolling({ columns: "close", window: 5, functions: ["mean", "median"] }),
    new ta.RelativeStrengthIndex({ period: 4 }),
  ];
  return new Pipeline({ time: "day", groupBy: "symbol", steps, ...options });
}

export function scaledIndicators() {
  return indicators({
    steps: [new StandardScaler({ columns: "close", learnPerGroup: true }), indicators({ select: "*rsi*" })],
  });
}

/** It tells 0 from -0, and a Float64Array from an array. */
export function expectSameFrame(actual, expected) {
  expect(actual.names).toEqual(expected.names);
  expect(actual.index).toEqual(expected.index);
  expectSame(columnsOf(actual), columnsOf(expected));
  const kinds = (frame) => frame.names.map((name) => frame.column(name).constructor.name);
  expect(kinds(actual)).toEqual(kinds(expected));
}

export function expectSameState(actual, expected) {
  expect(JSON.stringify(actual)).toBe(JSON.stringify(expected));
}

/** The error that a promise rejects with, which must be one of ours with this code. */
export async function rejection(promise, code) {
  const error = await promise.then(
    () => undefined,
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(NopeekError);
  expect(error.code, error.message).toBe(code);
  return error;
}
