import { LocallyLinearEmbedding, NeighborDistances, Pipeline } from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, only } from "../support/helpers.js";
import { cellsOf, correlation, draws, mapCells, mean, noiseRows, range, sum, whyNot } from "./tables.js";

describe("NeighborDistances", () => {
  const MEASURES = { euclidean: (gaps) => Math.hypot(...gaps), manhattan: (gaps) => sum(gaps.map(Math.abs)) };

  function byScan(points, point, metric, count) {
    const distances = points.map((other) => MEASURES[metric](other.map((value, at) => value - point[at])));
    return distances.sort((a, b) => a - b).slice(0, count);
  }

  test.each([
    ["euclidean", "a"],
    ["euclidean", "abcde"],
    ["manhattan", "abc"],
  ])("its index finds what a scan does, with the metric %s on the columns %s", (metric, names) => {
    const rows = mapCells(noiseRows(330, [...names]), (cell) => Math.round(4 * cell));
    const points = rows.slice(0, 300).map(Object.values);
    const distances = new NeighborDistances({ metric, neighbors: 15 });
    const ofFitRows = points.flatMap((point, own) => byScan(points.toSpliced(own, 1), point, metric, 15));
    expectClose(cellsOf(distances.fit(rows.slice(0, 300))), ofFitRows);
    const ofLaterRows = rows.slice(300).flatMap((row) => byScan(points, Object.values(row), metric, 15));
    expectClose(cellsOf(distances.transform(rows.slice(300))), ofLaterRows);
  });

  test("a training row leaves out itself, among gaps, groups and rows that are out of time order", () => {
    const distances = new NeighborDistances({
      neighbors: 1,
      time: "when",
      groupBy: "id",
      learnPerGroup: true,
    });
    const data = { id: [..."ABABAAC"], when: [4, 2, 3, 1, 2, 1, 1], x: [0, 1, NaN, 8, 2, 7, NaN] };
    expect(only(distances.fit(data))).toEqual([2, 7, NaN, 7, 2, 5, NaN]);
  });

  test("a training row leaves out itself in a pipeline too, whichever outputs are kept", () => {
    const pipeline = new Pipeline({ steps: [new NeighborDistances({ neighbors: 2, outputs: ["2"] })] });
    expect([...pipeline.fit([0, 1, 5]).column("neighbors__2")]).toEqual([5, 4, 5]);
    expect(pipeline.update({ value: 0 })).toEqual({ value: 0, neighbors__2: 1 });
  });

  test("above maxRows it measures to a seeded sample, whose members still leave themselves out", () => {
    const x = [NaN, ...range(50).map((row) => row * row)];
    const samples = [0, 1].map((seed) => {
      const distances = new NeighborDistances({ neighbors: 1, maxRows: 10, seed });
      const found = only(distances.fit(x));
      const kept = distances.learned[0].values.rows.flat();
      const nearest = (value) =>
        Math.min(...kept.filter((other) => other !== value).map((other) => Math.abs(other - value)));
      expect(kept).toHaveLength(10);
      expect(found).toEqual(x.map(nearest));
      return kept;
    });
    expect(samples[0]).not.toEqual(samples[1]);
  });
});

describe("LocallyLinearEmbedding", () => {
  test.each([400, 150])("unrolls a spiral of 400 rows with maxRows %d", (maxRows) => {
    const { uniform } = draws(4);
    const angles = range(400).map(() => uniform(0, 7));
    const spiral = angles.map((angle) => ({
      x: (3 + angle) * Math.cos(angle),
      y: (3 + angle) * Math.sin(angle),
    }));
    const unrolled = only(new LocallyLinearEmbedding({ components: 1, maxRows }).fit(spiral));
    const lengths = angles.map((angle) => 3 * angle + angle ** 2 / 2);
    expect(Math.abs(correlation(unrolled, lengths))).toBeGreaterThan(0.95);
  });

  test("leaves out the constant vector even where the rows fall into two clumps", () => {
    const x = [0, 1, 3, 4, 100, 101, 103, 104];
    const scores = only(new LocallyLinearEmbedding({ neighbors: 3, components: 1 }).fit(x));
    expectClose([mean(scores), ...scores.map(Math.abs)], [0, ...x.map(() => 8 ** -0.5)], { absolute: 1e-7 });
  });

  test("gives equal distances to the earlier row", () => {
    const lle = new LocallyLinearEmbedding({ neighbors: 1, components: 1 });
    const x = range(60).map((row) => (row * 37) % 60);
    const scores = only(lle.fit(x));
    const earlier = (value) => scores[Math.min(x.indexOf(value), x.indexOf(value + 1))];
    expect(only(lle.transform(range(59).map((value) => value + 0.5)))).toEqual(range(59).map(earlier));
  });

  test("asks for regularization where the neighbours outnumber the columns", () => {
    expect(whyNot(new LocallyLinearEmbedding({ regularization: 0 }), noiseRows(20, ["a", "b"]))).toContain(
      "regularization",
    );
  });
});
