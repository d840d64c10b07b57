import { extract, extractFeatures } from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, failure } from "../support/helpers.js";

const SUM = { sum_values: null };
const data = { id: ["b", "a", "b", "a", "b"], t: [3, 2, 1, 1, 2], x: [1, 2, 4, 8, 16], y: [5, 5, 5, 5, 5] };
const byId = (options) => columnsOf(extractFeatures(data, { id: "id", time: "t", ...options }));

describe("series", () => {
  test("come in order of first appearance, each sorted by time, with every numeric column", () => {
    expect(byId({ calculators: { mean_change: null } })).toEqual({
      id: ["b", "a"],
      x__mean_change: [-1.5, -6],
      y__mean_change: [0, 0],
    });
  });

  test("keep the order of equal times, and of all rows without a time", () => {
    const options = { columns: "x", calculators: { mean_change: null } };
    expect(extractFeatures(data, { ...options, time: "y" }).toRows()).toEqual([{ x__mean_change: 3.75 }]);
    expect(extractFeatures(data, options).toRows()).toEqual([{ x__mean_change: 3.75 }]);
  });

  test("may be told apart by several columns", () => {
    const rows = { a: ["p", "q", "p", "p"], b: [1, 1, 2, 1], x: [1, 2, 4, 8] };
    expect(columnsOf(extractFeatures(rows, { id: ["a", "b"], calculators: SUM }))).toEqual({
      a: ["p", "q", "p"],
      b: [1, 1, 2],
      x__sum_values: [9, 2, 4],
    });
  });

  test("are none in empty data", () => {
    const options = { id: "id", time: "t", columns: ["x"], every: "1d", calculators: SUM };
    expect(columnsOf(extractFeatures([], options))).toEqual({ id: [], t: [], x__sum_values: [] });
  });

  test("are reported to onProgress one by one", () => {
    const calls = [];
    byId({ calculators: SUM, onProgress: (done, total) => calls.push(`${done}/${total}`) });
    expect(calls).toEqual(["1/4", "2/4", "3/4", "4/4"]);
  });
});

describe("a missing value", () => {
  const gaps = { id: ["a", "a", "a", "b"], t: [0, 3_600_000, 7_200_000, 0], x: [1, Infinity, 5, null] };

  test("is an error that names its id, column and row", () => {
    const error = failure(() => extractFeatures(gaps, { id: "id", time: "t" }), "INVALID_DATA");
    expect(error.message).toMatch(/column "x", row 1: .*id "a".*missing: "drop"/);
  });

  test("can be dropped, together with its time", () => {
    const calculators = { length: null, linear_trend_timewise: [{ attr: "slope" }] };
    const frame = extractFeatures(gaps, { id: "id", time: "t", missing: "drop", calculators });
    expect(frame.select("x__*").toMatrix()).toEqual([
      [2, 2],
      [0, NaN],
    ]);
  });
});

describe("calculators", () => {
  test("default to comprehensive, which has the trend by the hour only where times are dates", () => {
    const count = (t) => extractFeatures({ t, x: [1, 2] }, { time: "t" }).names.length;
    expect([count(["2024-01-01", "2024-01-02"]), count([1, 2])]).toEqual([788, 783]);
  });

  test("may differ by column, and a name goes before a pattern", () => {
    expect(Object.keys(byId({ calculators: { y: SUM } }))).toEqual(["id", "y__sum_values"]);
    const columns = byId({ calculators: { "*": { maximum: null }, y: SUM } });
    expect(columns).toMatchObject({ x__maximum: [16, 8], y__sum_values: [15, 10] });
  });

  test("are found for a column that is named like one of them, or like an object's key", () => {
    const rows = { mean: [1, 2], constructor: [3, 4] };
    expect(extractFeatures(rows, { calculators: { mean: SUM, constructor: SUM } }).toMatrix()).toEqual([
      [3, 7],
    ]);
  });

  test("spell their parameters as Python does, and are computed once if asked for twice", () => {
    const calculators = {
      quantile: [{ q: 1 }, { q: 0.00001 }, { q: 1 }],
      range_count: [{ min: -Infinity, max: 1e16 }],
      cwt_coefficients: [{ widths: [2], w: 2, coeff: 0 }],
      query_similarity_count: [{ query: [1, 2, 3] }],
    };
    expect(extractFeatures({ x: [1] }, { calculators }).names).toEqual([
      "x__quantile__q_1.0",
      "x__quantile__q_1e-05",
      "x__range_count__max_1e+16__min_-inf",
      "x__cwt_coefficients__coeff_0__w_2__widths_(2,)",
      "x__query_similarity_count__query_[1.0, 2.0, 3.0]",
    ]);
    expect(Object.isFrozen(calculators.quantile)).toBe(false);
  });
});

