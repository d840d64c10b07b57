import { zeros } from "../../math/linear.js";
import type { Classifier, Columns, Regressor } from "./learner.js";

/** The classes that a model keeps a score for. Of two, only the second: the first has a score of 0. */
export function scoredClasses(classCount: number): number[] {
  return classCount === 2 ? [1] : Array.from({ length: classCount }, (_, code) => code);
}

/** Each class's probability, from the scores of the `scoredClasses`. */
export function softmax(scores: Columns): Float64Array[] {
  const { length } = scores[0];
  const shares = zeros(Math.max(2, scores.length), length);
  if (scores.length === 1) {
    for (let row = 0; row < length; row++) {
      const odds = Math.exp(scores[0][row]);
      shares[0][row] = 1 / (1 + odds);
      shares[1][row] = 1 / (1 + 1 / odds);
    }
    return shares;
  }
  for (let row = 0; row < length; row++) {
    let largest = scores[0][row];
    for (let code = 1; code < scores.length; code++) largest = Math.max(largest, scores[code][row]);
    let total = 0;
    for (let code = 0; code < scores.length; code++) {
      shares[code][row] = Math.exp(scores[code][row] - largest);
      total += shares[code][row];
    }
    for (let code = 0; code < scores.length; code++) shares[code][row] /= total;
  }
  return shares;
}

export function softmaxClassifier(scorers: readonly Regressor[]): Classifier {
  return (columns) => softmax(scorers.map((score) => score(columns)));
}

/** The log loss, summed over the rows. */
export function totalLogLoss(probabilities: Columns, codes: Float64Array): number {
  let total = 0;
  for (let row = 0; row < codes.length; row++) total -= Math.log(probabilities[codes[row]][row]);
  return total;
}

/** 1 in the rows of the class, and 0 in the others. */
export function indicator(codes: Float64Array, code: number): Float64Array {
  return codes.map((own) => Number(own === code));
}
