// What every step of the interact and map stages that learns must do.
import { createFeature, loadFeature, Pipeline, Rolling } from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, failure } from "../support/helpers.js";
import { mapCells, noiseRows } from "./tables.js";

const LEARNERS = {
  Lowess: { target: "y" },
  DecisionTreeDiscretizer: { target: "y" },
  SymbolicTransformer: {
    target: "y",
    components: 2,
    populationSize: 20,
    generations: 2,
    functions: ["mul", "div"],
  },
  Autoregression: {},
  QuantileNormalizer: {},
  PCA: {},
  KernelPCA: { standardize: true },
  CrossLagCCA: {},
  Autoencoder: { epochs: 2 },
  LocallyLinearEmbedding: {},
  FeatureAgglomeration: {},
  NeighborDistances: {},
  KMeans: { clusters: 3 },
};
const IN_THE_COLUMNS_UNIT = [
  "Autoregression",
  "QuantileNormalizer",
  "PCA",
  "FeatureAgglomeration",
  "NeighborDistances",
];

const rows = noiseRows(70, ["a", "b", "c", "y"]);
const [train, later] = [rows.slice(0, 60), rows.slice(60)];

describe.each(Object.entries(LEARNERS))("%s", (type, options) => {
  const create = (columns = ["a", "b", "c"]) => createFeature({ type, options: { ...options, columns } });

  function fitted(data = train) {
    const feature = create();
    feature.fit(data);
    return feature;
  }

  test("learns after an earlier step's warm-up what it learns without those rows", () => {
    const rolling = new Rolling({ columns: ["a", "b", "c"], window: 5, functions: ["mean"] });
    const pipeline = new Pipeline({ steps: [rolling, create(["*__mean"])] });
    const warm = pipeline.fit(train).slice(4);
    const alone = create(["*__mean"]);
    alone.fit(warm);
    const next = pipeline.transform(later);
    expect(next.select(alone.outputNames).toRows()).toEqual(alone.transform(next).toRows());
  });

  test("says so when no training row is complete", () => {
    const gappy = train.map((row) => ({ ...row, b: NaN }));
    expect(failure(() => fitted(gappy), "CANNOT_LEARN").message).toMatch(/needs at least \d+ .* but has 0/);
  });

  test("on constant columns it either says why it cannot learn, or gives finite values", () => {
    const flat = train.map(({ y }) => ({ a: 0.1, b: 0.1, c: 7, y }));
    let outcome = "finite";
    try {
      if (!fitted(flat).transform(later).toMatrix().flat().every(Number.isFinite)) outcome = "not finite";
    } catch (error) {
      outcome = error.message;
    }
    expect(outcome).toMatch(/^finite$|constant|distinct/);
  });

  test("reads later columns by name, in any order", () => {
    const turned = later.map(({ a, b, c }) => ({ c, a, b }));
    expect(fitted().transform(turned).toRows()).toEqual(fitted().transform(later).toRows());
  });

  test("treats values of 1e-9 as it does values of 1", () => {
    const unit = 2 ** -30;
    const shrink = (data) => mapCells(data, (cell, name) => (name === "y" ? cell : cell * unit));
    const small = fitted(shrink(train)).transform(shrink(later));
    const usual = fitted().transform(later);
    for (const name of usual.names) {
      const factor = IN_THE_COLUMNS_UNIT.includes(type) || name.includes("__distance_") ? unit : 1;
      expectClose(
        small.column(name),
        usual.column(name).map((value) => value * factor),
        { relative: 1e-8 },
      );
    }
  });

  test("refuses to load learned values that have lost an entry", () => {
    const saved = fitted().toJSON();
    const { learned } = saved.state.units[0];
    (Array.isArray(learned) ? learned : Object.values(learned.past ?? learned).find(Array.isArray)).pop();
    failure(() => loadFeature(saved), "INVALID_STATE");
  });
});
