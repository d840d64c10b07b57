// Which categories an encoder tells apart. All others are rare, and are treated as unseen ones are.
import * as v from "valibot";
import { type Block, cannotLearn, option } from "../../src/authoring.js";

const label = v.union([v.string(), v.pipe(v.number(), v.finite()), v.boolean()]);

export const MIN_COUNT_OPTION = {
  minCount: option.count("A category on fewer training rows than this is rare.", { default: 1 }),
};

export const MISSING_OPTION = {
  missingAsCategory: option.flag("Treats a missing value as a category of its own.", { default: false }),
};

export const CATEGORIES_OPTION = {
  categories: option.list(
    option.custom(
      "The categories to tell apart, in order. By default they are learned.",
      "text, a number or a boolean",
      label,
    ),
    { optional: true },
  ),
};

interface Rules {
  readonly categories?: readonly v.InferOutput<typeof label>[];
  readonly minCount: number;
  readonly missingAsCategory: boolean;
  readonly maxCategories?: number;
}

export interface Vocabulary {
  readonly kept: string[];
}

export function givenCategories({ categories }: Rules): string[] | undefined {
  return categories && [...new Set(categories.map(String))];
}

export interface Categorized {
  readonly categories: readonly string[];
  readonly options: { readonly missingAsCategory: boolean };
}

/** The entries of a table by category. Where missing values are a category, theirs is the last. */
export function tableSize({ categories, options }: Categorized): number {
  return categories.length + (options.missingAsCategory ? 1 : 0);
}

/** The training rows of each entry of a table by category. */
export function countCategories(codes: Float64Array, context: Categorized): number[] {
  const counts = new Array<number>(tableSize(context)).fill(0);
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] >= 0) counts[codes[row]]++;
    else if (context.options.missingAsCategory) counts[counts.length - 1]++;
  }
  if (counts.some((count) => count > 0)) return counts;
  throw cannotLearn("no training row has a category to learn from.");
}

/** The given categories, or else the most frequent ones, in an order that does not depend on that of the rows. */
export function learnVocabulary(codes: Float64Array, labels: readonly string[], rules: Rules): Vocabulary {
  const given = givenCategories(rules);
  if (given) return { kept: given };
  const counts = countCategories(codes, { categories: labels, options: rules });
  const frequent = labels
    .map((text, code) => ({ text, number: asNumber(text), count: counts[code] }))
    .filter(({ count }) => count >= rules.minCount)
    .sort((a, b) => b.count - a.count || compareLabels(a, b))
    .slice(0, rules.maxCategories);
  return { kept: frequent.sort(compareLabels).map(({ text }) => text) };
}

/** Infinity for text that is no number, which puts it after all numbers. */
function asNumber(text: string): number {
  return text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : Number.POSITIVE_INFINITY;
}

function compareLabels(a: { text: string; number: number }, b: { text: string; number: number }): number {
  return a.number - b.number || (a.text < b.text ? -1 : 1);
}

export function vocabularySchema({
  categories,
}: {
  readonly categories: readonly string[];
}): v.GenericSchema<Vocabulary> {
  const known = new Set(categories);
  const category = v.pipe(
    v.string(),
    v.check((text) => known.has(text), "expected one of the categories"),
  );
  return v.strictObject({ kept: v.array(category) });
}

/** Each category's position among the kept ones; -1 if it is rare. */
export function keptPositions({
  categories,
  learned,
}: {
  categories: readonly string[];
  learned: Vocabulary;
}): number[] {
  const positions = new Map(learned.kept.map((text, position) => [text, position]));
  return categories.map((text) => positions.get(text) ?? -1);
}

/** Each row's entry in a table by category; `unseen` for a new category, and `missing` for none. */
export function encode(
  block: Block,
  table: readonly number[],
  unseen: number,
  missing: number,
  out = block.scratch(),
): Float64Array {
  const codes = block.inputs[0];
  for (let row = 0; row < block.length; row++) {
    if (Number.isNaN(codes[row])) out[row] = missing;
    else out[row] = codes[row] < 0 ? unseen : table[codes[row]];
  }
  return out;
}
