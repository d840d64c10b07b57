// Writes the grid's prices and greeks of American options to test/fixtures/greeks.json. It uses nothing of this package.
// Usage: node scripts/greeks/fixtures.mjs
import { writeFileSync } from "node:fs";
import { GREEKS, referencePoints, SETTLED } from "./reference.mjs";

const DOUBLINGS = 5;
/** Few, to keep the test quick. The sweep has more. */
const SPOTS = { timeValues: [1.1e-6, 1e-5, 1e-3], deviations: [-1, 2] };
const COLUMNS = ["underlying", "price", ...GREEKS];

/** What each shows, the right, the rate, the dividend yield, the volatility and the years. */
const CASES = [
  ["a usual put", "put", 0.05, 0, 0.3, 0.5],
  ["two years", "put", 0.08, 0.02, 0.3, 2],
  ["a month", "put", 0.05, 0, 0.2, 0.08],
  ["a day", "put", 0.05, 0.01, 0.6, 1 / 365],
  ["a dividend above the rate", "put", 0.03, 0.06, 0.25, 1],
  ["a call with a dividend", "call", 0.03, 0.07, 0.3, 1],
  ["equal rates", "call", 0.04, 0.04, 0.35, 1.5],
  ["a negative rate", "call", -0.02, 0, 0.2, 1],
  ["a high volatility for decades", "call", 0.094, 0.072, 0.89, 20],
  ["a boundary that stands still", "put", 0.1, 0, 0.06, 20],
  ["a drift into the boundary", "put", 0.05, 0.12, 0.04, 4],
  ["two boundaries", "put", -0.01, -0.03, 0.15, 1],
  ["two boundaries for good", "put", -0.01, -0.05, 0.06, 20],
  ["two boundaries about to meet", "call", -0.0084, -0.0041, 0.48, 0.18],
  ["two boundaries that have just met", "put", -0.021, -0.0308, 0.042, 30],
  ["two boundaries that met long ago", "put", -0.005, -0.01, 0.3, 1],
];

const lines = CASES.map(([title, right, rate, dividend, volatility, years]) => {
  const terms = { right, rate, dividend, volatility, years };
  const points = referencePoints(terms, DOUBLINGS, SPOTS);
  if (!points.every(({ change }) => change <= SETTLED))
    throw new Error(`The grid did not settle for ${title}.`);
  const columns = COLUMNS.map((name) => {
    const digits = GREEKS.includes(name) ? 5 : 13;
    return [name, points.map((point) => Number(point[name].toPrecision(digits)))];
  });
  return JSON.stringify({ title, terms, ...Object.fromEntries(columns) });
});
writeFileSync(new URL("../../test/fixtures/greeks.json", import.meta.url), `[\n${lines.join(",\n")}\n]\n`);
