// The plain sums add their terms in the kernels' order, so most results must have identical output.
import { KMeans, NeighborDistances, PCA } from "nopeek";
import { describe, expect, test } from "vitest";
import { NeighborIndex } from "../../src/math/neighbor-index.js";
import { PackedLines } from "../../src/math/packed-lines.js";
import { asColumns, asData, dot, noiseRows, range, squaredDistance, sum } from "./plain.js";

const blank = (lines, length) => range(lines).map(() => new Float64Array(length));

describe.each([
  { rows: 1, width: 1, count: 1 },
  { rows: 1, width: 5, count: 19 },
  { rows: 2, width: 3, count: 8 },
  { rows: 7, width: 20, count: 3 },
  { rows: 9, width: 2, count: 9 },
  { rows: 1537, width: 21, count: 10 },
  { rows: 17, width: 3000, count: 2 },
])("$rows rows of $width columns against $count lines", ({ rows: length, width, count }) => {
  const rows = noiseRows(length, width);
  const lines = noiseRows(count, width, 2);
  const plain = (measure, points = rows) =>
    asColumns(points.map((row) => lines.map((line) => measure(row, line))));

  test("give the plain weighted sums of the scaled columns", () => {
    const scaling = {
      means: range(width).map((at) => at % 2),
      scales: range(width).map((at) => 1 + (at % 3)),
    };
    const scaled = rows.map((row) =>
      row.map((value, at) => (value - scaling.means[at]) / scaling.scales[at]),
    );
    const outs = blank(count, length);
    new PackedLines(lines, scaling).weightedSums(asColumns(rows), length, outs);
    expect(outs).toEqual(plain(dot, scaled));
  });

  test("give the plain distances, and the nearest line", () => {
    const [nearest, ...distances] = blank(count + 1, length);
    new PackedLines(lines).nearest(asColumns(rows), length, nearest, distances);
    expect(distances).toEqual(plain((row, line) => Math.sqrt(squaredDistance(row, line))));
    const squares = rows.map((row) => lines.map((line) => squaredDistance(row, line)));
    expect([...nearest]).toEqual(squares.map((own) => own.indexOf(Math.min(...own))));
  });
});

test("a tie goes to the earlier centroid, and a missing value spoils only its own row", () => {
  const clusters = new KMeans({ initialCentroids: [[0], [2]] });
  clusters.fit([0, 2]);
  expect(clusters.transform([1, null, 5]).toMatrix()).toEqual([
    [0, 1, 1],
    [NaN, NaN, NaN],
    [1, 5, 3],
  ]);
});

test.each([
  [["cluster"], [1]],
  [["distance_1"], [3]],
  [
    ["cluster", "distance_0"],
    [1, 5],
  ],
])("KMeans writes the outputs %j when asked for no others", (outputs, expected) => {
  const clusters = new KMeans({ initialCentroids: [[0], [2]], outputs });
  clusters.fit([0, 2]);
  expect(clusters.transform([5]).toMatrix()).toEqual([expected]);
});

test.each([
  ["PCA", () => new PCA({ standardize: true })],
  ["KMeans", () => new KMeans({ clusters: 11, standardize: true })],
  ["NeighborDistances", () => new NeighborDistances()],
])("a row of %s has identical output in any lane, and alone", (_name, create) => {
  const feature = create();
  feature.fit(asData(noiseRows(200, 9)));
  const rows = noiseRows(30, 9, 2);
  const alone = rows.map((row) => feature.transform(asData([row])).toMatrix()[0]);
  for (const from of range(9))
    expect(feature.transform(asData(rows.slice(from))).toMatrix()).toEqual(alone.slice(from));
});

test("models stay whole while others fill one memory after another, or need one of their own", () => {
  const point = Float64Array.of(1, 10);
  const models = [3, 400_000, 400_000, 400_000, 1_200_000, 5].map((count, number) => {
    const lines = range(count).map((at) => [at, number]);
    return new PackedLines(lines);
  });
  for (const [number, model] of models.entries()) {
    const products = model.against(point, "products", new Float64Array(model.count));
    expect(products.findIndex((product, at) => product !== at + 10 * number)).toBe(-1);
  }
});

describe.each([
  ["euclidean", squaredDistance],
  ["manhattan", (a, b) => sum(a.map((value, at) => Math.abs(value - b[at])))],
])("the %s neighbours", (metric, measure) => {
  test.each([
    [3, 1, 2],
    [13, 1, 12],
    [301, 2, 9],
    [500, 7, 5],
  ])(
    "among %i rows of %i columns are those that a sort finds, the earlier on a tie",
    (length, width, neighbors) => {
      const rows = noiseRows(length, width).map((row) => row.map((value) => Math.round(10 * value) / 3));
      const index = new NeighborIndex(asColumns(rows), metric, neighbors);
      for (const [leftOut, point] of rows.slice(0, 40).entries()) {
        const distances = rows.map((row) => measure(row, point));
        const others = range(length).filter((row) => row !== leftOut);
        const nearest = others.sort((a, b) => distances[a] - distances[b] || a - b).slice(0, neighbors);
        index.search(Float64Array.from(point), leftOut);
        expect([...index.rows]).toEqual(nearest);
        expect([...index.distances]).toEqual(nearest.map((row) => distances[row]));
      }
    },
  );
});
