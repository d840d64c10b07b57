import { seeded } from "../support/helpers.js";

export const range = (length, valueAt = (row) => row) => Array.from({ length }, (_, row) => valueAt(row));
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const rootMeanSquare = (values) => Math.sqrt(mean(values.map((value) => value ** 2)));

export function std(values) {
  const center = mean(values);
  return rootMeanSquare(values.map((value) => value - center));
}

export function correlation(xs, ys) {
  const [xMean, yMean] = [mean(xs), mean(ys)];
  return mean(xs.map((x, row) => (x - xMean) * (ys[row] - yMean))) / (std(xs) * std(ys));
}

/** Gaussian noise, by the polar method. */
export function noise(length, size, seed) {
  const random = seeded(seed);
  return range(length, () => {
    for (;;) {
      const [x, y] = [2 * random() - 1, 2 * random() - 1];
      const radius = x * x + y * y;
      if (radius < 1) return size * x * Math.sqrt((-2 * Math.log(radius)) / radius);
    }
  });
}

/** A frame's columns as plain arrays, by the last part of their names. */
export function outputsOf(frame) {
  return Object.fromEntries(frame.names.map((name) => [name.split("__").at(-1), [...frame.column(name)]]));
}
