// How the cost of a row depends on the length of the window and on the number of groups.
import { ExponentialMovingFeature, Rolling } from "../../dist/index.js";
import { figure, nanosecondsPerRow, prices, printTable, ROWS, seededRandom, verdict } from "../measure.mjs";

const MANY = 10_000;
const close = prices();

function compare(name, base, other, limit) {
  const ratio = other / base;
  return [name, figure(base), figure(other), `${ratio.toFixed(2)}×`, `${limit}×: ${verdict(ratio <= limit)}`];
}

const create = (name, window, options) =>
  name === "ema"
    ? new ExponentialMovingFeature({ span: window, ...options })
    : new Rolling({ window, functions: [name], ...options });

const NAMES = ["ema", "mean", "std", "max", "median"];

printTable(
  "The length of the window, in ns a row",
  ["work", "window 10", "window 10,000", "ratio", "target"],
  NAMES.map((name) => {
    const [short, long] = nanosecondsPerRow(
      [10, MANY].map((window) => () => create(name, window).fit({ close })),
    );
    return compare(name, short, long, name === "median" ? 4 : 2);
  }),
);

const symbols = Array.from({ length: MANY }, (_, number) => `S${number}`);
const random = seededRandom(7);
const ORDERS = {
  "in rounds": (row) => row % MANY,
  "at random": () => Math.floor(random() * MANY),
};

function groupedFit(name, pick) {
  const symbol = Array.from({ length: ROWS }, (_, row) => symbols[pick(row)]);
  return () => create(name, 20, { columns: ["close"], groupBy: "symbol" }).fit({ symbol, close });
}

printTable(
  "Interleaved groups with text keys, window 20, in ns a row",
  ["work", "1 group", "10,000 groups", "ratio", "target"],
  NAMES.flatMap((name) => {
    const picks = [() => 0, ...Object.values(ORDERS)];
    const [single, ...many] = nanosecondsPerRow(picks.map((pick) => groupedFit(name, pick)));
    return Object.keys(ORDERS).map((order, position) =>
      compare(`${name}, ${order}`, single, many[position], 5),
    );
  }),
);
