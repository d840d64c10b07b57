// The learners that have no exact reference, each against the outcome that it must reach.
import { Autoencoder, loadFeature, PCA, SymbolicTransformer } from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, failure } from "../support/helpers.js";
import { correlation, draws, mean, pluck, range, sum } from "./tables.js";

const SEEDS = [0, 1, 2, 3, 4];

describe("SymbolicTransformer", () => {
  const { uniform, noise } = draws(1);
  const rows = range(800).map(() => {
    const [x1, x2, x3, x4, x5] = range(5).map(() => uniform(-2, 2));
    return { x1, x2, x3, x4, x5, y: x1 * x2 + x3 * x4 + noise(0.1) };
  });

  function bestLaterCorrelation(data, seed) {
    const symbolic = new SymbolicTransformer({ target: "y", seed, folds: 2 });
    symbolic.fit(data.slice(0, 600));
    const later = symbolic.transform(data.slice(600));
    const y = pluck(data.slice(600), "y");
    return Math.max(...later.names.map((name) => Math.abs(correlation(later.column(name), y))));
  }

  test("finds x1 x2 + x3 x4 for at least 4 of 5 seeds", () => {
    expect(SEEDS.filter((seed) => bestLaterCorrelation(rows, seed) > 0.95).length).toBeGreaterThanOrEqual(4);
  });

  test("finds nothing that lasts in a shuffled target", () => {
    const order = rows.map(({ y }) => [uniform(), y]).sort(([a], [b]) => a - b);
    const shuffled = rows.map((row, at) => ({ ...row, y: order[at][1] }));
    expect(bestLaterCorrelation(shuffled, 0)).toBeLessThan(0.3);
  });

  /** A feature on two columns whose one output is the given formula. */
  function withFormula(formula, [a, b] = ["a", "b"]) {
    const symbolic = new SymbolicTransformer({
      target: "y",
      components: 1,
      populationSize: 9,
      generations: 1,
    });
    symbolic.fit({ [a]: [1, 2, 3, 5], [b]: [4, 1, 3, 9], y: [1, 5, 2, 7] });
    const saved = symbolic.toJSON();
    saved.state.units[0].learned = [{ formula, slope: 1, intercept: 0, correlation: 1 }];
    return loadFeature(saved);
  }

  test.each([
    ["sub(a, b)", -6],
    ["div(add(a, b), mul(b, b))", -0.5],
    ["sqrt(a)", 2],
    ["log(a)", Math.log(4)],
    ["neg(inv(abs(a)))", -0.25],
    ["add(b, div(a, sub(b, b)))", 2],
    ["add(b, log(sub(a, a)))", 2],
  ])("with a = -4 and b = 2, %s is %d", (formula, value) => {
    expect(withFormula(formula).update({ a: -4, b: 2 })).toEqual({ symbolic__1: value });
  });

  test("stays finite when a product overflows, and is NaN only where its own columns are missing", () => {
    const later = withFormula("mul(a, a)").transform({ a: [1e200, NaN, 3], b: [1, 1, NaN] });
    expect([...later.column("symbolic__1")]).toEqual([0, NaN, 9]);
  });

  test("quotes awkward column names, and tells a column from the function of the same name", () => {
    const symbolic = withFormula('add(add, "Adj \\"Close\\", (x)")', ["add", 'Adj "Close", (x)']);
    expect(symbolic.update({ add: 1, 'Adj "Close", (x)': 2 })).toEqual({ symbolic__1: 3 });
  });

  test.each(["", "add(a)", "a, b", "add(a, c)", "exp(a)", "a + b", "constructor(a)", "neg(a"])(
    "refuses to load the formula %j",
    (formula) => {
      expect(failure(() => withFormula(formula), "INVALID_STATE").message).toContain("formula");
    },
  );

  test("keeps the training rows' outputs on the target's scale, though each fold has its own formula", () => {
    const data = rows.slice(0, 100).map(({ x1, x2 }) => ({ x1, x2, y: 50 - 7 * x1 * x2 }));
    const symbolic = new SymbolicTransformer({
      target: "y",
      components: 1,
      populationSize: 200,
      generations: 5,
    });
    expectClose(symbolic.fit(data).column("symbolic__1"), pluck(data, "y"));
  });

  test("says when the target is constant", () => {
    const fit = () => new SymbolicTransformer({ target: "y" }).fit({ a: [1, 2, 3], y: [4, 4, 4] });
    expect(failure(fit, "CANNOT_LEARN").message).toContain("target is constant");
  });
});

describe("Autoencoder", () => {
  const { uniform, noise } = draws(2);
  const rows = range(800).map(() => {
    const u = uniform(-1, 1);
    const [a, b, c, d] = [u, u * u, Math.sin(3 * u), Math.cos(3 * u)].map((value) => value + noise(0.02));
    return { a, b, c, d };
  });
  const [train, later] = [rows.slice(0, 600), rows.slice(600)];

  test("rebuilds a curve with under 0.3 of PCA's error, for at least 4 of 5 seeds", () => {
    // What one component leaves out is the sum of the other three, squared.
    const pca = new PCA({ standardize: true });
    pca.fit(train);
    const scores = pca.transform(later).toMatrix();
    const linearError = mean(scores.map((row) => sum(row.slice(1).map((score) => score ** 2)) / 4));
    const errors = SEEDS.map((seed) => {
      const encoder = new Autoencoder({ components: 1, seed });
      encoder.fit(train);
      return mean(encoder.transform(later).column("autoencoder__error"));
    });
    expect(errors.filter((error) => error < 0.3 * linearError).length).toBeGreaterThanOrEqual(4);
  });

  test("writes what its learned layers give", () => {
    const encoder = new Autoencoder({ hidden: [5], epochs: 2 });
    encoder.fit(train);
    const { means, scales, layers } = encoder.learned[0].values;
    const pass = (values, { weights, biases }) =>
      weights.map((line, unit) => biases[unit] + sum(line.map((weight, at) => weight * values[at])));
    const scaled = Object.values(later[0]).map((value, at) => (value - means[at]) / scales[at]);
    const code = pass(pass(scaled, layers[0]).map(Math.tanh), layers[1]);
    const rebuilt = pass(pass(code, layers[2]).map(Math.tanh), layers[3]);
    const error = mean(rebuilt.map((value, at) => (value - scaled[at]) ** 2));
    expectClose(Object.values(encoder.update(later[0])), [...code, error]);
  });
});
