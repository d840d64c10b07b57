import { fitTreeClassifier, fitTreeRegressor } from "./boosting.js";
import type { Classifier, Learner } from "./learner.js";
import { fitLogistic } from "./logistic.js";
import { fitRidge, type Penalty } from "./ridge.js";

export type { Columns, Learner, Regressor } from "./learner.js";

export const MODEL_NAMES = ["ridge", "trees"] as const;

export interface ModelSettings {
  /** The penalty of "ridge". By default 1, but "auto" for classes when the columns outnumber the rows. */
  readonly alpha?: Penalty;
  /** For the rows that "trees" samples. By default 0. */
  readonly seed?: number;
}

export function builtInLearner(
  name: (typeof MODEL_NAMES)[number],
  { alpha, seed = 0 }: ModelSettings = {},
): Learner {
  if (name === "trees") {
    return {
      fitRegressor: (columns, labels) => fitTreeRegressor(columns, labels, seed),
      fitClassifier: onSeenClasses((columns, codes, count) => fitTreeClassifier(columns, codes, count, seed)),
    };
  }
  return {
    fitRegressor: (columns, labels) => fitRidge(columns, labels, alpha ?? 1),
    fitClassifier: onSeenClasses((columns, codes, count) =>
      fitLogistic(columns, codes, count, alpha ?? (columns.length > codes.length ? "auto" : 1)),
    ),
  };
}

/** Fits on the classes that occur. The others have a probability of 0. */
function onSeenClasses(fit: Learner["fitClassifier"]): Learner["fitClassifier"] {
  return (train, codes, classCount) => {
    const seen = [...new Set(codes)].sort((a, b) => a - b);
    const classify: Classifier =
      seen.length > 1
        ? fit(
            train,
            codes.map((code) => seen.indexOf(code)),
            seen.length,
          )
        : (columns) => [new Float64Array(columns[0].length).fill(1)];
    return (columns) => {
      const probabilities = classify(columns);
      return Array.from(
        { length: classCount },
        (_, code) => probabilities[seen.indexOf(code)] ?? new Float64Array(columns[0].length),
      );
    };
  };
}
