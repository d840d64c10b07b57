import { Formula, Pipeline, Rolling } from "nopeek";
import { expect, test } from "vitest";

const MINUTE = 60_000;
const byUser = { time: "t", groupBy: "user" };
const events = { t: [0, 10, 20, 30].map((t) => t * MINUTE), user: ["a", "a", "a", "a"], x: [1, NaN, 4, 3] };

test("valuesAt counts no event of its own, and leaves out a formula that needs a row", () => {
  const windows = {
    events: 'sum(1, "1h")',
    gaps: 'sum(isMissing(x), "1h")',
    ratio: 'sum(x, "1h") / events',
    lagged: 'sum(lag(x, 1), "1h")',
  };
  const ofRows = {
    own: 'x / sum(x, "1h")',
    rows: "sum(x, 2)",
    age: 'rowsSinceHighest(x, "1h")',
    before: "lag(events, 1)",
  };
  const formula = new Formula({ ...byUser, formulas: { ...windows, ...ofRows } });
  formula.fit(events);
  expect(formula.valuesAt("a", 30 * MINUTE)).toEqual({ events: 4, gaps: 1, ratio: 2, lagged: 5 });
  expect(formula.valuesAt("a", 75 * MINUTE)).toEqual({ events: 2, gaps: 0, ratio: 3.5, lagged: 4 });
  expect(formula.valuesAt("nobody", 0)).toEqual({ events: NaN, gaps: NaN, ratio: NaN, lagged: NaN });
});

test("at the time of the last row, valuesAt agrees with latest", () => {
  const names = [
    "sum",
    "mean",
    "product",
    "std",
    "median",
    "highest",
    "count",
    "linearMean",
    "slope",
    "rSquared",
  ];
  const formulas = Object.fromEntries(names.map((name) => [name, `${name}(x, "1h")`]));
  const pipeline = new Pipeline({
    ...byUser,
    steps: [
      new Formula({ formulas: { ...formulas, corr: 'corr(x, x * x, "1h")' } }),
      ...[4, 5].map(
        (minPeriods) =>
          new Rolling({
            columns: "x",
            window: "1h",
            minPeriods,
            functions: ["count"],
            name: `m${minPeriods}`,
          }),
      ),
    ],
  });
  pipeline.fit(events);
  expect(pipeline.latest("a")).toMatchObject({ x__m4__count: 3, x__m5__count: NaN });
  expect(pipeline.valuesAt("a", 30 * MINUTE)).toEqual(pipeline.latest("a"));
});
