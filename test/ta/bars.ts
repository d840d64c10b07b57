import { ta } from "nopeek";
import { randomWalk, seeded } from "../support/helpers.js";

/** A market with gaps between its bars. */
export function randomBars(length, seed = 1) {
  const random = seeded(1000 + seed);
  const close = randomWalk(length, seed);
  const open = close.map((price, row) => (close[row - 1] ?? price) * (1 + 0.01 * (random() - 0.5)));
  return {
    open,
    high: close.map((price, row) => Math.max(price, open[row]) * (1 + 0.01 * random())),
    low: close.map((price, row) => Math.min(price, open[row]) * (1 - 0.01 * random())),
    close,
    volume: close.map(() => Math.ceil(1000 * random())),
  };
}

export function flatBars(length, price) {
  const prices = new Array(length).fill(price);
  return { open: prices, high: prices, low: prices, close: prices, volume: prices.map(() => 500) };
}

/** An indicator's outputs by their suffixes, with the main one as `main`. */
export function outputsOf(name, options, data) {
  const frame = new ta[name]({ ...options, name: "f" }).fit(data);
  return Object.fromEntries(
    frame.names.map((column) => [column.split("f__")[1] ?? "main", [...frame.column(column)]]),
  );
}
