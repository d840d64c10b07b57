// The built-in models beside scikit-learn's, on the same matrices and one thread. The trees must come within 3% of the
// error of HistGradientBoosting in at most twice its time. On wide rows, "ridge" must classify like RidgeClassifierCV.
// PYTHON names another interpreter.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { builtInLearner } from "../../dist/modules/src/evaluate/models/index.js";
import { printTable, seededRandom, verdict } from "../measure.mjs";

const TASKS = [
  { model: "trees", rows: 2000, width: 10, classes: 0, missing: 0 },
  { model: "trees", rows: 8000, width: 30, classes: 0, missing: 0.1 },
  { model: "trees", rows: 50_000, width: 20, classes: 0, missing: 0 },
  { model: "trees", rows: 8000, width: 20, classes: 2, missing: 0.1 },
  { model: "trees", rows: 3000, width: 10, classes: 4, missing: 0 },
  { model: "trees", rows: 300, width: 500, classes: 2, missing: 0 },
  { model: "ridge", rows: 300, width: 10_000, classes: 3, missing: 0 },
];

/** Friedman's first function of five hidden causes. Wide rows hold noisy copies of them, and others hold them plainly. */
function sample({ model, width, classes, missing }, length, random) {
  const draw = () => Float64Array.from({ length }, random);
  const [a, b, c, d, e] = Array.from({ length: 5 }, draw);
  const values = a.map(
    (_, row) =>
      10 * Math.sin(Math.PI * a[row] * b[row]) +
      20 * (c[row] - 0.5) ** 2 +
      10 * d[row] +
      5 * e[row] +
      4 * (random() - 0.5),
  );
  const classOf = (value) => Math.max(0, Math.min(classes - 1, Math.floor((value - 14.4) / 4 + classes / 2)));
  const columns = Array.from({ length: width }, (_, at) => {
    const cause = [a, b, c, d, e][at % 5];
    if (model === "ridge") return cause.map((value) => Math.round(100 * value + 500 * random()));
    return (at < 5 ? cause : draw()).map((value) => (random() < missing ? Number.NaN : value));
  });
  return { columns, labels: classes ? values.map(classOf) : values };
}

/** The root mean squared error, the log loss of the trees' classes, or the ridge's share of wrong classes. */
function errorOf({ model, classes }, predicted, labels) {
  const mean = (loss) => labels.reduce((total, label, row) => total + loss(label, row), 0) / labels.length;
  if (!classes) return Math.sqrt(mean((label, row) => (predicted[row] - label) ** 2));
  if (model === "trees") return mean((label, row) => -Math.log(predicted[label][row]));
  return mean((label, row) => Number(predicted.some((shares) => shares[row] > predicted[label][row])));
}

function runOurs({ model, classes }, train, test) {
  const start = process.cpuUsage();
  const learner = builtInLearner(model);
  const fit = classes ? learner.fitClassifier : learner.fitRegressor;
  const predicted = fit(train.columns, train.labels, classes)(test.columns);
  const { user, system } = process.cpuUsage(start);
  return { predicted, seconds: (user + system) / 1e6 };
}

function runPeer(task, train, test) {
  const plain = ({ columns }) => columns.map((column) => [...column]);
  const script = fileURLToPath(new URL("../sklearn_models.py", import.meta.url));
  const { status, stdout } = spawnSync(process.env.PYTHON ?? "python3", [script], {
    input: JSON.stringify({ ...task, train: plain(train), test: plain(test), labels: [...train.labels] }),
    env: { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" },
    maxBuffer: 2 ** 28,
  });
  return status === 0 ? JSON.parse(stdout) : undefined;
}

const lines = TASKS.map((task) => {
  const { model, rows, width, classes, missing } = task;
  const random = seededRandom();
  const train = sample(task, rows, random);
  const test = sample(task, width > 100 ? 400 : 5000, random);
  const [ours, peer] = [runOurs, runPeer].map((run) => run(task, train, test));
  const [error, peerError] = [ours, peer].map(
    (result) => result && errorOf(task, result.predicted, test.labels),
  );
  const name = `${model}, ${rows} × ${width}, ${classes ? `${classes} classes` : "numbers"}${missing ? ", gaps" : ""}`;
  const figures = [error, peerError, ours.seconds, peer?.seconds].map((value) => value?.toFixed(3) ?? "–");
  if (!peer) return [name, ...figures, "skipped: Python cannot run scikit-learn here"];
  return [
    name,
    ...figures,
    verdict(error <= 1.03 * peerError && (model === "ridge" || ours.seconds <= 2 * peer.seconds)),
  ];
});
printTable("Models", ["task", "error", "scikit-learn's", "CPU seconds", "scikit-learn's", "target"], lines);
