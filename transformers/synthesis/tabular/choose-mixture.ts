import { zeros } from "../../../src/math/linear.js";
import { PackedLines } from "../../../src/math/packed-lines.js";
import {
  type Random,
  randomIndex,
  randomWeightedIndex,
  runningTotals,
  sampledIndices,
} from "../../../src/math/random.js";
import type { EncodedRows } from "./columns.js";
import { type Component, expect, type Memberships, maximize } from "./mixture.js";

const MOST_STEPS = 100;
/** A step that raises the log-likelihood of a row by less than this is the last. */
const LEAST_GAIN = 1e-4;
const GROWTH = 1.5;
/** The search ends after this many sizes in a row that are no better than the best. */
const PATIENCE = 3;
/** What two rows with different labels are apart, squared: as much as two random standardized numbers. */
const LABEL_DISTANCE = 2;
/** Labels that are rarer than this on average, such as names, would only mislead the search. */
const FEWEST_ROWS_PER_LABEL = 5;

export interface MixtureOptions {
  readonly maxComponents: number;
  readonly maxRows: number;
}

/** Tries ever more components on a sample, keeps the mixture with the least BIC, and ends with a step on all rows. */
export function chooseMixture(rows: EncodedRows, options: MixtureOptions, random: Random): Component[] {
  const chosen = sampledIndices(random, rows.length, options.maxRows);
  const guides = {
    ...rows,
    categories: rows.categories.filter(({ count }) => count * FEWEST_ROWS_PER_LABEL <= chosen.length),
  };
  const sample = pickEncoded(guides, chosen);
  let best = fitMixture(sample, 1, random);
  for (let count = 1, failures = 0; count < options.maxComponents && failures < PATIENCE; ) {
    count = Math.min(options.maxComponents, Math.round(count * GROWTH));
    const rival = fitMixture(sample, count, random);
    failures = rival.criterion < best.criterion ? 0 : failures + 1;
    if (failures === 0) best = rival;
  }
  return maximize(rows, expect(guides, best.components).memberships);
}

function pickEncoded({ numbers, categories }: EncodedRows, rows: Int32Array): EncodedRows {
  return {
    length: rows.length,
    numbers: numbers.map((column) => Float64Array.from(rows, (row) => column[row])),
    categories: categories.map(({ codes, count }) => ({ codes: rows.map((row) => codes[row]), count })),
  };
}

function fitMixture(
  rows: EncodedRows,
  count: number,
  random: Random,
): { components: Component[]; criterion: number } {
  let components = maximize(rows, firstMemberships(rows, count, random));
  let expected = expect(rows, components);
  for (let step = 1; step < MOST_STEPS; step++) {
    const before = expected;
    components = maximize(rows, before.memberships);
    expected = expect(rows, components);
    if (Math.abs(expected.logLikelihood - before.logLikelihood) < LEAST_GAIN * rows.length) break;
  }
  const width = rows.numbers.length;
  const perComponent = rows.categories.reduce(
    (total, { count }) => total + count - 1,
    1 + (width * (width + 3)) / 2,
  );
  const criterion = components.length * perComponent * Math.log(rows.length) - 2 * expected.logLikelihood;
  return { components, criterion };
}

/** Gives each row to the nearest of a few that are drawn far apart, as k-means++ does. */
function firstMemberships(rows: EncodedRows, count: number, random: Random): Memberships {
  const least = new Float64Array(rows.length).fill(Number.POSITIVE_INFINITY);
  const owners = new Int32Array(rows.length);
  for (let component = 0; component < count; component++) {
    const seed =
      component === 0 ? randomIndex(random, rows.length) : randomWeightedIndex(random, runningTotals(least));
    for (const [row, distance] of distancesFrom(rows, seed).entries()) {
      if (distance >= least[row]) continue;
      least[row] = distance;
      owners[row] = component;
    }
  }
  const memberships = zeros(count, rows.length);
  for (const [row, owner] of owners.entries()) memberships[owner][row] = 1;
  return memberships;
}

function distancesFrom({ length, numbers, categories }: EncodedRows, from: number): Float64Array {
  const distances = new Float64Array(length);
  const seed = new PackedLines([numbers.map((column) => column[from])]);
  seed.squaredDistances(numbers, length, [distances]);
  for (const { codes } of categories) {
    for (let row = 0; row < length; row++) if (codes[row] !== codes[from]) distances[row] += LABEL_DISTANCE;
  }
  return distances;
}
