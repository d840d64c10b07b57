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
import { type Operation, operationName, toReducer } from "../../src/math/operations.js";
import { presentValues } from "../../src/math/statistics.js";
import { classSuffixes, targetsOf } from "./classes.js";
import { type Categorized, encode, tableSize } from "./vocabulary.js";

export const OPERATIONS_OPTION = {
  operations: option.list(option.operation("Applied to the targets. `std` divides by the count minus 1."), {
    default: ["mean"],
  }),
};

/** One operation's encodings, by each category's position in `categories`. Those of missing values may follow. */
export interface Encodings {
  readonly byCategory: number[];
  readonly unseen: number;
  /** For a target of text: the class that counted as 1. */
  readonly class?: string;
}

type Shape = Categorized & { readonly options: { readonly operations: readonly Operation[] } };

/** The non-missing targets: all of them, and those of each category. */
interface SplitTargets {
  readonly all: Float64Array;
  readonly byCategory: Float64Array[];
}

/** The encodings of each operation, class by class. */
export function learnEncodings(
  sample: Sample,
  context: Shape,
  learn: (targets: SplitTargets, reduce: (targets: Float64Array) => number) => Encodings,
): Encodings[] {
  const { classes, columns } = targetsOf(sample);
  return columns.flatMap((target, position) => {
    const split = splitTargets(sample.inputs[0], target, context);
    return context.options.operations.map((operation) => ({
      ...learn(split, toReducer(operation, 1)),
      ...(classes && { class: classes[position] }),
    }));
  });
}

function splitTargets(input: Float64Array, target: Float64Array, context: Categorized): SplitTargets {
  const all = presentValues(target);
  if (all.length === 0) throw cannotLearn("the target is missing on every training row.");
  // Rows that have no entry or no target go under one more code, which is left out.
  const size = tableSize(context);
  const codes = new Int32Array(target.length);
  for (let row = 0; row < codes.length; row++) {
    if (Number.isNaN(target[row])) codes[row] = size;
    else codes[row] = Number.isNaN(input[row]) ? context.categories.length : input[row];
  }
  const { order, bounds } = bucketRows(codes, size + 1);
  const sorted = target.map((_, position) => target[order[position]]);
  return {
    all,
    byCategory: Array.from({ length: size }, (_, code) => sorted.subarray(bounds[code], bounds[code + 1])),
  };
}

function classesOf(tables: readonly Encodings[]): string[] {
  return [...new Set(tables.flatMap((table) => table.class ?? []))];
}

export function encodingsSchema(context: Shape): v.GenericSchema<Encodings[]> {
  return v.pipe(
    v.array(
      v.strictObject({
        byCategory: listOf(double, tableSize(context)),
        unseen: double,
        class: v.optional(v.string()),
      }),
    ),
    v.check(
      (tables) => tables.length === encodingOutputs({ ...context, learned: tables }).length,
      "expected one table for each operation and class",
    ),
  );
}

export function encodingOutputs({
  options: { operations },
  learned = [],
}: Shape & { readonly learned?: readonly Encodings[] }): string[] {
  const names = operations.length === 1 ? [""] : operations.map(operationName);
  return classSuffixes(classesOf(learned)).flatMap((suffix) =>
    names.map((name) => [name, suffix].filter(Boolean).join("__")),
  );
}

export function lookUp(block: Block, { categories }: Categorized, tables: readonly Encodings[]): void {
  for (let position = 0; position < tables.length; position++) {
    const { byCategory, unseen } = tables[position];
    encode(block, byCategory, unseen, byCategory.at(categories.length) ?? unseen, block.outputs[position]);
  }
}
