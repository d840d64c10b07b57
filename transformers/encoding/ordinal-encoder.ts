import { defineFeature, option } from "../../src/authoring.js";
import {
  CATEGORIES_OPTION,
  encode,
  givenCategories,
  keptPositions,
  learnVocabulary,
  MIN_COUNT_OPTION,
  MISSING_OPTION,
  vocabularySchema,
} from "./vocabulary.js";

/**
 * A category's position, from 0, among those that the first fit keeps. It keeps the `maxCategories` most frequent
 * of those on at least `minCount` training rows, and sorts them: numbers by value, and then text by character code. Give
 * `categories` for an order of your own. A rare or unseen category is -1. `columns` defaults to the text columns,
 * if there are any.
 *
 * Warm-up: none.
 *
 * Missing values: they come out as NaN. With `missingAsCategory` they take the position after the last category.
 *
 * @example
 * const encoder = new OrdinalEncoder();
 * encoder.fit({ city: ["Oslo", "Lima", "Oslo"] }).column("city__ordinal"); // => [1, 0, 1]
 * encoder.transform({ city: ["Accra", null] }).column("city__ordinal"); // => [-1, NaN]
 *
 * const sizes = new OrdinalEncoder({ categories: ["small", "medium", "large"] });
 * sizes.fit({ size: ["large", "small", "medium"] }).column("size__ordinal"); // => [2, 0, 1]
 */
export class OrdinalEncoder extends defineFeature({
  type: "OrdinalEncoder",
  summary: "A whole number for each category.",
  options: {
    ...MIN_COUNT_OPTION,
    maxCategories: option.count("All but this many of the most frequent categories are rare.", {
      optional: true,
    }),
    ...CATEGORIES_OPTION,
    ...MISSING_OPTION,
  },
  reads: "categories",
  name: () => "ordinal",
  knownCategories: givenCategories,
  learn: ({ inputs }, { options, categories }) => learnVocabulary(inputs[0], categories, options),
  learnedSchema: vocabularySchema,
  infallible: true,
  prepare: keptPositions,
  run(block, _state, { options, learned, prepared: table }) {
    encode(block, table, -1, options.missingAsCategory ? learned.kept.length : Number.NaN, block.outputs[0]);
  },
}) {}
