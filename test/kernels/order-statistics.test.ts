import { Frame, loadFeature, Rolling } from "nopeek";
import { expect, test } from "vitest";
import { seededRandom } from "../../src/math/random.js";
import { Naive } from "../formulas/naive.js";

// Windows of up to 64 rows have trackers of their own.
test.each([1, 7, 64, 65])(
  "quantiles and ranks of %i rows follow their definition, in batches and live",
  (window) => {
    const random = seededRandom(window);
    const symbol = Array.from({ length: 500 }, () => (random() < 0.5 ? "A" : "B"));
    const x = symbol.map((_, row) => (row % 230 === 20 ? Number.NaN : Math.round(40 * random())));
    const naive = new Naive({ symbol, day: symbol.map((_, row) => row) });
    const rows = Frame.from({ symbol, x }).toRows();

    const fitted = new Rolling({
      window,
      functions: ["quantile", "rank"],
      quantile: 0.25,
      groupBy: "symbol",
      name: "r",
    });
    const results = fitted.fit(rows.slice(0, 250)).toRows();
    const resumed = loadFeature(fitted.toJSON());
    for (const row of rows.slice(250)) {
      resumed.preview({ ...row, x: -1 });
      results.push(resumed.update(row));
    }
    expect(results.map((row) => row.x__r__quantile)).toEqual(naive.window("quantile", x, window));
    expect(results.map((row) => Number(row.x__r__rank) / window)).toEqual(naive.window("tsRank", x, window));
  },
);

test("a short window's quantile stays right as long and short batches take turns", () => {
  const random = seededRandom(3);
  const x = Array.from({ length: 700 }, (_, row) =>
    row % 90 === 20 ? Number.NaN : Math.round(40 * random()),
  );
  const rolling = new Rolling({ window: 7, functions: ["quantile"], quantile: 0.25, name: "r" });
  const results = [...rolling.fit(x.slice(0, 10)).numbers("value__r__quantile")];
  for (const end of [310, 315, 690, 700]) {
    rolling.preview(x.slice(0, 300));
    results.push(...rolling.transform(x.slice(results.length, end)).numbers("value__r__quantile"));
  }
  const naive = new Naive({ symbol: x.map(() => "A"), day: x.map((_, row) => row) });
  expect(results).toEqual(naive.window("quantile", x, 7));
});
