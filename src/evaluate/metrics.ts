import { ascendingOrder } from "../math/order.js";
import { mean } from "../math/statistics.js";

/** For regression one array of values; for classes, each class's probability in each row. */
export type Predictions = readonly Float64Array[];

/** A certain and wrong answer costs this much, and not infinity. */
const LEAST_PROBABILITY = Number.EPSILON;

export interface Metrics {
  /** The root mean squared error. For classes the error is the probability that the true class did not get. */
  readonly rmse: number;
  /** The mean absolute error. */
  readonly mae: number;
  /** For classes: the area under the ROC curve. With more than two, the mean of each class against the rest. */
  readonly auc?: number;
  /** For classes: the mean of `-ln p`, where p is the probability of the true class. */
  readonly logLoss?: number;
  /** For classes: the fraction of rows whose most probable class is the true one. */
  readonly accuracy?: number;
}

export function measure(predictions: Predictions, actual: Float64Array): Metrics {
  const misses = missesOf(predictions, actual);
  const errors = { rmse: rootMeanSquare(misses), mae: mean(misses) };
  if (predictions.length === 1) return errors;
  const hits = likeliestClasses(predictions).map((code, row) => Number(code === actual[row]));
  const areas = Float64Array.from(predictions, (scores, code) => areaUnderCurve(scores, actual, code));
  return {
    ...errors,
    auc: mean(areas.filter(Number.isFinite)),
    logLoss: loss(predictions, actual),
    accuracy: mean(hits),
  };
}

/** What skill, gain and importance are measured in: the rmse, or for classes the log loss. */
export function loss(predictions: Predictions, actual: Float64Array): number {
  if (predictions.length === 1) return rootMeanSquare(missesOf(predictions, actual));
  return mean(actual.map((code, row) => -Math.log(Math.max(LEAST_PROBABILITY, predictions[code][row]))));
}

export function likeliestClasses(predictions: Predictions): Float64Array {
  return predictions[0].map((_, row) =>
    predictions.reduce((best, own, code) => (own[row] > predictions[best][row] ? code : best), 0),
  );
}

function missesOf(predictions: Predictions, actual: Float64Array): Float64Array {
  return predictions.length === 1
    ? actual.map((value, row) => Math.abs(predictions[0][row] - value))
    : actual.map((code, row) => 1 - predictions[code][row]);
}

function rootMeanSquare(values: Float64Array): number {
  return Math.sqrt(mean(values.map((value) => value * value)));
}

/** The chance that a row of the class scores above a row of another. A tie counts as half. */
function areaUnderCurve(scores: Float64Array, actual: Float64Array, code: number): number {
  const order = ascendingOrder(scores);
  let othersBelow = 0;
  let wins = 0;
  for (let start = 0, end = 0; start < order.length; start = end) {
    let own = 0;
    for (; end < order.length && scores[order[end]] === scores[order[start]]; end++)
      own += Number(actual[order[end]] === code);
    const others = end - start - own;
    wins += own * (othersBelow + others / 2);
    othersBelow += others;
  }
  return wins / (othersBelow * (order.length - othersBelow));
}
