import { defineFeature, option } from "../../src/authoring.js";
import { copyRange } from "../../src/math/arrays.js";
import {
  CATEGORIES_OPTION,
  encode,
  givenCategories,
  keptPositions,
  learnVocabulary,
  MIN_COUNT_OPTION,
  MISSING_OPTION,
  type Vocabulary,
  vocabularySchema,
} from "./vocabulary.js";

const PREFIX = "is_";

/**
 * One output `is_<category>` for each category that the first fit keeps, and `other` for all the rest, so each row
 * has exactly one 1 and the width never changes. It keeps the `maxCategories` most frequent of those on at least
 * `minCount` training rows, or else exactly the given `categories`. A rare or unseen category is `other`.
 *
 * Categories are sorted, numbers by value and then text by character code; that order also breaks a tie in
 * frequency. `columns` defaults to the text columns, if there are any. All groups share the same outputs.
 *
 * Warm-up: none.
 *
 * Missing values: all outputs are NaN. With `missingAsCategory` they are 0, and a last output `missing` is 1.
 *
 * @example
 * const encoder = new OneHotEncoder();
 * encoder.fit({ city: ["Oslo", "Lima", "Oslo"] }).toMatrix(); // => [[0, 1, 0], [1, 0, 0], [0, 1, 0]]
 * encoder.outputNames; // => ["city__onehot__is_Lima", "city__onehot__is_Oslo", "city__onehot__other"]
 * encoder.transform({ city: ["Accra"] }).toMatrix(); // => [[0, 0, 1]]
 */
export class OneHotEncoder extends defineFeature({
  type: "OneHotEncoder",
  summary: "One-hot encoding: a column for each category, and one for rare and unseen ones.",
  options: {
    ...MIN_COUNT_OPTION,
    maxCategories: option.count("All but this many of the most frequent categories are rare.", {
      default: 64,
    }),
    ...CATEGORIES_OPTION,
    ...MISSING_OPTION,
  },
  reads: "categories",
  name: () => "onehot",
  knownCategories: givenCategories,
  learn({ inputs }, { options, categories, settledOutputs }): Vocabulary {
    if (!settledOutputs) return learnVocabulary(inputs[0], categories, options);
    return {
      kept: settledOutputs
        .filter((ending) => ending.startsWith(PREFIX))
        .map((ending) => ending.slice(PREFIX.length)),
    };
  },
  learnedSchema: vocabularySchema,
  outputs({ options, learned }) {
    const kept = learned?.kept ?? givenCategories(options) ?? ["*"];
    return [
      ...kept.map((category) => PREFIX + category),
      "other",
      ...(options.missingAsCategory ? ["missing"] : []),
    ];
  },
  infallible: true,
  prepare: keptPositions,
  run(block, _state, { options: { missingAsCategory }, learned: { kept }, prepared: table }) {
    const { length, outputs } = block;
    const last = kept.length + (missingAsCategory ? 1 : 0);
    const positions = encode(block, table, -1, missingAsCategory ? last : Number.NaN);
    const blank = block.scratch();
    for (let row = 0; row < length; row++) blank[row] = Number.isNaN(positions[row]) ? Number.NaN : 0;
    for (let position = 0; position <= last; position++) copyRange(blank, 0, length, outputs[position], 0);
    for (let row = 0; row < length; row++) {
      if (blank[row] === 0) outputs[positions[row] < 0 ? kept.length : positions[row]][row] = 1;
    }
  },
}) {}
