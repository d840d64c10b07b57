// Ticks into bars.
import { Consolidator } from "../../dist/index.js";
import { figure, nanosecondsPerRow, prices, printTable, ROWS, verdict } from "../measure.mjs";

const START = Date.UTC(2024, 2, 1);
const SYMBOLS = Array.from({ length: 100 }, (_, number) => `S${number}`);
const TARGET = 5;

// One tick a second runs through a change of summer time.
const price = prices();
const ticks = { time: price.map((_, row) => START + 1000 * row), price, volume: price.map(() => 100) };
const symbol = Array.from(price, (_, row) => SYMBOLS[row % SYMBOLS.length]);

const CASES = {
  "1 minute": { every: "1m" },
  "1 day in New York": { every: "1d", timeZone: "America/New_York" },
  "5 minutes on XNYS": { every: "5m", calendar: "XNYS" },
  "1 hour, 100 symbols": { every: "1h", groupBy: "symbol" },
  "100 ticks": { every: { ticks: 100 } },
};

const fits = Object.values(CASES).map(
  (options) => () => new Consolidator({ time: "time", ...options }).fit({ ...ticks, symbol }),
);
const rates = nanosecondsPerRow(fits, ROWS).map((time) => 1000 / time);
printTable(
  "Consolidator on a million ticks",
  ["bars", "million rows a second", `target: ${TARGET}`],
  Object.keys(CASES).map((name, at) => [name, figure(rates[at]), verdict(rates[at] >= TARGET)]),
);
