import { HoltWinters, inferSeasonality, SeasonalDecomposition, SeasonalTrendForecast } from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, failure } from "../support/helpers.js";
import { noise, outputsOf, range, rootMeanSquare } from "./series.js";

const DAY = 86_400_000;
const wave = (row, period) => Math.sin((2 * Math.PI * row) / period);

describe("HoltWinters", () => {
  test("a gap in the warm-up starts it again, and a later one keeps the season in step", () => {
    const { forecast } = outputsOf(new HoltWinters({ period: 2 }).fit([9, 9, 9, NaN, 1, 3, 1, 3, NaN, 3, 1]));
    expect(forecast).toEqual([...range(7, () => NaN), 1, NaN, 1, 3]);
  });
});

describe("SeasonalDecomposition", () => {
  const season = [-2, -1, 3];

  test("pooled learning takes trend and phase within each group", () => {
    const id = range(24, (row) => "AB"[row % 2]);
    const x = range(24, (row) => (row % 2 ? 1000 : 0) + season[Math.floor(row / 2) % 3]);
    const decomposition = new SeasonalDecomposition({ period: 3, groupBy: "id" });
    const { residual } = outputsOf(decomposition.fit({ id, x }));
    expect(decomposition.learned[0].values).toEqual({ factors: season });
    expect(residual.slice(4)).toEqual(range(20, () => 0));
  });

  test("an earlier step's warm-up keeps its place in the season", () => {
    const decomposition = new SeasonalDecomposition({ period: 3 });
    decomposition.fit(range(12, (row) => (row < 4 ? NaN : season[row % 3])));
    expect(decomposition.learned[0].values).toEqual({ factors: season });
  });

  test("a fit that is too short says how many rows it needs", () => {
    const decomposition = new SeasonalDecomposition({ period: 4 });
    expect(failure(() => decomposition.fit(range(7)), "CANNOT_LEARN").message).toContain("at least 8 rows");
    expect(() => decomposition.fit(range(8))).not.toThrow();
  });

  test("a day that is always 0 has the factor 0, and no multiplicative residual", () => {
    const parts = new SeasonalDecomposition({ period: 3, model: "multiplicative" }).fit([0, 2, 4, 0, 2, 4]);
    expect(outputsOf(parts)).toMatchObject({
      seasonal: [0, 1, 2, 0, 1, 2],
      residual: [NaN, NaN, 1, NaN, 1, 1],
    });
  });
});

