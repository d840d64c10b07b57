// Histogram gradient boosting, with the default settings of scikit-learn's HistGradientBoosting.
import { addScaled, dot } from "../../math/linear.js";
import { pickNumbers } from "../../math/pick.js";
import { type Random, sampledIndices, seededRandom, shuffledIndices } from "../../math/random.js";
import { mean } from "../../math/statistics.js";
import { binColumn } from "./bins.js";
import type { Classifier, Columns, Regressor } from "./learner.js";
import { indicator, scoredClasses, softmax, softmaxClassifier, totalLogLoss } from "./softmax.js";
import { addTree, type Derivatives, type Tree, TreeGrower, type TreeSize } from "./tree.js";

type Capacity = TreeSize & { readonly rounds: number };

const USUAL_CAPACITY: Capacity = { rounds: 100, leaves: 31, learningRate: 0.1 };
/** From this many rows on, Huber's trees grow larger, and get a round for every `rowsOfRound` rows. */
const LARGE = { rows: 30_000, rowsOfRound: 500, mostRounds: 300, leaves: 63, learningRate: 0.15 };
const ROWS_FOR_BINS = 200_000;
/** With more rows than this, a fraction is held out, and boosting stops when its loss has not fallen for some rounds. */
const EARLY_STOPPING = { rows: 10_000, share: 0.1, rounds: 10 };

/** A row has one score, or one for each of the `scoredClasses`. */
interface Loss {
  /** The best constant scores. */
  readonly starts: readonly number[];
  derivatives(scores: Columns, labels: Float64Array): Derivatives[];
  total(scores: Columns, labels: Float64Array): number;
}

interface Rows {
  readonly columns: Columns;
  readonly labels: Float64Array;
}

export function fitTreeRegressor(columns: Columns, labels: Float64Array, seed: number): Regressor {
  const errors = ([scores]: Columns, actual: Float64Array): Float64Array =>
    addScaled(scores.slice(), actual, -1);
  const loss: Loss = {
    starts: [mean(labels)],
    derivatives: (scores, actual) => [
      { gradients: errors(scores, actual), hessians: new Float64Array(actual.length).fill(1) },
    ],
    total: (scores, actual) => dot(errors(scores, actual), errors(scores, actual)),
  };
  return boost({ columns, labels }, loss, seededRandom(seed))[0];
}

/** Under Huber's loss: errors beyond `bend` count linearly. Each tree is a step of reweighted least squares. */
export function fitHuberTrees(columns: Columns, labels: Float64Array, bend: number, seed: number): Regressor {
  const loss: Loss = {
    starts: [0],
    derivatives: ([scores], actual) => {
      const [gradients, hessians] = [new Float64Array(actual.length), new Float64Array(actual.length)];
      for (let row = 0; row < actual.length; row++) {
        const error = scores[row] - actual[row];
        hessians[row] = Math.min(1, bend / Math.abs(error));
        gradients[row] = hessians[row] * error;
      }
      return [{ gradients, hessians }];
    },
    total: ([scores], actual) =>
      actual.reduce((total, label, row) => {
        const error = Math.abs(scores[row] - label);
        return total + (error < bend ? (error * error) / 2 : bend * (error - bend / 2));
      }, 0),
  };
  const rounds = Math.min(
    LARGE.mostRounds,
    Math.max(USUAL_CAPACITY.rounds, labels.length / LARGE.rowsOfRound),
  );
  const capacity = labels.length < LARGE.rows ? USUAL_CAPACITY : { ...LARGE, rounds };
  return boost({ columns, labels }, loss, seededRandom(seed), capacity)[0];
}

/** Each of two or more classes must occur. */
export function fitTreeClassifier(
  columns: Columns,
  codes: Float64Array,
  classCount: number,
  seed: number,
): Classifier {
  const classes = scoredClasses(classCount);
  const logShare = (code: number): number => Math.log(mean(indicator(codes, code)));
  const loss: Loss = {
    starts: classes.map((code) => logShare(code) - logShare(0)),
    derivatives: (scores, actual) => {
      const probabilities = softmax(scores);
      return classes.map((code) => logLossDerivatives(probabilities[code], actual, code));
    },
    total: (scores, actual) => totalLogLoss(softmax(scores), actual),
  };
  return softmaxClassifier(boost({ columns, labels: codes }, loss, seededRandom(seed)));
}

function logLossDerivatives(probabilities: Float64Array, codes: Float64Array, code: number): Derivatives {
  const gradients = new Float64Array(codes.length);
  const hessians = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++) {
    gradients[row] = probabilities[row] - Number(codes[row] === code);
    hessians[row] = probabilities[row] * (1 - probabilities[row]);
  }
  return { gradients, hessians };
}

function boost(all: Rows, loss: Loss, random: Random, capacity = USUAL_CAPACITY): Regressor[] {
  const { train, heldOut } = holdOut(all, random);
  const sample = sampledIndices(random, train.labels.length, ROWS_FOR_BINS);
  const grower = new TreeGrower(
    train.columns.map((column) => binColumn(column, sample)),
    capacity,
  );
  const startScores = (length: number): Columns =>
    loss.starts.map((start) => new Float64Array(length).fill(start));
  const scores = startScores(train.labels.length);
  const heldOutScores = startScores(heldOut?.labels.length ?? 0);
  const forests = loss.starts.map((): Tree[] => []);
  let best = { round: 0, loss: heldOut ? loss.total(heldOutScores, heldOut.labels) : 0 };
  for (let round = 1; round <= capacity.rounds; round++) {
    const trees = loss
      .derivatives(scores, train.labels)
      .map((derivatives, at) => grower.grow(derivatives, scores[at]));
    for (const [at, tree] of trees.entries()) forests[at].push(tree);
    if (!heldOut) continue;
    for (const [at, tree] of trees.entries()) addTree(tree, heldOut.columns, heldOutScores[at]);
    const reached = loss.total(heldOutScores, heldOut.labels);
    if (reached < best.loss) best = { round, loss: reached };
    if (round - best.round >= EARLY_STOPPING.rounds) break;
  }
  return forests.map((trees, at) => forestPredictor(trees, loss.starts[at]));
}

function forestPredictor(trees: readonly Tree[], start: number): Regressor {
  return (columns) => {
    const scores = new Float64Array(columns[0].length).fill(start);
    for (const tree of trees) addTree(tree, columns, scores);
    return scores;
  };
}

function holdOut(all: Rows, random: Random): { train: Rows; heldOut?: Rows } {
  const { length } = all.labels;
  if (length <= EARLY_STOPPING.rows) return { train: all };
  const shuffled = shuffledIndices(random, length);
  const count = Math.ceil(EARLY_STOPPING.share * length);
  const take = (rows: Int32Array): Rows => ({
    columns: all.columns.map((column) => pickNumbers(column, rows)),
    labels: pickNumbers(all.labels, rows),
  });
  return { train: take(shuffled.subarray(count).sort()), heldOut: take(shuffled.subarray(0, count).sort()) };
}
