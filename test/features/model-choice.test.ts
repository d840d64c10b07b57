import { TabularSynthesizer } from "nopeek";
import { expect, test } from "vitest";
import { likeliestLambda } from "../../transformers/scaling/power-curve.js";

test("a mixture takes a second component where the BIC gains by it", () => {
  // Two clusters at ±3 with a variance of 1. The second component raises twice the log-likelihood by
  // 30 (ln 10 - 2 ln 2) = 27, and its three parameters cost 3 ln 30 = 10.
  const cluster = [-1.9, -1.3, -1, -0.8, -0.6, -0.4, -0.2, 0, 0.2, 0.4, 0.6, 0.8, 1, 1.3, 1.9];
  const synthesizer = new TabularSynthesizer({ maxComponents: 2 });
  synthesizer.fit({ x: [-3, 3].flatMap((centre) => cluster.map((offset) => centre + offset)) });
  expect(JSON.parse(JSON.stringify(synthesizer)).state.learned.components).toHaveLength(2);
});

test.each(["yeo-johnson", "box-cox"])("%s leaves equal values with a lambda of 1", (method) => {
  expect(likeliestLambda(method, Float64Array.of(3, 3, 3), 3)).toBe(1);
});
