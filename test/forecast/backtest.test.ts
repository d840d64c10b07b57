import { backtest, forecast, Lags } from "nopeek";
import { expect, test } from "vitest";
import { expectClose } from "../support/helpers.js";
import { day, ROLES, rejection, rule, shops } from "./series.js";

const pipeline = new Lags({ columns: "sold", lags: [1, 7] });

test("scores by step, as a calculation by hand does", async () => {
  const sold = [1, 3, 2, 6, 4, 8];
  const scores = await backtest(
    { date: sold.map((_, at) => day(at)), sold },
    {
      time: "date",
      target: "sold",
      horizon: 2,
      origins: 1,
      season: 2,
      pipeline: new Lags({ columns: "sold", lags: [1] }),
      model: rule(([last]) => last),
    },
  );
  // The forecasts are 6, 6 and the naive ones 2, 6. The changes over a season are 1 and 3, so MASE divides by 2.
  const figures = ({ mae, smape, mase }) => [mae, smape, mase];
  expectClose(figures(scores), [2, (400 / 10 + 400 / 14) / 2, 1]);
  expectClose(figures(scores.steps[0]), [2, 40, 1]);
  expectClose(figures(scores.steps[0].baseline), [2, 400 / 6, 1]);
  expect([...scores.predictions.numbers("baseline")]).toEqual([2, 6]);
  expect(String(scores)).toContain("naive MASE");
});

test("each origin is the forecast that the earlier rows alone give", async () => {
  const history = shops().filter((_, row) => row % 23 !== 5);
  const options = {
    ...ROLES,
    horizon: 5,
    pipeline: new Lags({ columns: "sold", lags: ["1d", "7d"] }),
    model: "ridge",
    levels: [80],
  };
  const { predictions } = await backtest(history, { ...options, origins: 2, stride: 3 });
  for (const [origin, end] of [132, 135].entries()) {
    const expected = await forecast(
      history.filter(({ date }) => date < day(end)),
      options,
    );
    expect(predictions.toRows().filter((row) => row.origin === origin)).toMatchObject(expected.toRows());
  }
});

test("intervals cover about what they say, in series of any size", async () => {
  const history = shops({ sizes: [1, 10, 100, 1000], days: 280 });
  const { coverage, predictions } = await backtest(history, {
    ...ROLES,
    horizon: 7,
    origins: 12,
    model: "seasonalNaive",
    levels: [0.5, 90],
  });
  // Of 336 independent values, three standard errors are 8 and 5 points.
  expect(coverage.map(({ level }) => level)).toEqual([50, 90]);
  expect(Math.abs(coverage[0].coverage - 50)).toBeLessThan(8);
  expect(Math.abs(coverage[1].coverage - 90)).toBeLessThan(5);
  const held = predictions.toRows().filter((row) => row.lower_90 <= row.actual && row.actual <= row.upper_90);
  expect(coverage[1].coverage).toBeCloseTo((100 * held.length) / 336, 9);
});

test("chooses again when a later 0 rules out the log", async () => {
  const history = shops({ days: 70 }).map((row, at) => (at === 65 ? { ...row, sold: 0 } : row));
  const { mae } = await backtest(history, { ...ROLES, horizon: 3, origins: 2, budget: 1 });
  expect(mae).toBeGreaterThan(0);
});

test("refuses origins before the first row", async () => {
  const message = await rejection(
    backtest(shops({ days: 20 }), { ...ROLES, horizon: 7, pipeline }),
    "INVALID_DATA",
  );
  expect(message).toContain("21 steps back");
});
