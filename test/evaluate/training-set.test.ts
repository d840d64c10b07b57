import * as tf from "@tensorflow/tfjs";
import { Lags, makeTarget, Pipeline, Rolling, toModelRow, toTrainingSet, walkForwardAsync } from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, failure } from "../support/helpers.js";

const prices = {
  day: [1, 2, 3, 4, 5, 3, 4, 5],
  id: [7, 7, 7, 7, 7, 8, 8, 8],
  close: [10, 11, 13, 16, 20, 50, 40, 45],
  volume: [1, 2, null, 6, 5, 1, 7, 3],
};
const order = { time: "day", groupBy: "id" };
const labelled = makeTarget(prices, { column: "close", kind: "difference", ...order });
const steps = [
  new Lags({ columns: "close", lags: [1] }),
  new Rolling({ columns: "target", window: 1, functions: ["sum"], name: "r" }),
];
const pipeline = () => new Pipeline({ ...order, target: "target", onWarning: "ignore", steps });
const frame = pipeline().fit(labelled);

describe("toTrainingSet", () => {
  test("leaves out labels, times and keys, and each series' warm-up and unlabelled rows", () => {
    expect(toTrainingSet(frame)).toEqual({
      x: [
        [11, 2, 10],
        [13, NaN, 11],
        [16, 6, 13],
        [40, 7, 50],
      ],
      y: [2, 3, 4, 5],
      names: ["close", "volume", "close__lags__lag_1"],
      rows: [1, 2, 3, 6],
      withheld: ["target__r__sum"],
    });
    expect(toTrainingSet(frame, { warmUp: "keep" }).rows).toEqual([0, 1, 2, 3, 5, 6]);
    expect(toTrainingSet(frame.slice(2)).rows).toEqual([0, 1, 4]);
    expect(toTrainingSet(frame.select("target", "close__*")).rows).toEqual([1, 2, 3, 6]);
  });

  test("withholds a label even where it is asked for", () => {
    expect(toTrainingSet(frame, { columns: ["target*", "close"] })).toMatchObject({
      names: ["close"],
      withheld: ["target__r__sum"],
    });
    failure(() => toTrainingSet(frame, { columns: "target" }), "MISSING_COLUMN");
  });

  test.each([
    ["mean", 5],
    ["median", 6],
    [-1, -1],
  ])("fills gaps with %s, and a live row's alike", (missing, value) => {
    const set = toTrainingSet(frame, { missing });
    expect(set.x[1]).toEqual([13, value, 11]);
    const live = pipeline();
    live.fit(labelled);
    const row = live.update({ volume: null, target: null, close: 21, id: 7, day: 6 });
    expect(toModelRow(row, set)).toEqual([21, value, 20]);
    failure(() => toModelRow({ close: 1 }, set), "MISSING_COLUMN");
  });

  test("drops the rows with gaps, and gives one typed array", () => {
    const { x, y } = toTrainingSet(frame, { missing: "drop", format: "float32" });
    expect(x).toEqual(Float32Array.of(11, 2, 10, 16, 6, 13, 40, 7, 50));
    expect(y).toEqual(Float32Array.of(2, 4, 5));
    expect(toTrainingSet(frame, { format: "float64" }).x).toBeInstanceOf(Float64Array);
  });

  test("numbers classes in ascending order, takes booleans, and needs to know the target", () => {
    const data = { name: ["p", "q", "r"], isNew: [true, false, null], kind: ["b", "a", "b"] };
    expect(toTrainingSet(data, { target: "kind" })).toMatchObject({
      x: [[1], [0], [NaN]],
      y: [1, 0, 1],
      classes: ["a", "b"],
    });
    failure(() => toTrainingSet(data), "INVALID_OPTION");
  });
});

describe("makeTarget", () => {
  test("makes a label for each of several horizons, and one is the target", () => {
    const data = makeTarget({ x: [1, 2, 4, 8] }, { horizon: [1, 2] });
    expect(columnsOf(data)).toEqual({
      x: [1, 2, 4, 8],
      target_1: [2, 4, 8, NaN],
      target_2: [4, 8, NaN, NaN],
    });
    expect(failure(() => toTrainingSet(data), "INVALID_OPTION").message).toContain("target_1, target_2");
    expect(toTrainingSet(data, { target: "target_2" })).toMatchObject({
      names: ["x"],
      y: [4, 8],
      withheld: ["target_1"],
    });
    failure(() => makeTarget(prices, { column: "close", horizon: [1, 1] }), "INVALID_OPTION");
  });

  test("with exact reads only the row that is just a duration later, on the zone's calendar", () => {
    const data = { day: ["2024-03-08", "2024-03-09", "2024-03-11", "2024-03-13"], x: [1, 2, 3, 4] };
    const labels = (options) => [
      ...makeTarget(data, { time: "day", horizon: "2d", ...options }).column("target"),
    ];
    expect(labels({})).toEqual([2, 3, 4, NaN]);
    expect(labels({ exact: true, timeZone: "America/New_York" })).toEqual([NaN, 3, 4, NaN]);
    failure(() => labels({ exact: true, horizon: 2 }), "INVALID_OPTION");
  });
});

describe("a TensorFlow.js model", () => {
  const waves = Array.from({ length: 80 }, (_, day) => ({ day, level: Math.sin(day) }));
  const data = makeTarget(waves, { column: "level", time: "day" });
  const lagged = () => new Pipeline({ time: "day", target: "target", steps: [new Lags({ lags: [1] })] });
  async function train(x, y) {
    const model = tf.sequential({
      layers: [tf.layers.dense({ units: 1, inputShape: [x.shape[1]], kernelInitializer: "zeros" })],
    });
    model.compile({ optimizer: tf.train.sgd(0.5), loss: "meanSquaredError" });
    await model.fit(x, y, { epochs: 50, batchSize: 128, shuffle: false, verbose: 0 });
    return model;
  }

  test("learns from the training set, and forecasts from a live row", async () => {
    const feature = lagged();
    const set = toTrainingSet(feature.fit(data), { format: "float32" });
    const model = await train(tf.tensor2d(set.x, [set.rows.length, set.names.length]), tf.tensor1d(set.y));
    const row = toModelRow(feature.update({ day: 80, level: Math.sin(80) }), set);
    expect((await model.predict(tf.tensor2d([row])).data())[0]).toBeCloseTo(Math.sin(81), 3);
  });

  test("is scored by walkForwardAsync", async () => {
    let fitted: tf.Sequential;
    const model = {
      async fit(rows, labels) {
        fitted = await train(tf.tensor2d(rows), tf.tensor1d(labels));
      },
      predict: (rows) => fitted.predict(tf.tensor2d(rows)).array(),
    };
    expect((await walkForwardAsync(lagged(), data, { folds: 1, model })).rmse).toBeLessThan(1e-3);
  });
});
