import { CrossSectional, FillGaps, Formula, Pipeline } from "nopeek";
import { expect, test } from "vitest";
import { pastFormulas } from "../../transformers/forecasting/automatic/past-formulas.js";
import { failure } from "../support/helpers.js";

test.each([
  [0, { lag_1: 25, lag_2: 16, lag_3: 9, lag_4: 4, lag_5: 1 }],
  // Less the value a step back, which itself would always be 0.
  [1, { lag_2: -9, lag_3: -16, lag_4: -21, lag_5: -24 }],
])("the recent lags that a search tries, for a difference of %i", (difference, expected) => {
  const past = { level: "y", difference, parts: ["recent lags"], seasons: { periods: [] }, length: 30 };
  const last = new Formula(pastFormulas(past))
    .fit({ y: [1, 4, 9, 16, 25, 36] })
    .toRows()
    .at(-1);
  expect(Object.fromEntries(Object.entries(last).filter(([name]) => name.startsWith("lag_")))).toEqual(
    expected,
  );
});

test("filling each group's gaps is refused before a step that compares the groups", () => {
  const rows = { day: ["2024-01-01", "2024-01-01", "2024-01-03"], shop: ["a", "b", "a"], sold: [1, 2, 3] };
  const steps = [new FillGaps({ every: "1d" }), new CrossSectional({ columns: ["sold"] })];
  const error = failure(
    () => new Pipeline({ time: "day", groupBy: "shop", steps }).fit(rows),
    "INVALID_OPTION",
  );
  expect(error.message).toContain("Fill the gaps before this pipeline");
});
