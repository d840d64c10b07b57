import {
  calculatorsFromColumns,
  checkFeature,
  extractFeatures,
  Lags,
  loadFeature,
  Pipeline,
  presetCalculators,
  RollingExtractor,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, expectClose, failure, only, randomWalk, reload } from "../support/helpers.js";

describe("RollingExtractor", () => {
  test.each(["comprehensive", "deltapy"])(
    "gives each row what extractFeatures gives its window: %s",
    (calculators) => {
      const x = randomWalk(1300);
      const t = x.map((_, row) => new Date(row * row * 1000));
      const rolled = new RollingExtractor({ window: 140, stride: 1100, time: "t", calculators }).fit({
        t,
        x,
      });
      for (const end of [140, 1240]) {
        const window = { t: t.slice(end - 140, end), x: x.slice(end - 140, end) };
        const whole = extractFeatures(window, { time: "t", calculators });
        expect(rolled.names.map((name) => name.replace("__extract_140", ""))).toEqual(whole.names);
        expectClose(rolled.slice(end - 1, end).toMatrix()[0], whole.toMatrix()[0]);
      }
    },
  );

  test.each([
    ["sum_values", [NaN, 3, NaN, NaN, 9, NaN, NaN, 15]],
    ["abs_energy", [NaN, 5, NaN, NaN, 41, NaN, NaN, 113]],
  ])("computes %s on the first full window and then every stride-th", (name, expected) => {
    const extractor = new RollingExtractor({ window: 2, stride: 3, calculators: { [name]: null } });
    expect([
      ...only(extractor.fit([1, 2, 3])),
      ...only(reload(extractor).transform([4, 5, 6, 7, 8])),
    ]).toEqual(expected);
  });

  test("gives NaN on a window with a gap, and recovers", () => {
    const extractor = new RollingExtractor({ window: 2, calculators: { count_above_mean: null } });
    expect(only(extractor.fit([1, 2, Infinity, 3, 4]))).toEqual([NaN, 1, NaN, NaN, 1]);
  });

  test("knows before a fit that a preset has more outputs with a time", () => {
    const count = (time) =>
      new RollingExtractor({ columns: "x", window: 2, calculators: "efficient", time }).outputNames.length;
    expect([count("t"), count(undefined)]).toEqual([782, 777]);
  });

  test("needs a time for a calculator that reads it", () => {
    const extractor = new RollingExtractor({
      window: 2,
      calculators: { linear_trend_timewise: [{ attr: "slope" }] },
    });
    expect(failure(() => extractor.fit([1, 2]), "INVALID_OPTION").message).toMatch(/"time"/);
  });

  test("saves your own calculators by name, and is unchanged if one throws", () => {
    function lastStep(values) {
      if (values[1] < 0) throw new Error("negative");
      return values[1] - values[0];
    }
    const extractor = new RollingExtractor({
      window: 2,
      custom: { step: lastStep },
      calculators: { step: null },
    });
    extractor.fit([1, 3]);
    expect(failure(() => extractor.transform([9, -1]), "USER_CODE").row).toBe(1);
    expect(reload(extractor, { functions: { lastStep } }).update(7)).toBe(4);
  });

  test("obeys the laws with a time-based combiner", () => {
    const ages = {
      timeBased: true,
      computeAll: (_values, choices, times) => choices.map(({ n }) => times[2] - times[n]),
    };
    const calculators = { ages: [{ n: 0 }, { n: 1 }] };
    const extractor = new RollingExtractor({
      columns: "x",
      window: 3,
      time: "t",
      custom: { ages },
      calculators,
    });
    expect(() => checkFeature(extractor)).not.toThrow();
  });

  test("refuses a damaged stride", () => {
    const extractor = new RollingExtractor({ window: 2, stride: 77 });
    extractor.fit([1, 2]);
    const damaged = JSON.stringify(extractor).replace('"stride":76', '"stride":-1');
    failure(() => loadFeature(JSON.parse(damaged)), "INVALID_STATE");
  });
});

describe("calculatorsFromColumns", () => {
  const data = { id: ["a", "a", "a"], x: [1, 4, 2], pca__1: [3, 5, 9], y_: [1, 1, 2] };

  test("gives a map for each column, and skips the id and what it is told to ignore", () => {
    const names = [
      "id",
      "x__mean",
      "x__quantile__q_0.1",
      "x__quantile__q_1.0",
      "y___length",
      "x__mean__maximum",
      "x__ema_5",
    ];
    expect(calculatorsFromColumns(names, { ignore: "*__ema_*" })).toEqual({
      x: { mean: null, quantile: [{ q: 0.1 }, { q: 1 }] },
      y_: { length: null },
      x__mean: { maximum: null },
    });
  });

  test("reads back every name of the presets, and the rarer spellings", () => {
    const rare = {
      range_count: [{ min: -Infinity, max: 1e-7 }],
      matrix_profile: [{ windows: 2, feature: "25" }],
      augmented_dickey_fuller: [{ attr: "usedlag", autolag: null }],
      query_similarity_count: [{ query: [1, -2.5, 3], normalize: false }],
    };
    const calculators = { x: presetCalculators("deltapy"), pca__1: "comprehensive", y_: rare };
    const options = { id: "id", time: "t" };
    const dated = { ...data, t: ["2024-01-01", "2024-01-02", "2024-01-04"] };
    const all = extractFeatures(dated, { ...options, calculators });
    const again = extractFeatures(dated, { ...options, calculators: calculatorsFromColumns(all.names) });
    expect(columnsOf(again)).toEqual(columnsOf(all));
  });

  test.each([undefined, "f"])(
    "lets a RollingExtractor named %s read and compute only what was selected",
    (name) => {
      const all = new RollingExtractor({ name, window: 2, calculators: "efficient" }).fit(data);
      const selected = all.select("x__*__mean", "x__*__c3__lag_1", "pca__1__*__abs_energy");
      const lean = new RollingExtractor({
        name,
        window: 2,
        calculators: calculatorsFromColumns(selected.names),
      });
      expect(columnsOf(lean.fit(data))).toEqual(columnsOf(selected));
      expect(Object.keys(reload(lean).update({ x: 1, pca__1: 2 }))).toEqual(selected.names);
    },
  );

  test("serves a step that reads what an earlier one wrote", () => {
    const lags = new Lags({ columns: "x", lags: [1] });
    const wanted = `${lags.clone().fit(data).names[0]}__extract_2__abs_energy`;
    const extractor = new RollingExtractor({ window: 2, calculators: calculatorsFromColumns([wanted]) });
    expect([...new Pipeline({ steps: [lags, extractor] }).fit(data).column(wanted)]).toEqual([NaN, NaN, 17]);
  });

  test("knows your own calculators if it is given them", () => {
    const names = ['x__mine__kind_"a_b"__top_n_3', "x__mine"];
    expect(calculatorsFromColumns(names, { custom: { mine: () => 1 } })).toEqual({
      x: { mine: [{ kind: "a_b", top_n: 3 }, {}] },
    });
  });

  test.each(["x__mine", "x__quantile", "x__quantile__q_two", "mean__x"])("refuses %s", (name) => {
    expect(failure(() => calculatorsFromColumns([name]), "INVALID_OPTION").message).toContain(name);
  });
});
