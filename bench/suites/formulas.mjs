// Alpha158 on a panel, in one batch and live, beside nodejs-polars on the panel's 28 ordinary features.
import polars from "nodejs-polars";
import { Alpha158 } from "../../dist/index.js";
import { figure, medianMilliseconds, printTable, verdict } from "../measure.mjs";
import { BY_SYMBOL, DAYS, dailyBars, SYMBOLS } from "../panel.mjs";
import { polarsFeatures } from "../peers/polars-panel.mjs";

const LIVE_DAYS = 100;
const MOST_TIMES_POLARS = 4;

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

const panel = dailyBars(SYMBOLS, DAYS);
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
