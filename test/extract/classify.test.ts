import {
  crossValidate,
  extractFeatures,
  MiniRocket,
  Pipeline,
  StandardScaler,
  seriesToRows,
  toTrainingSet,
} from "nopeek";
import { expect, test } from "vitest";
import { seeded } from "../support/helpers.js";

// A bump up or down, at a random place and level. The numeric ids are sorted by class.
const random = seeded(4);
const recordings = Array.from({ length: 20 }, (_, id) => {
  const [sign, middle] = [id < 10 ? 1 : -1, 8 + 24 * random()];
  const point = (t) => sign * Math.exp(-((t - middle) ** 2) / 4) + 0.1 * random();
  return Array.from({ length: 40 }, (_, t) => ({ id, t, x: point(t), label: sign > 0 ? "peak" : "dip" }));
}).flat();
const options = { id: "id", time: "t", keep: ["label"] };

test("MiniRocket tells shapes apart wherever they lie", () => {
  const rows = seriesToRows(recordings, options);
  const scores = crossValidate(
    new Pipeline({ target: "label", steps: [new MiniRocket({ features: 840 })] }),
    rows,
  );
  expect(scores.accuracy).toBe(1);
});

test.each([
  ["seriesToRows", () => seriesToRows(recordings, { ...options, length: 1 }), "x__t0"],
  [
    "extractFeatures",
    () => extractFeatures(recordings, { ...options, calculators: { mean: null } }),
    "x__mean",
  ],
])("after %s, the id reaches neither a scaler nor a model", (_, rows, name) => {
  const scaled = new Pipeline({ target: "label", steps: [new StandardScaler()] }).fit(rows());
  expect(toTrainingSet(scaled).names).toEqual([name, `${name}__z`]);
});
