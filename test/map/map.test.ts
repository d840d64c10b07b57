import { CrossLagCCA, FeatureAgglomeration, KernelPCA, KMeans, PCA } from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, failure, only } from "../support/helpers.js";
import { cellsOf, covariance, mapCells, noiseRows, pluck, range, whyNot } from "./tables.js";

describe("PCA's inverse", () => {
  test.each([{}, { whiten: true, standardize: true }])("gives the columns back with %j", (options) => {
    const rows = mapCells(noiseRows(30, [..."abcdef"]), (cell, name) => name.charCodeAt(0) * (3 + cell));
    const pca = new PCA(options);
    expectClose(cellsOf(pca.inverseTransform(pca.fit(rows))), rows.flatMap(Object.values));
  });

  test("gives the nearest point in the kept components, and NaN for a row with a gap", () => {
    const pca = new PCA({ components: 1 });
    pca.fit({ a: [0, 1, 2], b: [0, 1, 2] });
    expectClose(cellsOf(pca.inverseTransform(pca.transform({ a: [4, NaN], b: [2, 1] }))), [3, 3, NaN, NaN]);
  });
});

describe("KernelPCA", () => {
  const rows = noiseRows(60, [..."abcde"]);
  const sizesOf = (feature, data) => cellsOf(feature.fit(data)).map(Math.abs);

  test("with a linear kernel is PCA", () => {
    const linear = new KernelPCA({ components: 5, kernel: "polynomial", degree: 1, gamma: 1 });
    expectClose(sizesOf(linear, rows), sizesOf(new PCA(), rows), { absolute: 1e-11 });
  });

  test("keeps the digits of tiny distances, on which the rbf kernel is linear", () => {
    const tiny = mapCells(rows, (cell) => cell * 1e-9);
    const expected = sizesOf(new PCA({ components: 2 }), tiny);
    expectClose(sizesOf(new KernelPCA({ gamma: 0.5 }), tiny), expected, { absolute: 1e-19 });
  });

  test("gives uncorrelated components where eigenvalues are equal, as on a circle", () => {
    const circle = range(24).map((step) => ({
      x: Math.cos((step * Math.PI) / 12),
      y: Math.sin((step * Math.PI) / 12),
    }));
    const scores = new KernelPCA().fit(circle).toMatrix();
    const radii = scores.map((row) => Math.hypot(...row));
    expectClose(radii, Array(24).fill(radii[0]));
  });

  test("above maxRows learns what an exact fit on its landmarks does", () => {
    const sampled = new KernelPCA({ maxRows: 25 });
    const scores = sampled.fit(rows);
    const exact = new KernelPCA();
    exact.fit(sampled.learned[0].values.rows.map(([a, b, c, d, e]) => ({ a, b, c, d, e })));
    expect(exact.learned[0].values.rows).toHaveLength(25);
    expect(cellsOf(exact.transform(rows))).toEqual(cellsOf(scores));
  });

  test("says how many components the rows allow", () => {
    expect(whyNot(new KernelPCA(), [0, 0, 1, 1])).toContain("only 1 of the 2");
  });
});

describe("CrossLagCCA", () => {
  const rows = noiseRows(80, [..."abc"]);

  test("its scores have variance 1, and correlate only with their partners", () => {
    const cca = new CrossLagCCA({ lag: 2, components: 3, name: "f" });
    const frame = cca.fit(rows).slice(2);
    const { correlations } = cca.learned[0].values;
    const expected = range(6).flatMap((a) =>
      range(6).map((b) => (a === b ? 1 : Number(a % 3 === b % 3) * correlations[a % 3])),
    );
    const found = frame.names.flatMap((a) =>
      frame.names.map((b) => covariance(frame.column(a), frame.column(b))),
    );
    expectClose(found, expected, { absolute: 1e-12 });
  });

  test("pairs no row with another group's", () => {
    const cca = new CrossLagCCA({ components: 1, groupBy: "id" });
    cca.fit({ id: [..."ABABAB"], x: [1, 50, 2, 51, 3, 52] });
    const { past, present, correlations } = cca.learned[0].values;
    expectClose([...past.means, ...present.means, ...correlations], [26, 27, 1]);
  });

  test("names a column that is constant or follows from the others", () => {
    expect(
      whyNot(
        new CrossLagCCA(),
        rows.map((row) => ({ ...row, b: 0.1 })),
      ),
    ).toContain('"b" is constant');
    expect(
      whyNot(
        new CrossLagCCA(),
        rows.map((row) => ({ ...row, c: row.a - row.b })),
      ),
    ).toContain('"c" is a combination');
  });
});

