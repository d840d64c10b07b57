import * as v from "valibot";
import { type Block, cannotLearn, listOf, option, rescale } from "../../src/authoring.js";
import { dot } from "../../src/math/linear.js";
import { learnStandardScale } from "../../src/math/statistics.js";

export const STANDARDIZE_OPTION = {
  standardize: option.flag("Applies a `StandardScaler` first, learned on the complete training rows.", {
    default: false,
  }),
};

/** Each column is read as `(x - mean) / scale`. */
export interface Scaling {
  readonly means: number[];
  readonly scales: number[];
}

/** Without `standardize` it changes nothing. */
export function learnScaling(columns: readonly Float64Array[], standardize: boolean): Scaling {
  if (columns.some((column) => !Number.isFinite(dot(column, column)))) {
    throw cannotLearn(
      "the values are so large that their squares overflow. Divide them by a constant first.",
    );
  }
  const standard = columns.map((column) => (standardize ? learnStandardScale(column) : { mean: 0, std: 1 }));
  return { means: standard.map(({ mean }) => mean), scales: standard.map(({ std }) => std) };
}

export function scalingEntries(columnCount: number): Record<keyof Scaling, v.GenericSchema<number[]>> {
  return {
    means: listOf(v.number(), columnCount),
    scales: listOf(v.pipe(v.number(), v.gtValue(0)), columnCount),
  };
}

export function scaledCopies(columns: readonly Float64Array[], { means, scales }: Scaling): Float64Array[] {
  return columns.map((column, at) => column.map((value) => (value - means[at]) / scales[at]));
}

/** Scales a block's inputs where they lie. */
export function scaleInputs(block: Block, { means, scales }: Scaling): readonly Float64Array[] {
  const { inputs } = block;
  for (let at = 0; at < inputs.length; at++) {
    if (means[at] !== 0 || scales[at] !== 1) rescale(block, inputs[at], means[at], scales[at], inputs[at]);
  }
  return inputs;
}
