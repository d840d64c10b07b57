// Each SIMD kernel, through the public API and so with all its copies, against a plain loop with the same result.
import assert from "node:assert/strict";
import {
  extract,
  FractionalDifference,
  Frame,
  KMeans,
  NeighborDistances,
  PCA,
  ta,
  WeightedWindowFeature,
} from "../../dist/index.js";
import { figure, nanosecondsPerRow, printTable, seededRandom, verdict } from "../measure.mjs";
import * as plain from "../plain-loops.mjs";

const TARGET = 1.5;
const WINDOW = 50;

const random = seededRandom();
const noise = (length) => Float64Array.from({ length }, () => random() - 0.5);
const table = (rows) =>
  Frame.from(Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`x${at}`, noise(rows)])));
const lastOf = (frame) => frame.column(frame.names.at(-1)).at(-1);

function compare(name, rows, ours, theirs) {
  assert.ok(Math.abs(ours() / theirs() - 1) < 1e-6, `${name}: the results differ`);
  const [own, other] = nanosecondsPerRow([ours, theirs], rows);
  const target = `${TARGET}×: ${verdict(other >= TARGET * own)}`;
  return [name, figure(own), figure(other), `${figure(other / own)}×`, target];
}

/** `makeLoop` gets what the feature learned. */
function compareMap(name, feature, rows, makeLoop) {
  feature.fit(table(2000));
  const data = table(rows);
  return compare(
    name,
    rows,
    () => lastOf(feature.transform(data)),
    makeLoop(feature.learned[0].values, data),
  );
}

function compareWindow(name, feature) {
  // The weights are the response to a single 1, read backwards.
  const impulse = new Float64Array(2 * WINDOW - 1).with(WINDOW - 1, 1);
  const response = feature.fit(impulse);
  const weights = response
    .column(response.names[0])
    .slice(WINDOW - 1)
    .reverse();
  const values = noise(100_000);
  return compare(
    name,
    values.length,
    () => lastOf(feature.fit(values)),
    () => plain.weighWindows(values, weights),
  );
}

const series = noise(2000);
const compareSeries = (name, ours, theirs) => compare(name, series.length, ours, theirs);

printTable(
  "SIMD kernels, in ns a row",
  ["work", "nopeek", "plain loop", "ratio", "target"],
  [
    compareMap("`PCA`, 20 components of 20", new PCA(), 20_000, ({ means, loadings }, data) => {
      const columns = data.names.map((name) => data.column(name));
      return () => plain.project(columns, means, loadings);
    }),
    compareMap(
      "`KMeans`, 8 clusters of 20 columns",
      new KMeans({ outputs: ["cluster"] }),
      20_000,
      ({ centroids }, data) => {
        const rows = data.toMatrix();
        return () => plain.nearestPoints(rows, centroids).position;
      },
    ),
    compareMap(
      "`NeighborDistances` to 2,000 rows",
      new NeighborDistances({ neighbors: 1 }),
      200,
      (learned, data) => {
        const rows = data.toMatrix();
        return () => plain.nearestPoints(rows, learned.rows).distance;
      },
    ),
    compareWindow("a Hann window of 50", new WeightedWindowFeature({ shape: "hann", window: WINDOW })),
    compareWindow("`FractionalDifference`, 50", new FractionalDifference({ window: WINDOW })),
    compareWindow("Legoux's average, 50", new ta.ArnaudLegouxMovingAverage({ period: WINDOW })),
    compareSeries(
      "sample entropy of 2,000 points",
      () => extract.sampleEntropy(series),
      () => plain.sampleEntropy(series),
    ),
    compareSeries(
      "their matrix profile",
      () => extract.matrixProfile(series, { windows: 36, feature: "max" }),
      () => plain.largestOfMatrixProfile(series, 36),
    ),
    compareSeries(
      "their Lyapunov exponent, dimension 10",
      () => extract.largestLyapunovExponent(series, { tau: 1, dimension: 10, separation: 0, fs: 1 }),
      () => plain.lyapunovExponent(series, 10),
    ),
  ],
);
