import { isDeepStrictEqual } from "node:util";
import { loadFeature, NopeekError } from "nopeek";
import { expect } from "vitest";

/** The values of a frame's only column. */
export function only(frame) {
  expect(frame.names).toHaveLength(1);
  return [...frame.column(frame.names[0])];
}

/** A frame's columns as plain arrays. */
export function columnsOf(frame) {
  return Object.fromEntries(frame.names.map((name) => [name, [...frame.column(name)]]));
}

export function reload(feature, options) {
  return loadFeature(JSON.parse(JSON.stringify(feature)), options);
}

/** `toStrictEqual` for much plain data, on which that is slow. It runs only to show a difference. */
export function expectSame(actual, expected) {
  const isSame = isDeepStrictEqual(actual, expected);
  if (!isSame) expect(actual).toStrictEqual(expected);
  expect(isSame).toBe(true);
}

/** Each value must lie within `absolute + relative * |expected|`. NaN matches only NaN. */
export function expectClose(actual, expected, { relative = 1e-12, absolute = 0 } = {}) {
  const isClose = (value, wanted) => Math.abs(value - wanted) <= absolute + relative * Math.abs(wanted);
  const snapped = Array.from(actual, (value, at) => (isClose(value, expected[at]) ? expected[at] : value));
  expectSame(snapped, Array.from(expected));
}

/** The error that a call throws, which must be one of ours with this code. */
export function failure(call, code) {
  try {
    call();
  } catch (error) {
    expect(error).toBeInstanceOf(NopeekError);
    expect(error.code, error.message).toBe(code);
    return error;
  }
  throw new Error(`expected ${code}, but nothing was thrown`);
}

/** A generator that is independent of the package's own. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export function randomWalk(length, seed = 1) {
  const random = seeded(seed);
  let level = 100;
  return Array.from({ length }, () => {
    level *= 1 + 0.04 * (random() - 0.5);
    return level;
  });
}
