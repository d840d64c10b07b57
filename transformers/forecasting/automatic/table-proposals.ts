// The steps that may help a model on a labelled table.
import { sampleSkewness } from "simple-statistics";
import type { FeatureSpec } from "../../../src/engine/catalogue.js";
import type { Scores } from "../../../src/evaluate/scores.js";
import { holdsQuantities } from "../../../src/evaluate/training-set.js";
import { isNumeric } from "../../../src/frame/cells.js";
import type { Frame } from "../../../src/frame/frame.js";
import { factorize, toLabel } from "../../../src/frame/labels.js";
import { missingColumn } from "../../../src/frame/patterns.js";
import { addScaled, dot } from "../../../src/math/linear.js";
import { sharedCorrelation } from "../../../src/math/pearson.js";
import { learnStandardScale, minimum, presentValues } from "../../../src/math/statistics.js";
import { snakeCase } from "../../../src/wording.js";
import { reference } from "./past-formulas.js";

/** Up to this many categories get a column each. */
const MOST_CATEGORIES = 20;
const LEAST_SKEW = 1;
/** Pairs are formed among this many columns. */
const MOST_PAIRED = 16;
/** With fewer rows, distinct whole numbers are no sign of an id. */
const LEAST_ROWS_FOR_IDS = 20;
const ID_NAME = /(^|[\W_])(id|index|row)$|^unnamed/i;

export interface Proposal {
  readonly name: string;
  readonly steps: readonly FeatureSpec[];
}

/** A table's columns by what can be made of them. */
export interface Columns {
  readonly numbers: string[];
  readonly skewed: string[];
  readonly gappy: string[];
  /** Numbers with a few whole values, which may be codes. */
  readonly codes: string[];
  readonly fewCategories: string[];
  readonly manyCategories: string[];
  /** Row numbers, whose order often follows the label. */
  readonly ids: string[];
}

export function surveyColumns(frame: Frame, target: string, groupBy: readonly string[]): Columns {
  for (const name of [target, ...groupBy])
    if (!frame.names.includes(name)) throw missingColumn(name, frame.names);
  const open = frame.names.filter((name) => name !== target && !groupBy.includes(name));
  const counts = new Map(
    open.map((name) => [
      name,
      factorize(frame.column(name)).labels.filter((label) => label !== undefined).length,
    ]),
  );
  const countOf = (name: string): number => counts.get(name) ?? 0;
  const valuesOf = (name: string): Float64Array => presentValues(frame.numbers(name));
  const numeric = open.filter((name) => isNumeric(frame.column(name)) && countOf(name) > 1);
  const isWhole = (name: string): boolean => valuesOf(name).every(Number.isInteger);
  const isId = (name: string): boolean =>
    frame.length >= LEAST_ROWS_FOR_IDS &&
    countOf(name) === frame.length &&
    isWhole(name) &&
    ID_NAME.test(snakeCase(name));
  const numbers = numeric.filter((name) => !isId(name));
  // Text that hardly repeats is an id, a date or a remark.
  const texts = open.filter(
    (name) => !holdsQuantities(frame.column(name)) && countOf(name) > 1 && countOf(name) <= frame.length / 2,
  );
  return {
    numbers,
    skewed: numbers.filter(
      (name) => countOf(name) > 2 && Math.abs(sampleSkewness([...valuesOf(name)])) > LEAST_SKEW,
    ),
    gappy: numbers.filter((name) => valuesOf(name).length < frame.length),
    codes: numbers.filter((name) => countOf(name) > 2 && countOf(name) <= MOST_CATEGORIES && isWhole(name)),
    fewCategories: texts.filter((name) => countOf(name) <= MOST_CATEGORIES),
    manyCategories: texts.filter((name) => countOf(name) > MOST_CATEGORIES),
    ids: numeric.filter(isId),
  };
}

