// What it costs to place a row in a trading day or a time zone.
import { CalendarFeatures, MarketHours } from "../../dist/index.js";
import { figure, nanosecondsPerRow, printTable, ROWS, verdict } from "../measure.mjs";

const TARGET_ROWS_PER_SECOND = 5_000_000;
const START = Date.UTC(2020, 0, 1, 15);
const DAYS = 2500;

const spaced = (step) => new Float64Array(ROWS).map((_, row) => START + row * step);
const names = Array.from({ length: ROWS / DAYS }, (_, number) => `S${number}`);
const DATA = {
  "a row a second": { time: spaced(1000) },
  "a row a minute": { time: spaced(60_000) },
  [`a row a day, ${names.length} symbols`]: {
    time: new Float64Array(ROWS).map((_, row) => START + Math.floor(row / names.length) * 86_400_000),
    symbol: Array.from({ length: ROWS }, (_, row) => names[row % names.length]),
  },
};

function measure(create) {
  const fits = Object.values(DATA).map(
    (data) => () => create({ time: "time", groupBy: data.symbol && "symbol" }).fit(data),
  );
  return nanosecondsPerRow(fits).map((cost, position) => [Object.keys(DATA)[position], 1e9 / cost]);
}

printTable(
  "MarketHours, in millions of rows a second",
  ["calendar", "rows", "speed", "target"],
  ["XNYS", "forex"].flatMap((calendar) =>
    measure((options) => new MarketHours({ ...options, calendar })).map(([rows, speed]) => [
      calendar,
      rows,
      figure(speed / 1e6),
      `${TARGET_ROWS_PER_SECOND / 1e6}: ${verdict(speed >= TARGET_ROWS_PER_SECOND)}`,
    ]),
  ),
);

printTable(
  "CalendarFeatures with its default outputs, in millions of rows a second",
  ["rows", "speed"],
  measure((options) => new CalendarFeatures({ ...options, timeZone: "America/New_York" })).map(
    ([rows, speed]) => [rows, figure(speed / 1e6)],
  ),
);
