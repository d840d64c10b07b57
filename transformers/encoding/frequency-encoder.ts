import * as v from "valibot";
import { defineFeature, listOf, option } from "../../src/authoring.js";
import { countCategories, encode, MIN_COUNT_OPTION, MISSING_OPTION, tableSize } from "./vocabulary.js";

/**
 * The fraction of the training rows that have the row's category, or their number. Later rows are not counted. A rare or
 * unseen category is 0. `columns` defaults to the text columns, if there are any.
 *
 * Warm-up: none.
 *
 * Missing values: they are left out of the frequencies, and come out as NaN. With `missingAsCategory` they are counted
 * like any other category.
 *
 * @example
 * const encoder = new FrequencyEncoder();
 * encoder.fit({ city: ["Oslo", "Lima", "Oslo", "Oslo"] }).column("city__frequency"); // => [0.75, 0.25, 0.75, 0.75]
 * encoder.transform({ city: ["Lima", "Accra"] }).column("city__frequency"); // => [0.25, 0]
 */
export class FrequencyEncoder extends defineFeature({
  type: "FrequencyEncoder",
  summary: "The frequency of each category in the training rows.",
  options: {
    ...MIN_COUNT_OPTION,
    normalize: option.flag("Writes a fraction of the rows, not their number.", { default: true }),
    ...MISSING_OPTION,
  },
  reads: "categories",
  name: () => "frequency",
  learn: ({ inputs }, context) => ({ counts: countCategories(inputs[0], context) }),
  learnedSchema: (context) => v.strictObject({ counts: listOf(v.number(), tableSize(context)) }),
  infallible: true,
  prepare({ options: { minCount, normalize }, learned: { counts } }) {
    const divisor = normalize ? counts.reduce((total, count) => total + count, 0) : 1;
    return counts.map((count) => (count < minCount ? 0 : count / divisor));
  },
  run(block, _state, { options, prepared: table }) {
    encode(
      block,
      table,
      0,
      options.missingAsCategory ? table[table.length - 1] : Number.NaN,
      block.outputs[0],
    );
  },
}) {}
