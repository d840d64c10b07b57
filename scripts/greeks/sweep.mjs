// Compares the greeks of random American options with the grid's, and fails if any is more than 2% off.
// Usage, after `npm run build`: node scripts/greeks/sweep.mjs [options] [seed]. An option takes about a second.
import { OptionGreeks } from "nopeek";
import { randomTerms } from "./random-terms.mjs";
import { errorOf, GREEKS, referencePoints, SETTLED } from "./reference.mjs";

const YEAR = 365 * 86_400_000;
const DOUBLINGS = 3;
const TOLERANCE = 0.02;
const SPOTS = {
  timeValues: [1.1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 1e-3, 1e-2],
  deviations: [-4, -3, -2, -1, 0, 1, 2, 3, 4],
};

const [count = 360, seed = 2] = process.argv.slice(2).map(Number);
const feature = new OptionGreeks({
  time: "now",
  timeUnit: "ms",
  model: "binomial",
  riskFreeRate: "rate",
  dividendYield: "dividend",
});
const kinds = {};
for (const { kind, terms } of randomTerms(seed, count)) {
  kinds[kind] ??= { points: 0, unsettled: 0, misses: 0, worst: 0 };
  const tally = kinds[kind];
  for (const point of referencePoints(terms, DOUBLINGS, SPOTS)) {
    const { underlying, price, change } = point;
    const row = feature.update({
      ...terms,
      now: 0,
      expiry: terms.years * YEAR,
      strike: 1,
      underlying,
      price,
    });
    const actual = Object.fromEntries(GREEKS.map((name) => [name, row[`greeks__${name}`]]));
    const error = Math.max(...GREEKS.map((name) => errorOf(name, actual, point)));
    tally.points++;
    if (change > SETTLED) tally.unsettled++;
    tally.worst = Math.max(tally.worst, Number(error.toFixed(4)));
    if (error <= TOLERANCE) continue;
    tally.misses++;
    process.exitCode = 1;
    console.log({ terms, point, actual });
  }
}
console.table(kinds);
