import { cannotLearn, type Sample } from "../../src/authoring.js";

/** The columns of a sample that has rows. No rows say nothing about which columns to drop. */
export function requireRows({ length, inputs }: Sample): readonly Float64Array[] {
  if (length > 0) return inputs;
  throw cannotLearn("there are no fit rows to choose columns by.");
}
