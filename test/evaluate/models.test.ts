import { describe, expect, test } from "vitest";
import { builtInLearner, MODEL_NAMES } from "../../src/evaluate/models/index.js";
import fixtures from "../fixtures/sklearn.json";
import { expectClose, seeded } from "../support/helpers.js";

const toColumn = (cells) => Float64Array.from(cells, (cell) => cell ?? NaN);
const flat = (columns) => columns.flatMap((column) => [...column]);
const rootMeanSquare = (values) =>
  Math.sqrt(values.reduce((total, value) => total + value ** 2, 0) / values.length);

describe("gives what scikit-learn gives", () => {
  const { tasks, cases } = fixtures.models;
  test.each(cases)(
    "$model with alpha $alpha on $task rows of $classes classes",
    ({ task, model, alpha, classes, output, expected }) => {
      const [train, unseen] = [tasks[task].train, tasks[task].test].map((columns) => columns.map(toColumn));
      // Edges that part the training rows alike are tied, so trees need agree only on those rows.
      const later = model === "trees" ? train.map((column) => column.subarray(0, 40)) : unseen;
      const learner = builtInLearner(model, { alpha: alpha ?? undefined });
      const fit = classes > 0 ? learner.fitClassifier : learner.fitRegressor;
      const predicted = fit(train, toColumn(tasks[task].labels[classes]), classes)(later);
      // scikit-learn's trees keep their gradients in single precision, and a logistic regression is found by search.
      const absolute = model === "ridge" && classes === 0 ? 1e-9 : 1e-5;
      if (output === "values") expectClose(predicted, expected, { absolute });
      else if (output === "probabilities") expectClose(flat(predicted), expected.flat(), { absolute });
      else {
        const rows = expected.map((_, row) => predicted.map((shares) => shares[row]));
        expect(rows.map((shares) => shares.indexOf(Math.max(...shares)))).toEqual(expected);
      }
    },
  );
});

describe.each(MODEL_NAMES)("%s", (name) => {
  const learner = builtInLearner(name);
  const x = Float64Array.from({ length: 100 }, (_, row) => row);

  test("learns nothing from a constant or empty column, and leaves its arguments as they are", () => {
    const columns = [x.map(() => 0.1), x.map(() => NaN)];
    const labels = x.slice();
    expectClose(learner.fitRegressor(columns, labels)([Float64Array.of(7), Float64Array.of(7)]), [49.5]);
    expect([labels, ...columns]).toEqual([x, x.map(() => 0.1), x.map(() => NaN)]);
    const shares = learner.fitClassifier(
      columns,
      x.map((row) => Number(row < 20)),
      2,
    )(columns);
    expectClose([shares[0][0], shares[1][0]], [0.8, 0.2], { absolute: 1e-6 });
  });

  test("a class that does not occur has a probability of 0", () => {
    const ends = [Float64Array.of(0, 99)];
    const shares = learner.fitClassifier(
      [x],
      x.map((row) => (row < 50 ? 0 : 2)),
      3,
    )(ends);
    expectClose(flat(shares), [1, 0, 0, 0, 0, 1], { absolute: 0.01 });
    expect(
      flat(
        learner.fitClassifier(
          [x],
          x.map(() => 1),
          2,
        )(ends),
      ),
    ).toEqual([0, 0, 1, 1]);
  });

  test("one row gives its own label", () => {
    const columns = [Float64Array.of(1), Float64Array.of(2)];
    expect([...learner.fitRegressor(columns, Float64Array.of(5))(columns)]).toEqual([5]);
  });
});

test("without a penalty, a ridge on more columns than rows passes through every label", () => {
  const columns = fixtures.models.tasks.wide.train.map(toColumn);
  const labels = toColumn(fixtures.models.tasks.wide.labels[0]);
  expectClose(builtInLearner("ridge", { alpha: 0 }).fitRegressor(columns, labels)(columns), labels, {
    absolute: 1e-9,
  });
});

test("on wide noise the classifier is unsure, and on a wide signal it is sure", () => {
  const random = seeded(4);
  const codes = Float64Array.from({ length: 60 }, (_, row) => row % 3);
  const draw = (signal) =>
    Array.from({ length: 300 }, (_, at) => codes.map((code) => random() + (code === at % 3 ? signal : 0)));
  const logLoss = (signal) => {
    const shares = builtInLearner("ridge").fitClassifier(draw(signal), codes, 3)(draw(signal));
    return codes.reduce((total, code, row) => total - Math.log(shares[code][row]), 0) / codes.length;
  };
  expect(logLoss(0)).toBeCloseTo(Math.log(3), 1);
  expect(logLoss(0.5)).toBeLessThan(0.05);
});

test("trees tell a missing value from every number, also from one beyond those seen", () => {
  const x = Float64Array.from({ length: 200 }, (_, row) => (row % 2 === 0 ? NaN : row));
  const predict = builtInLearner("trees").fitRegressor(
    [x],
    x.map((value) => Number(Number.isNaN(value))),
  );
  expectClose(predict([Float64Array.of(NaN, -5, 1e9)]), [1, 0, 0], { absolute: 1e-4 });
});

test("on many rows the trees come near the true function, and the seed alone decides the result", () => {
  const random = seeded(2);
  const x = Float64Array.from({ length: 11_000 }, random);
  const labels = x.map((value) => Math.sin(6 * value) + random() - 0.5);
  const grid = Float64Array.from({ length: 50 }, (_, at) => at / 50);
  const [first, again, other] = [1, 1, 2].map((seed) =>
    builtInLearner("trees", { seed }).fitRegressor([x], labels)([grid]),
  );
  // The mean of the 39 rows in one bin has a standard error of 0.046.
  expect(rootMeanSquare(first.map((value, at) => value - Math.sin(6 * grid[at])))).toBeLessThan(0.05);
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});
