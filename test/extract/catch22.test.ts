// What the reference cases do not reach.
import { extract, extractFeatures, RollingExtractor } from "nopeek";
import { expect, test } from "vitest";
import { expectClose, randomWalk, seeded } from "../support/helpers.js";

const catch22 = (values) => extractFeatures(values, { calculators: "catch22" }).toMatrix()[0];

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

test("the timing of extremes is the median position over each threshold, found afresh", () => {
  const random = seeded(3);
  for (let length = 2; length < 150; length += 3) {
    const values = Array.from({ length }, () => random() ** 3);
    const z = values.map((value) => (value - extract.dnMean(values)) / extract.dnSpreadStd(values));
    const reaching = (j) => z.flatMap((score, i) => (score >= j * 0.01 ? [i + 1] : []));
    const timings = [];
    for (let j = 0; j === 0 || (100 * (reaching(j).length - 1)) / reaching(0).length > 2; j++)
      timings.push(median(reaching(j)) / (length / 2) - 1);
    expect(extract.dnOutlierIncludeP001Mdrmd(values)).toBeCloseTo(median(timings), 12);
  }
});

test.each([1e-200, 1e200])("a scale of %d changes nothing", (scale) => {
  const walk = randomWalk(200);
  expectClose(catch22(walk.map((value) => value * scale)), catch22(walk), { absolute: 1e-9 });
});

test("a flat series whose mean rounds has three zeros, and otherwise NaN", () => {
  expect(catch22(new Array(50).fill(0.1)).filter((value) => !Number.isNaN(value))).toEqual([0, 0, 0]);
});

test("two values lack only the forecast error and the embedding distance", () => {
  const [row] = extractFeatures([1, 2], { calculators: "catch22" }).toRows();
  expect(Object.keys(row).filter((name) => Number.isNaN(row[name]))).toEqual([
    "value__fc_local_simple_mean3_stderr",
    "value__co_embed2_dist_tau_d_expfit_meandiff",
  ]);
});

test("RollingExtractor gives each window's values", () => {
  const walk = randomWalk(70);
  const rows = new RollingExtractor({ window: 60, calculators: "catch22" }).fit(walk).toMatrix();
  expect(rows.at(-1)).toEqual(catch22(walk.slice(10)));
});
