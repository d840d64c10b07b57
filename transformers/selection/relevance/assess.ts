// What `relevanceTable` and `SelectRelevant` share: their options, and the way from columns to a verdict.
import { cannotLearn, invalidOption, option, type ParsedOptions } from "../../../src/authoring.js";
import { minimum, presentValues } from "../../../src/math/statistics.js";
import { classPValues, type RankedTarget, rankTarget, realTargetPValue } from "./p-values.js";
import { discoveries } from "./significance/false-discovery.js";

export const RELEVANCE_OPTIONS = {
  fdrLevel: option.number(
    "The false discovery rate: the expected fraction of kept columns that are irrelevant.",
    {
      above: 0,
      max: 1,
      default: 0.05,
    },
  ),
  targetKind: option.choice(
    'What the target holds. With "auto", text, booleans and any two values are classes, and other numbers are real.',
    ["auto", "real", "classes"],
    { default: "auto" },
  ),
  minClasses: option.count(
    "How many classes a column must tell from the rest, where there are more than two.",
    {
      default: 1,
    },
  ),
  hypothesesIndependent: option.flag(
    "Takes the columns to be independent, which keeps more of them: Benjamini-Hochberg, not Benjamini-Yekutieli.",
    { default: false },
  ),
};

type Options = ParsedOptions<typeof RELEVANCE_OPTIONS>;

/** A p-value and a decision for each feature. */
export interface Verdict {
  readonly pValues: Float64Array;
  readonly relevant: readonly boolean[];
}

export interface Assessment extends Verdict {
  /** With more than two classes: each one against the rest, from the least `value` of the target up. */
  readonly byClass: readonly (Verdict & { readonly value: number })[];
}

/** Up to this many classes are believed, however few rows each has. */
const PLAUSIBLE_CLASS_COUNT = 100;

/** A target of text comes as a number for each class. */
export function assessRelevance(
  features: readonly Float64Array[],
  targetValues: Float64Array,
  targetIsText: boolean,
  options: Options,
): Assessment {
  const target = rankTarget(targetValues);
  const isClasses = holdsClasses(target, targetIsText, options);
  checkTarget(target, isClasses, options);
  const judge = (pValues: Float64Array): Verdict => ({
    pValues,
    relevant: discoveries(pValues, options.fdrLevel, options.hypothesesIndependent),
  });
  if (!isClasses) {
    return {
      ...judge(Float64Array.from(features, (values) => realTargetPValue(values, target))),
      byClass: [],
    };
  }

  const byFeature = features.map((values) => classPValues(values, target));
  const judgeClass = (code: number): Verdict =>
    judge(Float64Array.from(byFeature, (pValues) => pValues[code]));
  if (target.levelCount === 2) return { ...judgeClass(0), byClass: [] };
  const byClass = Array.from({ length: target.levelCount }, (_, code) => ({
    ...judgeClass(code),
    value: targetValues[target.rows[target.levels.indexOf(code)]],
  }));
  return {
    pValues: Float64Array.from(byFeature, (pValues) => minimum(presentValues(pValues))),
    relevant: features.map(
      (_, at) => byClass.filter(({ relevant }) => relevant[at]).length >= options.minClasses,
    ),
    byClass,
  };
}

function holdsClasses({ levelCount }: RankedTarget, isText: boolean, { targetKind }: Options): boolean {
  if (targetKind === "auto") return isText || levelCount === 2;
  if (targetKind === "real" && isText) {
    throw invalidOption('the option "targetKind" is "real", but the target does not hold numbers.');
  }
  return targetKind === "classes";
}

function checkTarget({ rows, levelCount }: RankedTarget, isClasses: boolean, { minClasses }: Options): void {
  if (levelCount < 2) {
    const found = levelCount === 0 ? "no row has a known label" : "all known labels are the same";
    throw cannotLearn(`${found}. Relevance needs a target with at least two different values.`);
  }
  if (isClasses && levelCount > Math.max(PLAUSIBLE_CLASS_COUNT, rows.length / 2)) {
    const found = `the target has ${levelCount} classes in ${rows.length} rows`;
    throw cannotLearn(`${found}. If it is a quantity, give it as numbers, with "targetKind" left out.`);
  }
  if (minClasses > 1 && !isClasses) {
    throw invalidOption('the option "minClasses" needs a target of classes. Set "targetKind" to "classes".');
  }
  if (minClasses > levelCount) {
    throw invalidOption(
      `the option "minClasses" is ${minClasses}, but the target has ${levelCount} classes.`,
    );
  }
}
