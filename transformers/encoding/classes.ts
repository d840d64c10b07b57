// A target of classes, as the numbers that a step for a numeric target can learn from.
import { cannotLearn, type Sample } from "../../src/authoring.js";

/** Each class costs an output, so a column of names or of numbers written as text must not pass for classes. */
const MAX_CLASSES = 100;

export interface Targets {
  /** The class behind each of `columns`. Undefined for a target of numbers. */
  readonly classes: string[] | undefined;
  readonly columns: Float64Array[];
}

/** A target of numbers as it is. Of classes, a column of 0 and 1 for each in sorted order; of two, for the last alone. */
export function targetsOf({ target, classes: labels }: Sample): Targets {
  if (!labels) return { classes: undefined, columns: [target] };
  const all = labels.filter((label) => label !== undefined).sort();
  checkClasses(all);
  const classes = all.length === 2 ? all.slice(1) : all;
  const indicator = (code: number): Float64Array =>
    target.map((own) => (Number.isNaN(own) ? own : Number(own === code)));
  return { classes, columns: classes.map((label) => indicator(labels.indexOf(label))) };
}

/** The suffix of each class's output. A lone output needs none. */
export function classSuffixes(classes: readonly string[] = []): string[] {
  return classes.length > 1 ? classes.map((label) => `is_${label}`) : [""];
}

function checkClasses(classes: readonly string[]): void {
  const numbers = classes.map(Number);
  if (numbers.every(Number.isFinite) && !numbers.every(Number.isInteger))
    throw cannotLearn("the target holds numbers written as text. Convert them to numbers.");
  if (classes.length < 2 || classes.length > MAX_CLASSES)
    throw cannotLearn(`a target of text needs 2 to ${MAX_CLASSES} classes, but has ${classes.length}.`);
}
