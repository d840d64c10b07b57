import { RollingWindow } from "../../../../src/authoring.js";
import { defineIndicator, keepsAny, periodOption } from "../../common/index.js";

/**
 * The sum of the last n values. A flat window gives n times its value.
 *
 * Warm-up: n rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.Sum({ period: 2 }).fit([1, 2, 4]).column("value__sum_2"); // => [NaN, 3, 6]
 */
export class Sum extends defineIndicator({
  type: "ta.Sum",
  summary: "The sum of the last values (SUM).",
  options: { period: periodOption(30) },
  name: ({ period }) => `sum_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ window: new RollingWindow(options.period) }),
  run(block, { window }) {
    window.push(block, block.inputs[0]).sum(block.outputs[0]);
  },
}) {}

/**
 * The highest of the last n values. `periodsSinceMaximum` says how many bars ago it came. Of equal values the
 * newest counts, so a flat window has 0 there.
 *
 * Warm-up: n rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const highest = new ta.Maximum({ period: 3 }).fit([5, 2, 4, 1, 4]);
 * highest.column("value__max_3"); // => [NaN, NaN, 5, 4, 4]
 * highest.column("value__max_3__periodsSinceMaximum"); // => [NaN, NaN, 2, 1, 0]
 */
export class Maximum extends defineIndicator({
  type: "ta.Maximum",
  summary: "The highest of the last values, and its age (MAX).",
  options: { period: periodOption(30) },
  name: ({ period }) => `max_${period}`,
  warmUp: ({ period }) => period,
  outputs: () => ["", "periodsSinceMaximum"],
  prepare: ({ options }) => keepsAny(options, ["periodsSinceMaximum"]),
  state: ({ options }) => ({ window: new RollingWindow(options.period) }),
  run(block, { window }, { prepared: hasAge }) {
    window.push(block, block.inputs[0]).max(block.outputs[0]);
    if (hasAge) window.rowsSinceMax("newest", block.outputs[1]);
  },
}) {}

/**
 * The lowest of the last n values. `periodsSinceMinimum` says how many bars ago it came. Of equal values the
 * newest counts, so a flat window has 0 there.
 *
 * Warm-up: n rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const lowest = new ta.Minimum({ period: 3 }).fit([1, 4, 2, 5, 2]);
 * lowest.column("value__min_3"); // => [NaN, NaN, 1, 2, 2]
 * lowest.column("value__min_3__periodsSinceMinimum"); // => [NaN, NaN, 2, 1, 0]
 */
export class Minimum extends defineIndicator({
  type: "ta.Minimum",
  summary: "The lowest of the last values, and its age (MIN).",
  options: { period: periodOption(30) },
  name: ({ period }) => `min_${period}`,
  warmUp: ({ period }) => period,
  outputs: () => ["", "periodsSinceMinimum"],
  prepare: ({ options }) => keepsAny(options, ["periodsSinceMinimum"]),
  state: ({ options }) => ({ window: new RollingWindow(options.period) }),
  run(block, { window }, { prepared: hasAge }) {
    window.push(block, block.inputs[0]).min(block.outputs[0]);
    if (hasAge) window.rowsSinceMin("newest", block.outputs[1]);
  },
}) {}
