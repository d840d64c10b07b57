// Alpha158 on a panel, in one batch and live, beside nodejs-polars on 28 ordinary features of the same panel.
import polars from "nodejs-polars";
import { Alpha158 } from "../../dist/index.js";
import { figure, medianMilliseconds, prices, printTable, seededRandom, verdict } from "../measure.mjs";

const SYMBOLS = 500;
const DAYS = 2000;
const LIVE_DAYS = 100;
const MOST_TIMES_POLARS = 4;
const DAY = 86_400_000;
const BY_SYMBOL = { time: "date", groupBy: "symbol" };

/** Daily bars, sorted by date. */
function makePanel(days) {
  const random = seededRandom();
  const walks = Array.from({ length: SYMBOLS }, (_, symbol) => prices(days, symbol + 1));
  const names = walks.map((_, symbol) => `S${symbol}`);
  const close = new Float64Array(SYMBOLS * days).map(
    (_, row) => walks[row % SYMBOLS][Math.floor(row / SYMBOLS)],
  );
  const open = close.map((price) => price * (1 + 0.002 * (random() - 0.5)));
  return {
    date: close.map((_, row) => Date.UTC(2016, 0, 1) + DAY * Math.floor(row / SYMBOLS)),
    symbol: Array.from(close, (_, row) => names[row % SYMBOLS]),
    open,
    high: close.map((price, row) => Math.max(price, open[row]) * (1 + 0.001 * random())),
    low: close.map((price, row) => Math.min(price, open[row]) * (1 - 0.001 * random())),
    close,
    volume: close.map(() => Math.ceil(1e6 * random())),
    vwap: close.map((price, row) => (price + open[row]) / 2),
  };
}

function polarsFeatures() {
  const close = polars.col("close");
  const rolling = (windowSize) => [
    ...["rollingMean", "rollingStd", "rollingMin", "rollingMax"].map((name) => close[name]({ windowSize })),
    polars.col("volume").rollingMean({ windowSize }),
  ];
  return [
    ...[1, 2].map((rows) => close.shift(rows)),
    ...[1, 5, 10, 20].map((rows) => close.div(close.shift(rows)).sub(1)),
    ...[12, 26].map((span) => close.ewmMean(2 / (span + 1), false)),
    ...[5, 10, 20, 60].flatMap(rolling),
  ].map((feature, number) => feature.over("symbol").alias(`f${number}`));
}

const slice = (columns, from, to) =>
  Object.fromEntries(Object.entries(columns).map(([name, cells]) => [name, cells.slice(from, to)]));

function liveMicroseconds(panel) {
  const feature = new Alpha158(BY_SYMBOL);
  feature.fit(slice(panel, 0, 100 * SYMBOLS));
  const times = [];
  for (let day = 100; day < 100 + LIVE_DAYS; day++) {
    const rows = Array.from({ length: SYMBOLS }, (_, symbol) =>
      Object.fromEntries(Object.entries(panel).map(([name, cells]) => [name, cells[day * SYMBOLS + symbol]])),
    );
    const start = performance.now();
    for (const row of rows) feature.update(row);
    times.push(performance.now() - start);
  }
  return (1000 * times.sort((a, b) => a - b)[LIVE_DAYS >> 1]) / SYMBOLS;
}

const panel = makePanel(DAYS);
const frame = polars.DataFrame(panel);
const features = polarsFeatures();
const [ours, theirs] = await medianMilliseconds([
  () => new Alpha158(BY_SYMBOL).fit(panel),
  () => frame.select(...features),
]);
printTable(
  `Alpha158 on ${SYMBOLS} symbols and ${DAYS} days`,
  [
    "batch, ms",
    `nodejs-polars on ${features.length} features, ms`,
    "ratio",
    `target: ${MOST_TIMES_POLARS}`,
    "live, µs a row",
  ],
  [
    [
      figure(ours),
      figure(theirs),
      figure(ours / theirs),
      verdict(ours <= MOST_TIMES_POLARS * theirs),
      figure(liveMicroseconds(panel)),
    ],
  ],
);
