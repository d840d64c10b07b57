// What the tests of this folder compare the kernels with.
import { seeded } from "../support/helpers.js";

export const range = (length) => Array.from({ length }, (_, at) => at);
export const sum = (values) => values.reduce((total, value) => total + value, 0);

export function noise(length, seed = 1) {
  const random = seeded(Math.imul(seed, 0x9e3779b9) >>> 0);
  return range(length).map(() => random() - 0.5);
}

export const noiseRows = (length, width, seed = 1) => {
  const cells = noise(length * width, seed);
  return range(length).map((row) => cells.slice(row * width, (row + 1) * width));
};

export const asColumns = (rows) =>
  range(rows[0].length).map((at) => Float64Array.from(rows, (row) => row[at]));
export const asData = (rows) => Object.fromEntries(asColumns(rows).map((column, at) => [`x${at}`, column]));

export const dot = (a, b) => sum(a.map((value, at) => value * b[at]));
export const squaredDistance = (a, b) => sum(a.map((value, at) => (value - b[at]) * (value - b[at])));
