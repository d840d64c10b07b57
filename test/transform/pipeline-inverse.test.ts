import {
  Difference,
  DropConstant,
  Imputer,
  Lags,
  MinMaxScaler,
  Operations,
  PCA,
  PercentChange,
  Pipeline,
  PowerTransformer,
  StandardScaler,
} from "nopeek";
import { expect, test } from "vitest";
import fixtures from "../fixtures/sklearn.json";
import { columnsOf, expectClose, failure, only, randomWalk, reload } from "../support/helpers.js";

const on = (column) => ({ columns: [column] });

test("a chain of steps agrees with scikit-learn's", () => {
  const { series, inverse } = fixtures.steps;
  const steps = [
    new Imputer({ ...on("x"), addIndicator: true }),
    new PowerTransformer(on("x__filled")),
    new MinMaxScaler(on("*__power")),
  ];
  const pipeline = new Pipeline({ steps });
  pipeline.fit({ x: series.gaps });
  const restored = pipeline.inverseTransform({ x__filled__power__minmax: inverse.outputs });
  expectClose(restored.column("x"), inverse.expected, { relative: 1e-6 });
});

test("a scaled difference comes back under any of its three names, and the state stays", () => {
  const pipeline = new Pipeline({ steps: [new Difference(on("x")), new StandardScaler(on("x__diff_1"))] });
  // The differences 1 and 5 have a mean of 3 and a standard deviation of 2.
  pipeline.fit({ x: [10, 11, 16] });
  const saved = JSON.stringify(pipeline);
  for (const data of [{ x__diff_1__z: [0, 1] }, { x: [0, 1] }, [0, 1]])
    expect(columnsOf(pipeline.inverseTransform(data))).toEqual({ x: [19, 24] });
  expect(only(pipeline.inverseTransform({ x__diff_1: [1, 1] }))).toEqual([17, 18]);
  expect(only(pipeline.inverseTransform({ x: [7], x__diff_1: [7], x__diff_1__z: [0] }))).toEqual([19]);
  expect(pipeline.inverseTransform([])).toHaveLength(0);
  expect(JSON.stringify(pipeline)).toBe(saved);
});

test("nested pipelines restore each group through a logarithm, two differences and its own scale", () => {
  const inner = new Pipeline({
    select: ["shop", "t", "*__diff_3"],
    steps: [new Difference(on("*__log")), new Difference({ ...on("*__diff_1"), lag: 3 })],
  });
  const pipeline = new Pipeline({
    time: "t",
    groupBy: "shop",
    steps: [
      new Operations({ ...on("x"), functions: ["sqrt", "log"] }),
      inner,
      new StandardScaler({ ...on("*__diff_3"), learnPerGroup: true }),
    ],
  });
  const rows = randomWalk(60).map((x, row) => ({ t: row >> 1, shop: row % 2, x: x * (1 + (row % 2)) }));
  pipeline.fit(rows.slice(0, 40));
  const saved = JSON.stringify(pipeline);
  const later = rows.slice(40).reverse();
  const outputs = pipeline.preview(later).select("t", "shop", "*__z");
  for (const fitted of [pipeline, pipeline, reload(pipeline)])
    expectClose(
      only(fitted.inverseTransform(outputs)),
      later.map(({ x }) => x),
      { relative: 1e-10 },
    );
  expect(JSON.stringify(pipeline)).toBe(saved);
});

test("a relative change is compounded, over more rows than one block", () => {
  const values = randomWalk(3000);
  const change = new PercentChange({ lag: 2 });
  change.fit(values.slice(0, 5));
  expectClose(only(change.inverseTransform(change.preview(values.slice(5)))), values.slice(5));
});

test("several columns come back through PCA and a scaler, past a selector", () => {
  const data = { a: randomWalk(30, 1), b: randomWalk(30, 2) };
  const steps = [new StandardScaler(), new DropConstant(), new PCA({ ...on("*__z"), components: 2 })];
  const pipeline = new Pipeline({ steps, select: ["pca__*"] });
  const restored = pipeline.inverseTransform(pipeline.fit(data));
  expect(restored.names).toEqual(["a", "b"]);
  for (const name of restored.names) expectClose(restored.column(name), data[name]);
});

test("a step without an inverse is named if it blocks every way, and is skipped if not", () => {
  const pipeline = new Pipeline({ steps: [new Lags({ lags: [1] }), new StandardScaler()] });
  const outputs = pipeline.fit({ x: [0, 2, 7] });
  expectClose(only(pipeline.inverseTransform(outputs)), [0, 2, 7], { absolute: 1e-12 });
  const blocked = () => pipeline.inverseTransform(outputs.select("*lag*__z"));
  expect(failure(blocked, "INVALID_CALL").message).toMatch(/Lags.*cannot be turned back/);
  failure(() => pipeline.inverseTransform({ other: [1] }), "MISSING_COLUMN");
});

test("Operations has no inverse without its logarithm", () => {
  const squares = new Operations({ functions: ["square"] });
  squares.fit([1, 2]);
  failure(() => squares.inverseTransform([1]), "INVALID_CALL");
});
