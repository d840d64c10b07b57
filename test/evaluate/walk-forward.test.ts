import {
  Consolidator,
  DropCorrelated,
  Lags,
  makeTarget,
  OptionChainFilter,
  Pipeline,
  Rolling,
  SmoothedEncoding,
  StandardScaler,
  walkForward,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, failure, randomWalk, seeded } from "../support/helpers.js";

const DAY = 86_400_000;
const range = (length) => Array.from({ length }, (_, at) => at);
const line = { day: range(12), x: range(12), y: range(12).map((at) => 10 * at) };
const scaled = new Pipeline({ time: "day", target: "y", steps: [new StandardScaler()], select: "x__z" });
const periods = ({ folds }) =>
  folds.map((fold) => [fold.trainFrom, fold.trainTo, fold.testFrom, fold.testTo]);

/** A model that keeps what it is given, and forecasts 0. */
function spy() {
  return {
    fits: [],
    tests: [],
    fit(rows, labels) {
      this.fits.push({ rows, labels });
    },
    predict(rows) {
      this.tests.push(rows);
      return rows.map(() => 0);
    },
  };
}

describe("folds", () => {
  test.each([
    [
      "expand by default",
      {},
      [
        [0, 3, 4, 7],
        [0, 7, 8, 11],
      ],
    ],
    [
      "leave a gap",
      { gap: 2 },
      [
        [0, 1, 4, 7],
        [0, 5, 8, 11],
      ],
    ],
    [
      "slide",
      { trainSize: 3, testSize: 2, gap: 1 },
      [
        [4, 6, 8, 9],
        [6, 8, 10, 11],
      ],
    ],
    [
      "take durations",
      { trainSize: "3ms", testSize: "2ms", gap: "1ms" },
      [
        [4, 6, 8, 9],
        [6, 8, 10, 11],
      ],
    ],
  ])("%s", (_, options, expected) => {
    expect(periods(walkForward(scaled, line, { folds: 2, ...options }))).toEqual(expected);
  });

  test("keep the rows of one time together, in whatever order they come", () => {
    const rows = range(36).map((at) => ({ day: (at * 5) % 12, id: Math.floor(at / 12), x: at, y: at % 7 }));
    const result = walkForward(scaled, rows, { folds: 2, groupBy: "id" });
    expect(periods(result)).toEqual([
      [0, 3, 4, 7],
      [0, 7, 8, 11],
    ]);
    expect(result.folds.map((fold) => [fold.trainRows, fold.testRows])).toEqual([
      [12, 12],
      [24, 12],
    ]);
    for (const { row, day, id, actual } of result.predictions.toRows())
      expect({ day, id: Number(id), y: actual }).toMatchObject({
        day: rows[row].day,
        id: rows[row].id,
        y: rows[row].y,
      });
  });

  test("end at the last label", () => {
    const result = walkForward(
      scaled,
      { ...line, y: line.y.map((y, at) => (at < 9 ? y : null)) },
      { folds: 2 },
    );
    expect(periods(result)).toEqual([
      [0, 2, 3, 5],
      [0, 5, 6, 8],
    ]);
  });

  test("take a step's labelDelay as the gap", () => {
    const encoding = new SmoothedEncoding({ columns: "x", time: "day", target: "y", labelDelay: 2 });
    expect(periods(walkForward(encoding, line, { folds: 1 }))).toEqual([[0, 3, 6, 11]]);
  });

  test("hide a label whose horizon reaches across the gap, in a series that skips times", () => {
    const sparse = [0, 2, 9].map((day) => ({ day, id: "b", x: day, y: -1 - day }));
    const rows = [...range(12).map((day) => ({ day, id: "a", x: day, y: day })), ...sparse];
    const model = spy();
    walkForward(scaled, rows, { folds: 1, gap: 1, groupBy: "id", model });
    expect(model.fits[0].labels).toEqual([0, -1, 1, 2, 3, 4]);
  });
});

describe("in each fold", () => {
  test("the pipeline learns from the training rows alone, and the one passed in stays unfitted", () => {
    const model = spy();
    walkForward(scaled, line, { folds: 2, model });
    // 0 to 3 have the mean 1.5 and the variance 1.25; 0 to 7 have 3.5 and 5.25.
    expectClose(
      model.tests[0].flat(),
      [4, 5, 6, 7].map((x) => (x - 1.5) / Math.sqrt(1.25)),
    );
    expectClose(
      model.tests[1].flat(),
      [8, 9, 10, 11].map((x) => (x - 3.5) / Math.sqrt(5.25)),
    );
    failure(() => scaled.transform(line), "NOT_FITTED");
  });

  test("windows continue through the gap, the warm-up is left out, and gaps get the training mean", () => {
    const model = spy();
    const lagged = new Pipeline({ steps: [new Lags({ lags: [1] })], select: "x__*" });
    const data = { ...line, x: line.x.with(9, NaN) };
    walkForward(lagged, data, { time: "day", target: "y", folds: 1, gap: 2, model: () => model });
    expect(model.fits).toEqual([{ rows: [[0], [1], [2]], labels: [10, 20, 30] }]);
    expect(model.tests[0].flat()).toEqual([5, 6, 7, 8, 1, 10]);
  });

  test("only the rows that a filter keeps are learned from and scored, each with its own label", () => {
    const chain = range(4).flatMap((day) =>
      [300, 350].map((strike) => ({ day, underlying: 301, strike, y: strike + day })),
    );
    const model = spy();
    const filter = new OptionChainFilter({ time: "day", strikes: { min: -1, max: 0 } });
    const { predictions } = walkForward(filter, chain, { target: "y", folds: 1, model });
    expect(model.fits.map(({ labels }) => labels)).toEqual([
      [300, 301],
      [300, 301],
    ]);
    expect([...predictions.column("actual")]).toEqual([302, 303]);
  });

  test("the features of slower bars are held on the input's rows", () => {
    const model = spy();
    const steps = [new Consolidator({ every: "2ms", price: "x" })];
    const held = new Pipeline({ time: "day", keepRows: true, steps, select: "close" });
    walkForward(held, line, { target: "y", folds: 1, model });
    expect(model.tests.at(-1).map((row) => row.at(-1))).toEqual([5, 5, 7, 7, 9, 9]);
  });

  test("the ridge shrinks one standardized column's slope by n / (n + alpha)", () => {
    const { predictions } = walkForward(scaled, line, { folds: 1, alpha: 2 });
    expectClose(
      predictions.column("predicted"),
      range(6).map((at) => 25 + (6 / 8) * 10 * (at + 6 - 2.5)),
    );
  });

  test("no forecast changes with later rows", () => {
    const steps = [new Rolling({ window: 5 }), new StandardScaler(), new DropCorrelated()];
    const forecasts = (close) =>
      walkForward(new Pipeline({ target: "target", steps }), makeTarget({ close }, { horizon: 3 }), {
        gap: 3,
      })
        .predictions.toRows()
        .filter(({ row }) => row < 150)
        .map(({ predicted }) => predicted);
    const close = randomWalk(300);
    expect(forecasts(close.map((value, row) => (row < 150 ? value : 2 * value)))).toEqual(forecasts(close));
  });
});