/** The steps to start with, and those to try in turn. */
export function proposeSteps(columns: Columns): { first: Proposal[]; optional: Proposal[] } {
  const { skewed, gappy, codes, fewCategories, manyCategories } = columns;
  const on = (names: string[], name: string, type: string, options?: object): Proposal[] =>
    names.length > 0 ? [{ name, steps: [{ type, options: { columns: names, ...options } }] }] : [];
  const flags = Object.fromEntries(
    gappy.map((name) => [`${name}__missing`, `isMissing(${reference(name)})`]),
  );
  const encodings = [
    ...on(fewCategories, "one-hot encoding", "OneHotEncoder"),
    ...on(manyCategories, "frequency encoding", "FrequencyEncoder"),
  ];
  return {
    // A pipeline needs a step.
    first:
      encodings.length > 0 ? encodings : [{ name: "the given columns", steps: [{ type: "DropConstant" }] }],
    optional: [
      ...on(manyCategories, "target encoding", "SmoothedEncoding", { weightOfOverall: 10 }),
      ...on(skewed, "power transforms", "PowerTransformer"),
      ...(gappy.length > 0
        ? [{ name: "missing-value flags", steps: [{ type: "Formula", options: { formulas: flags } }] }]
        : []),
      ...on(codes, "codes as categories", "OneHotEncoder"),
    ],
  };
}

/** The product, square or ratio that best follows what the model has missed so far. */
export function proposeInteraction(
  frame: Frame,
  numbers: readonly string[],
  scores: Scores,
  offered: ReadonlySet<string>,
): Proposal | undefined {
  const misses = missesOf(scores, frame.length);
  const follows = (values: Float64Array): number =>
    Math.max(...misses.map((own) => Math.abs(sharedCorrelation(values, own, 3)) || 0));
  const standard = new Map(numbers.map((name) => [name, standardize(frame.numbers(name))]));
  const of = (name: string): Float64Array => standard.get(name) ?? new Float64Array();
  // A column that acts through a product makes the misses larger where it is extreme.
  const spreads = new Map(
    numbers.map((name) => [
      name,
      Math.abs(sharedCorrelation(of(name).map(Math.abs), misses[0].map(Math.abs), 3)) || 0,
    ]),
  );
  const paired = numbers
    .toSorted((a, b) => (spreads.get(b) ?? 0) - (spreads.get(a) ?? 0))
    .slice(0, MOST_PAIRED);
  let best: { name: string; formula: string; strength: number } | undefined;
  for (const a of paired) {
    for (const b of paired) {
      const [left, right] = [frame.numbers(a), frame.numbers(b)];
      const offer = (word: string, operator: string, values: Float64Array): void => {
        const name = `${a}__${word}__${b}`;
        if (offered.has(name)) return;
        // Only what the two columns do not already give a linear model.
        const own = standardize(values);
        for (const part of [of(a), of(b)]) addScaled(own, part, -dot(own, part) / dot(part, part));
        const strength = follows(own);
        if (strength > (best?.strength ?? 0))
          best = { name, formula: `${reference(a)} ${operator} ${reference(b)}`, strength };
      };
      if (a <= b)
        offer(
          "times",
          "*",
          of(a).map((value, row) => value * of(b)[row]),
        );
      if (a !== b && minimum(presentValues(right)) > 0)
        offer(
          "over",
          "/",
          left.map((value, row) => value / right[row]),
        );
    }
  }
  return (
    best && {
      name: best.name,
      steps: [{ type: "Formula", options: { formulas: { [best.name]: best.formula } } }],
    }
  );
}

/** By the frame's rows: the error, or for each class how far its probability fell short. */
function missesOf({ predictions, classes }: Scores, length: number): Float64Array[] {
  const rows = predictions.numbers("row");
  const actual = predictions.column("actual");
  const byRow = (missAt: (at: number) => number): Float64Array => {
    const misses = new Float64Array(length).fill(Number.NaN);
    for (const [at, row] of rows.entries()) misses[row] = missAt(at);
    return misses;
  };
  if (!classes) return [byRow((at) => Number(actual[at]) - predictions.numbers("predicted")[at])];
  return classes.map(toLabel).map((label) => {
    const probabilities = predictions.numbers(`probability__${label}`);
    return byRow((at) => Number(toLabel(actual[at]) === label) - probabilities[at]);
  });
}

/** A missing value stands at the mean. */
function standardize(values: Float64Array): Float64Array {
  const { mean, std } = learnStandardScale(presentValues(values));
  return values.map((value) => (value - mean) / std || 0);
}
