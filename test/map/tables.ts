// Made-up tables and plain statistics for the tests of this folder.
import { failure, seeded } from "../support/helpers.js";

export const range = (length) => Array.from({ length }, (_, at) => at);
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const mean = (values) => sum(values) / values.length;

export function covariance(a, b) {
  const [ofA, ofB] = [mean(a), mean(b)];
  return sum(Array.from(a, (value, at) => (value - ofA) * (b[at] - ofB))) / (a.length - 1);
}

export const correlation = (a, b) => covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));

export function draws(seed) {
  const random = seeded(Math.imul(seed + 1, 0x9e3779b9) >>> 0);
  return {
    uniform: (low = 0, high = 1) => low + (high - low) * random(),
    noise: (size = 1) => size * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()),
  };
}

/** Row objects with the named columns, all of them noise of size 1. */
export function noiseRows(length, names, seed = 1) {
  const { noise } = draws(seed);
  return range(length).map(() => Object.fromEntries(names.map((name) => [name, noise()])));
}

export const pluck = (rows, name) => rows.map((row) => row[name]);

export const mapCells = (rows, change) =>
  rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, change(cell, name)])),
  );

export const cellsOf = (frame) => frame.toMatrix().flat();
export const whyNot = (feature, data) => failure(() => feature.fit(data), "CANNOT_LEARN").message;
