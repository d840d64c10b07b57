import * as v from "valibot";
import { cannotLearn, defineFeature, History, listOf, option } from "../../src/authoring.js";
import { extremeEigenpairs } from "../../src/math/eigen.js";
import {
  dot,
  solveLowerTransposed,
  transpose,
  triangularFactor,
  withFixedSign,
} from "../../src/math/linear.js";
import { PackedLines } from "../../src/math/packed-lines.js";
import { mean } from "../../src/math/statistics.js";
import { show } from "../../src/wording.js";
import { requireColumns } from "../common/fit-requirements.js";
import { laggedColumns } from "../common/lagged-columns.js";
import { numbered } from "../common/numbered.js";

/** A column counts as dependent when the earlier ones leave no more than this fraction of its spread. */
const DEPENDENT_SHARE = 1e-11;
/** The directions of a weaker correlation than this would be set by rounding. */
const WEAKEST_CORRELATION = 1e-6;

/** A score is the dot product of a direction with the row minus the means. */
interface Side {
  readonly means: number[];
  readonly directions: number[][];
}

export interface CanonicalDirections {
  readonly past: Side;
  readonly present: Side;
  readonly correlations: number[];
}

/** The centred columns are `basis * lowerᵀ`, and the basis is orthonormal. */
interface Factored {
  readonly means: number[];
  readonly basis: Float64Array[];
  readonly lower: Float64Array[];
}

function factor(columns: readonly Float64Array[], names: readonly string[]): Factored {
  const means = columns.map(mean);
  const basis = columns.map((column, at) => column.map((value) => value - means[at]));
  const lower = transpose(triangularFactor(basis));
  const weak = lower.findIndex((line, at) => line[at] <= DEPENDENT_SHARE * Math.sqrt(dot(line, line)));
  if (weak < 0) return { means, basis, lower };
  const fault = lower[weak].some((entry) => entry !== 0) ? "a combination of the others" : "constant";
  throw cannotLearn(
    `the column ${show(names[weak])} is ${fault} on the training rows. Leave it out of "columns".`,
  );
}

/** The singular vectors of the two bases' overlaps, taken back to the columns. No covariance is ever inverted. */
function canonicalDirections(past: Factored, present: Factored, count: number): CanonicalDirections {
  const overlaps = past.basis.map((a) => Float64Array.from(present.basis, (b) => dot(a, b)));
  const squared = overlaps.map((a) => Float64Array.from(overlaps, (b) => dot(a, b)));
  const pairs = extremeEigenpairs(squared, "largest", count).filter(
    ({ value }) => value > WEAKEST_CORRELATION ** 2,
  );
  if (pairs.length < count) {
    throw cannotLearn(`only ${pairs.length} of the ${count} components correlate at all with their past.`);
  }
  const unitSpread = Math.sqrt(past.basis[0].length - 1);
  const byPresent = transpose(overlaps);
  const components = pairs.map(({ vector }) => {
    const partner = Float64Array.from(byPresent, (line) => dot(vector, line));
    const correlation = Math.sqrt(dot(partner, partner));
    const unsigned = Array.from(solveLowerTransposed(past.lower, vector), (entry) => entry * unitSpread);
    const ofPast = withFixedSign(unsigned);
    const sign = ofPast.every((entry, at) => entry === unsigned[at]) ? 1 : -1;
    const scale = (sign * unitSpread) / correlation;
    const ofPresent = Array.from(solveLowerTransposed(present.lower, partner), (entry) => entry * scale);
    return { ofPast, ofPresent, correlation: Math.min(1, correlation) };
  });
  return {
    past: { means: past.means, directions: components.map(({ ofPast }) => ofPast) },
    present: { means: present.means, directions: components.map(({ ofPresent }) => ofPresent) },
    correlations: components.map(({ correlation }) => correlation),
  };
}

/**
 * Canonical correlation analysis of each row against the row `lag` before it in its group. `past_i` is the score
 * of the earlier row and `present_i` that of this one: the combinations of the columns that correlate most
 * strongly, then the next pair uncorrelated with those, and so on. On the training pairs each score has mean 0 and
 * variance 1. Each past direction has its largest entry positive, and its partner correlates positively with it.
 * `learned` holds the `means` and `directions` of `past` and `present`, and the `correlations`.
 *
 * Warm-up: `lag + 1` rows; none for the `present` scores.
 *
 * Missing values: learning skips a pair that has one. A score is NaN if its own row has one.
 *
 * @example
 * const cca = new CrossLagCCA({ components: 1 });
 * cca.fit([1, 2, 3, 4]);
 * cca.update({ value: 10 }); // => { cca_1__past_1: 2, cca_1__present_1: 7 }
 */
export class CrossLagCCA extends defineFeature({
  type: "CrossLagCCA",
  stage: "map",
  summary: "The combinations of the columns that correlate most with an earlier row.",
  options: {
    lag: option.count("How many rows back the past lies.", { default: 1 }),
    components: option.count("How many pairs of scores to write.", { default: 2 }),
  },
  reads: "together",
  name: ({ lag }) => `cca_${lag}`,
  warmUp: ({ lag }) => lag + 1,
  learn(sample, { options: { lag, components }, columns }): CanonicalDirections {
    const width = columns.length;
    requireColumns("components", components, width);
    const paired = laggedColumns(sample, [lag, 0]);
    if (paired[0].length <= width) {
      throw cannotLearn(
        `it needs at least ${width + 1} pairs of training rows without a missing value, but has ${paired[0].length}.`,
      );
    }
    const past = factor(paired.slice(0, width), columns);
    return canonicalDirections(past, factor(paired.slice(width), columns), components);
  },
  learnedSchema({ options: { components }, columns }) {
    const perColumn = listOf(v.number(), columns.length);
    const side = v.strictObject({ means: perColumn, directions: listOf(perColumn, components) });
    return v.strictObject({ past: side, present: side, correlations: listOf(v.number(), components) });
  },
  outputs: ({ options: { components } }) => [
    ...numbered(components, "past_"),
    ...numbered(components, "present_"),
  ],
  leastLag: ({ lag }, output) => (output.startsWith("past_") ? lag : 0),
  infallible: true,
  prepare: ({ learned }) => ({
    past: new PackedLines(learned.past.directions, learned.past),
    present: new PackedLines(learned.present.directions, learned.present),
  }),
  fixedState: true,
  state: ({ options, columns }) => ({ histories: columns.map(() => new History(options.lag)) }),
  run(block, { histories }, { options: { lag, components }, prepared }) {
    const { length, inputs, outputs } = block;
    const earlier = histories.map((history, at) => history.push(block, inputs[at]).lag(block, lag));
    prepared.past.weightedSums(earlier, length, outputs);
    prepared.present.weightedSums(inputs, length, outputs.slice(components));
  },
}) {}