describe("your own calculators", () => {
  test("of the three kinds get the values, their parameters and the times", () => {
    let combinedCalls = 0;
    const custom = {
      nth: (values, { n }) => values[n],
      scaled: {
        computeAll(values, choices) {
          combinedCalls++;
          return choices.map(({ by }) => by * extract.maximum(values));
        },
      },
      span: { timeBased: true, compute: (_values, _parameters, times) => times.at(-1) - times[0] },
    };
    const calculators = { nth: [{ n: 1 }], scaled: [{ by: 2 }, { by: 0.5 }], span: null };
    expect(byId({ columns: "x", custom, calculators })).toEqual({
      id: ["b", "a"],
      x__nth__n_1: [16, 2],
      x__scaled__by_2: [32, 16],
      "x__scaled__by_0.5": [8, 4],
      x__span: [2, 1],
    });
    expect(combinedCalls).toBe(2);
  });

  test("are added to a preset, with the parameters that they declare", () => {
    const custom = {
      over: { parameters: [{ limit: 10 }], compute: (values, { limit }) => values.some((x) => x > limit) },
    };
    const columns = byId({ columns: "x", custom, calculators: "minimal" });
    expect(columns).toMatchObject({ x__minimum: [1, 2], x__over__limit_10: [1, 0] });
  });

  test("cannot spoil the series or the shared work of the others", () => {
    const custom = { vandal: (values) => extract.median(values.fill(-1)) };
    const calculators = { median: null, vandal: null, quantile: [{ q: 1 }], sum_values: null };
    expect(Object.values(byId({ columns: "x", custom, calculators })).slice(1)).toEqual([
      [4, 5],
      [-1, -1],
      [16, 8],
      [21, 10],
    ]);
  });

  test.each([
    [() => "7", /column "x".*"mine" returned "7"/],
    [{ computeAll: () => [] }, /a list of 1/],
    [() => JSON.parse("{"), /column "x".*threw/],
  ])("are blamed for a bad result: %#", (mine, message) => {
    expect(
      failure(() => byId({ custom: { mine }, calculators: { mine: null } }), "USER_CODE").message,
    ).toMatch(message);
  });
});

test.each([
  [{ calculators: "eficient" }, /Did you mean "efficient"/],
  [{ calculators: { x: "minmal" } }, /Did you mean "minimal"/],
  [{ calculators: { maen: null } }, /Did you mean "mean"/],
  [{ calculators: { x: "minimal", mean: null } }, /mixes columns with calculators/],
  [{ calculators: {} }, /asks for nothing/],
  [{ calculators: { quantile: null } }, /"quantile".*"q" is required/],
  [{ calculators: { quantile: { q: 0.5 } } }, /null or a list/],
  [{ calculators: { mean: [{ lag: 1 }] } }, /no option "lag"/],
  [{ calculators: { x: SUM }, columns: ["y"] }, /nothing for the column "y"/],
  [
    { calculators: { linear_trend_timewise: [{ attr: "slope" }] }, time: undefined },
    /needs the option "time"/,
  ],
  [
    { custom: { span: { timeBased: true, compute: () => 1 } }, time: undefined },
    /"span" needs the option "time"/,
  ],
  [{ custom: { mean: () => 1 } }, /built-in/],
  [{ custom: { mine: { comptue: () => 1 } } }, /Did you mean "compute"/],
  [{ custom: { mine: () => 1 }, calculators: { mine: [{ deep: {} }] } }, /parameters of "mine"/],
  [{ every: "0d" }, /duration/],
  [{ every: "1d", time: undefined }, /needs the option "time"/],
  [{ label: "end" }, /needs the option "every"/],
  [{ colums: ["x"] }, /Did you mean "columns"/],
])("a bad option is refused with its cause: %j", (options, message) => {
  expect(failure(() => byId(options), "INVALID_OPTION").message).toMatch(message);
});

test("a row without an id is refused", () => {
  expect(
    failure(() => extractFeatures({ id: ["a", null], x: [1, 2] }, { id: "id" }), "MISSING_GROUP").row,
  ).toBe(1);
});
