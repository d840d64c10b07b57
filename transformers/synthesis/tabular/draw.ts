import type { Column } from "../../../src/authoring.js";
import { normalCdf } from "../../../src/math/distributions.js";
import { dot, toVectors, zeros } from "../../../src/math/linear.js";
import {
  gaussian,
  randomWeightedIndex,
  runningTotals,
  scramble,
  seededRandom,
} from "../../../src/math/random.js";
import { followCurve } from "../../common/curve.js";
import { decodeNumbers, type NumberColumn, quantileLevels } from "./columns.js";
import type { Component } from "./mixture.js";
import { isCategory, type TabularModel } from "./model.js";

/** `count` rows from the row number `first` on. A row depends on the seed and its number alone. */
export function drawRows(
  model: TabularModel,
  seed: number,
  first: number,
  count: number,
): Record<string, Column> {
  const { columns, components } = model;
  const draws = drawFromMixture(components, seed, first, count);
  const numeric = columns.filter((column) => !isCategory(column));
  const categorical = columns.filter(isCategory);
  const cellsOf = (column: TabularModel["columns"][number]): Column => {
    if (isCategory(column))
      return Array.from(draws.codes[categorical.indexOf(column)], (code) => column.labels[code]);
    const at = numeric.indexOf(column);
    return toSourceValues(column, toProbabilities(components, at, draws.numbers[at]));
  };
  return Object.fromEntries(columns.map((column) => [column.name, cellsOf(column)]));
}

function drawFromMixture(
  components: readonly Component[],
  seed: number,
  first: number,
  count: number,
): { numbers: Float64Array[]; codes: Float64Array[] } {
  const weights = runningTotals(components.map(({ weight }) => weight));
  const prepared = components.map(({ means, factor, frequencies }) => ({
    means,
    factor: toVectors(factor),
    chances: frequencies.map(runningTotals),
  }));
  const numbers = zeros(prepared[0].means.length, count);
  const codes = zeros(prepared[0].chances.length, count);
  const noise = new Float64Array(numbers.length);
  for (let row = 0; row < count; row++) {
    const random = seededRandom(scramble(seed) + first + row);
    const { means, factor, chances } = prepared[randomWeightedIndex(random, weights)];
    for (let at = 0; at < noise.length; at++) noise[at] = gaussian(random);
    for (let at = 0; at < numbers.length; at++) numbers[at][row] = means[at] + dot(factor[at], noise);
    for (let at = 0; at < codes.length; at++) codes[at][row] = randomWeightedIndex(random, chances[at]);
  }
  return { numbers, codes };
}

/** For each draw of one column, the fraction of the mixture that lies below it. */
function toProbabilities(components: readonly Component[], at: number, draws: Float64Array): Float64Array {
  const probabilities = new Float64Array(draws.length);
  for (const { weight, means, factor } of components) {
    const spread = Math.hypot(...factor[at]);
    for (let row = 0; row < draws.length; row++)
      probabilities[row] += weight * normalCdf((draws[row] - means[at]) / spread);
  }
  return probabilities;
}

function toSourceValues(column: NumberColumn, probabilities: Float64Array): Column {
  const { quantiles } = column;
  followCurve(
    { x: quantileLevels(quantiles.length), y: quantiles },
    probabilities,
    probabilities.length,
    probabilities,
  );
  return decodeNumbers(column, probabilities);
}
