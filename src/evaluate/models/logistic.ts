import { addScaled, combine, dot } from "../../math/linear.js";
import { minimizeBetween, minimizeConvex } from "../../math/minimize.js";
import { sum } from "../../math/statistics.js";
import { Design } from "./design.js";
import type { Classifier, Columns } from "./learner.js";
import { fitValidatedRidges, type Penalty } from "./ridge.js";
import { indicator, scoredClasses, softmax, softmaxClassifier, totalLogLoss } from "./softmax.js";

/** The largest second derivative of the log loss by a score. */
const CURVATURE = 0.25;

/** Multinomial logistic regression on standardized columns. Each of two or more classes must occur. */
export function fitLogistic(
  columns: Columns,
  codes: Float64Array,
  classCount: number,
  alpha: Penalty,
): Classifier {
  const design = new Design(columns);
  return alpha === "auto"
    ? fitPrevalidated(design, codes, classCount)
    : fitPenalized(design, codes, classCount, alpha);
}

/** Minimizes the summed log loss plus `alpha / 2` times the squared weights. */
function fitPenalized(design: Design, codes: Float64Array, classCount: number, alpha: number): Classifier {
  const { length } = design;
  const { scores, squares, toWeights } = design.components();
  // On orthogonal terms that are scaled to a like curvature, the search takes few steps. The last is the intercept.
  const terms = [...scores, new Float64Array(length).fill(1)];
  const penalties = [...squares.map(() => alpha), 0];
  const units = [...squares, length].map((square, at) => 1 / Math.sqrt(CURVATURE * square + penalties[at]));
  const classes = scoredClasses(classCount);
  const indicators = classes.map((code) => indicator(codes, code));
  const coefficientsAt = (point: Float64Array): Float64Array[] =>
    classes.map((_, line) => Float64Array.from(units, (unit, at) => unit * point[line * terms.length + at]));

  const objective = (point: Float64Array, gradient: Float64Array): number => {
    const lines = coefficientsAt(point);
    const probabilities = softmax(lines.map((coefficients) => combine(terms, coefficients, length)));
    let cost = totalLogLoss(probabilities, codes);
    for (const [line, coefficients] of lines.entries()) {
      const errors = addScaled(probabilities[classes[line]], indicators[line], -1);
      for (const [at, coefficient] of coefficients.entries()) {
        cost += (penalties[at] * coefficient ** 2) / 2;
        gradient[line * terms.length + at] =
          units[at] * (dot(terms[at], errors) + penalties[at] * coefficient);
      }
    }
    return cost;
  };
  const lines = coefficientsAt(minimizeConvex(objective, classes.length * terms.length, 1e-6));
  return softmaxClassifier(
    lines.map((line) => design.predictor(toWeights(line.subarray(0, -1)), line[scores.length])),
  );
}

/**
 * Prevalidated ridge (Dempster, Webb and Schmidt, 2024): a ridge classifier, whose scores are multiplied by the one
 * factor that gives its leave-one-out scores the least log loss.
 */
function fitPrevalidated(design: Design, codes: Float64Array, classCount: number): Classifier {
  const signs = scoredClasses(classCount).map((code) => codes.map((own) => (own === code ? 1 : -1)));
  const ridges = fitValidatedRidges(design, signs);
  const scaled = (scores: Float64Array, factor: number): Float64Array =>
    scores.map((score) => score * factor);
  const loss = (logFactor: number): number => {
    const probabilities = softmax(ridges.map(({ leftOut }) => scaled(leftOut, Math.exp(logFactor))));
    // One more row, spread over all rows and classes, keeps the factor finite when no row is misclassified.
    const spread = sum(Float64Array.from(probabilities, (shares) => sum(shares.map(Math.log))));
    return totalLogLoss(probabilities, codes) - spread / (classCount * codes.length);
  };
  const factor = Math.exp(minimizeBetween(loss, -5, 4, 1e-4));
  return (columns) => softmax(ridges.map(({ predict }) => scaled(predict(columns), factor)));
}