describe("SeasonalTrendForecast", () => {
  const weekly = { seasonalities: [{ period: 7, order: 3 }] };
  const bentSeries = (seed) =>
    noise(790, 0.3, seed).map(
      (error, row) => 0.05 * row - 0.09 * Math.max(0, row - 400) + 2 * wave(row, 7) + error,
    );

  function laterError(options, series) {
    const model = new SeasonalTrendForecast(options);
    model.fit(series.slice(0, 730));
    return rootMeanSquare(outputsOf(model.transform(series.slice(730))).residual);
  }

  test.each([1, 2, 3])("forecasts 60 rows of a bent trend with an RMSE under 0.5 (seed %i)", (seed) => {
    expect(laterError(weekly, bentSeries(seed))).toBeLessThan(0.5);
  });

  test("without slope changes, or with a heavy penalty on them, it misses the bend", () => {
    const straight = laterError({ ...weekly, changepoints: 0 }, bentSeries(1));
    expect(straight).toBeGreaterThan(5);
    expectClose([laterError({ ...weekly, changepointPenalty: 1e12 }, bentSeries(1))], [straight], {
      relative: 1e-6,
    });
  });

  test("later values do not change the forecast", () => {
    const series = bentSeries(1);
    const model = new SeasonalTrendForecast(weekly);
    model.fit(series.slice(0, 730));
    const forecastOf = (values) => outputsOf(model.preview(values)).forecast;
    expect(forecastOf(range(60, (row) => (row % 2 ? NaN : 1e6)))).toEqual(forecastOf(series.slice(730)));
  });

  test("the penalty is that of a ridge regression on the span scaled to 1", () => {
    // The hinge at 0.8 is 0.2 on the last of six rows, whose leverage under a line is 11/21.
    const model = new SeasonalTrendForecast({ changepoints: 1, changepointPenalty: 0.01 });
    model.fit([0, 0, 0, 0, 0, 1]);
    const [{ at, slopeChange }] = model.learned[0].values.changepoints;
    expectClose([at, slopeChange], [4, (0.2 * (10 / 21)) / (0.04 * (10 / 21) + 0.01) / 5]);
  });

  test("with time, periods and slopes are in days, however unevenly the rows come", () => {
    const days = range(80, (row) => 0.9 * row + 0.4 * Math.sin(row));
    const truth = (day) => 3 + 0.5 * day + 2 * wave(day, 7);
    const start = Date.UTC(2024, 0, 1);
    const when = days.map((day) => start + Math.round(day * DAY));
    const model = new SeasonalTrendForecast({ ...weekly, time: "when" });
    model.fit({ when, x: when.map((time) => truth((time - start) / DAY)) });
    expectClose([model.learned[0].values.slope], [0.5], { relative: 1e-9 });
    expectClose(outputsOf(model.transform({ when: [start + 200 * DAY], x: [null] })).forecast, [truth(200)], {
      relative: 1e-9,
    });
  });

  test("rows count within each group, past a warm-up", () => {
    const id = range(60, (row) => "AB"[row % 2]);
    const x = range(60, (row) => (row < 6 ? NaN : Math.floor(row / 2) + wave(Math.floor(row / 2), 7)));
    const { forecast } = outputsOf(new SeasonalTrendForecast({ ...weekly, groupBy: "id" }).fit({ id, x }));
    expectClose(forecast.slice(6), x.slice(6), { absolute: 1e-9 });
  });

  test("terms that the rows cannot tell apart are left out, not blown up", () => {
    const seasonalities = [
      { period: 1, order: 1 },
      { period: 4, order: 5 },
      { period: 12, order: 6 },
    ];
    const model = new SeasonalTrendForecast({ seasonalities });
    model.fit(noise(3000, 0.1, 1).map((error, row) => wave(row, 4) + error));
    const sizes = model.learned[0].values.waves.map(({ sine, cosine }) => Math.hypot(sine, cosine));
    expectClose(
      sizes,
      range(12, (position) => (position === 1 ? 1 : 0)),
      { absolute: 0.02 },
    );
  });

  test("a fit with fewer rows than terms says so", () => {
    expect(failure(() => new SeasonalTrendForecast(weekly).fit(range(7)), "CANNOT_LEARN").message).toContain(
      "need 8",
    );
  });
});

describe("inferSeasonality", () => {
  const TRIALS = 100;

  function shareOfTrials(signal, expected) {
    const answers = range(TRIALS, (trial) =>
      inferSeasonality(noise(360, 0.5, 7919 * trial + 1).map((error, row) => signal(row) + error)),
    );
    return answers.filter((answer) => answer === expected).length / TRIALS;
  }

  test.each([4, 7, 12, 30])("finds a wave of period %i on a trend", (period) => {
    expect(shareOfTrials((row) => 2 * wave(row, period) + 0.05 * row, period)).toBeGreaterThanOrEqual(0.95);
  });

  test("finds a spike on every 7th row, not a harmonic or a multiple", () => {
    expect(shareOfTrials((row) => (row % 7 === 0 ? 4 : 0), 7)).toBeGreaterThanOrEqual(0.95);
  });

  test("finds nothing in noise", () => {
    expect(shareOfTrials(() => 0, null)).toBeGreaterThanOrEqual(0.95);
  });

  test("an exact season gives its shortest period, at any scale and across gaps", () => {
    for (const scale of [1, 1e-12]) {
      expect(
        inferSeasonality(range(90, (row) => (row % 11 === 3 ? null : scale * [1, 0, 5, 0, 1][row % 5]))),
      ).toBe(5);
    }
  });

  test("a line, a constant and a few rows have no season", () => {
    const plain = [range(500, (row) => 0.1 * row + 3), range(50, () => 0.3), [1, 5, 1], [NaN], []];
    expect(plain.map((series) => inferSeasonality(series))).toEqual(plain.map(() => null));
  });

  test("keeps to the given column and range of periods", () => {
    const table = {
      flat: range(120, () => 1),
      x: noise(120, 0.1, 1).map((error, row) => wave(row, 6) + error),
    };
    expect(inferSeasonality(table, { column: "x", minPeriod: 7 })).toBe(12);
    expect(inferSeasonality(table, { column: "x", maxPeriod: 5 })).toBe(null);
    expect(inferSeasonality(table, { column: "x", maxPeriod: 1000 })).toBe(6);
    expect(failure(() => inferSeasonality(table), "INVALID_OPTION").message).toContain('"column"');
    failure(() => inferSeasonality(table.x, { minPeriod: 9, maxPeriod: 8 }), "INVALID_OPTION");
  });
});
