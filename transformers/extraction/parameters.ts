// The kinds of parameter that calculators share. What each means is in its calculator's comment.

import * as v from "valibot";
import { option } from "../../src/authoring.js";
import { maximum, mean, median, minimum, variance } from "../../src/math/statistics.js";

export const anyNumber = option.number("");
export const bound = option.custom("", "a number", v.number());
export const notNegative = option.number("", { min: 0 });
export const positive = option.number("", { above: 0 });
export const share = option.number("", { min: 0, max: 1 });
export const count = option.count("");
/** Each bin takes memory. */
export const binCount = option.count("", { max: 1_000_000 });
export const index = option.count("", { min: 0 });
export const flag = option.flag("");

export function oneOf<const Name extends string>(...names: Name[]): v.GenericSchema<Name> {
  return option.choice("", names);
}

/** What `f_agg` may name. */
export const AGGREGATES = {
  mean,
  median,
  var: (values) => variance(values, 0),
  std: (values) => Math.sqrt(variance(values, 0)),
  max: maximum,
  min: minimum,
} satisfies Record<string, (values: Float64Array) => number>;

export type Aggregate = keyof typeof AGGREGATES;

export const aggregate: v.GenericSchema<Aggregate> = oneOf("mean", "median", "var", "std", "max", "min");
