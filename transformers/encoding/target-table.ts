// The table of target statistics by category that both target encoders learn and look up.
import * as v from "valibot";
import {
  type Block,
  bucketRows,
  cannotLearn,
  double,
  listOf,
  option,
  type Sample,
} from "../../src/authoring.js";
import { type Operation, operationName } from "../../src/math/operations.js";
import { presentValues } from "../../src/math/statistics.js";

export const OPERATIONS_OPTION = {
  operations: option.list(option.operation("Applied to the targets. `std` divides by the count less 1."), {
    default: ["mean"],
  }),
};

/** One operation's encodings, by each category's position in `categories`. */
export interface Encodings {
  readonly byCategory: number[];
  readonly unseen: number;
}

interface Shape {
  readonly options: { readonly operations: readonly Operation[] };
  readonly categories: readonly string[];
}

/** The present targets: all of them, and those of each category. */
export function splitTargets(
  { inputs, target }: Sample,
  categoryCount: number,
): { all: Float64Array; byCategory: Float64Array[] } {
  const all = presentValues(target);
  if (all.length === 0) throw cannotLearn("the target is missing on every fit row.");
  // Rows that lack a category or a target go under one more code, which is left out.
  const codes = new Int32Array(target.length);
  for (let row = 0; row < codes.length; row++) {
    codes[row] = Number.isNaN(inputs[0][row]) || Number.isNaN(target[row]) ? categoryCount : inputs[0][row];
  }
  const { order, bounds } = bucketRows(codes, categoryCount + 1);
  const sorted = target.map((_, position) => target[order[position]]);
  return {
    all,
    byCategory: Array.from({ length: categoryCount }, (_, code) =>
      sorted.subarray(bounds[code], bounds[code + 1]),
    ),
  };
}

export function encodingsSchema({ options, categories }: Shape): v.GenericSchema<Encodings[]> {
  return listOf(
    v.strictObject({ byCategory: listOf(double, categories.length), unseen: double }),
    options.operations.length,
  );
}

export function encodingOutputs({ options: { operations } }: Shape): string[] {
  return operations.length === 1 ? [""] : operations.map(operationName);
}

export function lookUp(block: Block, tables: readonly Encodings[]): void {
  const codes = block.inputs[0];
  for (let position = 0; position < tables.length; position++) {
    const { byCategory, unseen } = tables[position];
    const out = block.outputs[position];
    for (let row = 0; row < block.length; row++) out[row] = codes[row] >= 0 ? byCategory[codes[row]] : unseen;
  }
}