describe("the baseline", () => {
  test("is the last label that was known, where that does better", () => {
    expect(walkForward(scaled, line, { folds: 2 }).baseline).toEqual({
      name: "last label",
      rmse: 10,
      mae: 10,
    });
    expect(walkForward(scaled, line, { folds: 2, labelDelay: 3 }).baseline.rmse).toBe(30);
  });

  test("is no weaker for a gap that is longer than the delay", () => {
    expect(walkForward(scaled, line, { folds: 2, gap: 3 }).baseline.rmse).toBe(10);
  });

  test("is otherwise the mean training label", () => {
    // The training labels have the mean 2, and each test label is 0.1 from it.
    const y = [0, 4, 1, 3, -3, 7, 2.1, 1.9, 1.9, 2.1, 2.1, 1.9];
    const { baseline } = walkForward(scaled, { ...line, y }, { folds: 1 });
    expect(baseline.name).toBe("mean label");
    expectClose([baseline.rmse, baseline.mae], [0.1, 0.1]);
  });
});

describe("each step's score", () => {
  const random = seeded(2);
  const x = range(300).map(random);
  const data = {
    date: range(300).map((at) => new Date(at * DAY)),
    x,
    y: x.map((_, at) => 5 * (x[at - 2] ?? 0) + 0.01 * random()),
  };
  const steps = [new Lags({ lags: [2] }), new StandardScaler({ columns: "x" }), new DropCorrelated()];
  const scoreOf = (steps) => walkForward(new Pipeline({ time: "date", target: "y", steps }), data);

  test("shows which one brings the signal", () => {
    const result = scoreOf(steps);
    const names = result.steps.map(({ step, columns }) => [step, columns]);
    expect(names).toEqual([
      ["inputs", 1],
      ["Lags", 2],
      ["StandardScaler", 3],
      ["DropCorrelated", 2],
    ]);
    expect(result.steps.map(({ gain }) => gain > 1)).toEqual([false, true, false, false]);
    expect(result.skill).toBeGreaterThan(0.95);
  });

  test("is that of the pipeline up to it", () => {
    const upTo = [1, 2, 3].map((count) => scoreOf(steps.slice(0, count)).rmse);
    expect(
      scoreOf(steps)
        .steps.slice(1)
        .map(({ rmse }) => rmse),
    ).toEqual(upTo);
  });

  test("never uses a column that the pipeline drops", () => {
    const pipeline = new Pipeline({
      time: "date",
      target: "y",
      steps: [new StandardScaler({ columns: "x" })],
      drop: "answer",
    });
    expect(walkForward(pipeline, { ...data, answer: data.y }).steps.every(({ skill }) => skill < 0.1)).toBe(
      true,
    );
  });
});

test("what cannot be scored is refused with its cause", () => {
  const refused = (options, code, subject = scaled, data = line) =>
    failure(() => walkForward(subject, data, options), code);
  refused({}, "INVALID_OPTION", new Lags());
  refused({ target: "y", gap: "1d" }, "INVALID_OPTION", new Lags());
  refused({ target: "y", groupBy: "x" }, "INVALID_OPTION", new Lags());
  refused({ model: { fit() {} } }, "INVALID_OPTION");
  refused({ model: { fit() {}, predict: () => [1] } }, "USER_CODE");
  refused({ model: { async fit() {}, predict: (rows) => rows.map(() => 0) } }, "USER_CODE");
  refused({ target: "z" }, "MISSING_COLUMN");
  refused({ folds: 12 }, "INVALID_DATA");
  refused({}, "INVALID_DATA", scaled, []);
  refused({ target: "y" }, "CANNOT_LEARN", new Rolling({ window: 9 }));
  refused({}, "INVALID_CALL", (frame) => frame);
  refused({ target: "y" }, "INVALID_CALL", new Consolidator({ every: "1m", time: "day", price: "x" }));
  const backwards = { ...line, day: line.day.toReversed(), x: line.x.with(1, "oops") };
  expect(refused({}, "NOT_A_NUMBER", scaled, backwards)).toMatchObject({ column: "x", row: 1 });
});
