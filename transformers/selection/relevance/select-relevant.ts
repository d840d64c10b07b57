import { defineSelector } from "../../../src/authoring.js";
import { assessRelevance, RELEVANCE_OPTIONS } from "./assess.js";

/**
 * Tests each column for dependence with the target on the training rows, and from then on drops those that fail.
 * Columns outside `columns` pass through. `relevanceTable` shows the p-values behind the choice.
 *
 * | target | feature with two values | feature with more |
 * | --- | --- | --- |
 * | real | Kolmogorov-Smirnov | Kendall's tau |
 * | classes, each against the rest | Fisher's exact test | Mann-Whitney |
 *
 * The Benjamini-Yekutieli procedure then holds the false discovery rate to `fdrLevel`. The tests
 * take the rows to be independent, so two series that merely trend will pass.
 *
 * Warm-up: none.
 *
 * Missing values: each column is tested on the rows that have both it and a label. One that is constant or
 * missing on all of them is dropped.
 *
 * @example
 * const select = new SelectRelevant({ target: "sold" });
 * const sold = [1, 2, 3, 4, 5, 6, 7, 8];
 * select.fit({ price: [9, 8, 7, 6, 5, 4, 3, 2], noise: [3, 8, 1, 6, 7, 2, 5, 4], sold }).names; // => ["price", "sold"]
 */
export class SelectRelevant extends defineSelector({
  type: "SelectRelevant",
  summary: "Keeps the columns that depend on the target, with a bound on the false discovery rate.",
  options: RELEVANCE_OPTIONS,
  readsTarget: true,
  choose: ({ inputs, target }, { options, targetIsText }) =>
    assessRelevance(inputs, target, targetIsText, options).relevant,
}) {}