describe("FeatureAgglomeration", () => {
  // After a and b merge, c is 3 from the nearer, 5 from the farther, 4 on average and √(64/3) by Ward's measure.
  test.each([
    ["single", 3],
    ["average", 4],
    ["ward", Math.sqrt(64 / 3)],
    ["complete", 5],
  ])(
    "with the linkage %s, a column leaves a pair for another column that is nearer than %d",
    (linkage, reach) => {
      const groupsWith = (gap) => {
        const pooled = new FeatureAgglomeration({ linkage });
        pooled.fit([{ a: 0, b: 2, c: 5, d: 5 + gap }]);
        return pooled.learned[0].values.groups.map((group) => group.join(""));
      };
      expect([groupsWith(reach - 0.01), groupsWith(reach + 0.01)]).toEqual([
        ["ab", "cd"],
        ["abc", "d"],
      ]);
    },
  );

  test.each([
    ["mean", 4],
    ["median", 2],
    ["max", 9],
  ])("pools by the %s, and a gap blanks only its own group", (pooling, value) => {
    const pooled = new FeatureAgglomeration({ pooling, name: "f" });
    pooled.fit([{ far: 100, a: 1, b: 2, c: 3 }]);
    expect(cellsOf(pooled.transform({ far: [NaN, 5], a: [9, 1], b: [1, NaN], c: [2, 1] }))).toEqual([
      NaN,
      value,
      5,
      NaN,
    ]);
  });

  test("says when there are more clusters than columns", () => {
    expect(whyNot(new FeatureAgglomeration({ clusters: 3 }), { a: [1], b: [2] })).toContain("only 2 columns");
  });
});

describe("KMeans", () => {
  test("says when fewer points are distinct than there are clusters", () => {
    expect(whyNot(new KMeans({ clusters: 3 }), [0, 0, 0, 9])).toContain("only 2 points are distinct");
  });

  test("says when the distances would overflow", () => {
    expect(whyNot(new KMeans({ clusters: 2 }), [1e200, -1e200, 3e200])).toContain("overflow");
  });

  test("leaves an empty centroid where it is, and gives a tie to the earlier one", () => {
    const clusters = new KMeans({ initialCentroids: [[100], [0], [9]], outputs: ["cluster"] });
    clusters.fit([0, 2, 8, 10]);
    expect(clusters.learned[0].values).toMatchObject({ centroids: [[100], [1], [9]], converged: true });
    expect(only(clusters.transform([5, NaN]))).toEqual([1, NaN]);
  });

  test("reads initialCentroids in scaled units with standardize", () => {
    const clusters = new KMeans({ initialCentroids: [[1], [-1]], standardize: true });
    expect(cellsOf(clusters.fit([100, 300]))).toEqual([1, 2, 0, 0, 0, 2]);
  });

  test.each([0, 1, 2 ** 30])("finds separate blobs from the k-means++ start of the seed %d", (seed) => {
    const rows = noiseRows(120, ["a", "b"]).map(({ a, b }, row) => ({ a: a + 30 * (row % 4), b }));
    const found = pluck(new KMeans({ clusters: 4, seed }).fit(rows).toRows(), "kmeans__cluster");
    expect(new Set(found).size).toBe(4);
    expect(found).toEqual(found.map((_, row) => found[row % 4]));
  });

  test("refuses starting centroids that do not suit the options or the columns", () => {
    failure(() => new KMeans({ clusters: 3, initialCentroids: [[0], [1]] }), "INVALID_OPTION");
    failure(() => new KMeans({ initialCentroids: [[0], [1, 2]] }), "INVALID_OPTION");
    expect(whyNot(new KMeans({ initialCentroids: [[0], [1]] }), { a: [1, 2], b: [3, 4] })).toContain(
      "2 columns",
    );
  });
});
