import { createFeature } from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, expectClose, only, randomWalk, reload } from "../support/helpers.js";

const HUGE = 1.7e308;
const DAY = 86_400_000;
/** The signs of the huge values on successive rows. A 0 leaves the row as it is. */
const BURSTS = [[1], [-1], [1, -1], [1, 1, 1, 1, -1, -1, -1, -1], [-1, 1, -1, 1, 0, 1, 0, 0, -1, -1, 1, 1]];

const examples = Object.values(import.meta.glob("./examples/*.ts", { eager: true, import: "default" }))
  .flatMap(Object.entries)
  .flatMap(([type, list]) => list.map((options) => ({ type, options })))
  .filter(({ options }) => options.target === undefined && options.groupBy === undefined)
  .filter((example) => createFeature(example).inputs.every(({ kind }) => kind !== "category"))
  // A volume of -1.7e308 keeps a volume bar open without any overflow.
  .filter(({ options }) => options.every?.volume === undefined)
  .map((example) => [`${example.type} ${JSON.stringify(example.options).slice(0, 80)}`, example]);

/** Columns for a feature: bars around a wave with noise, and one row a day. */
function ordinaryColumns(feature, length) {
  const wave = (seed) =>
    randomWalk(length, seed).map((value, row) => 100 + 5 * Math.sin(row / 7) + (value % 1));
  const closes = wave(1);
  const bars = {
    close: closes,
    open: closes.map((close, row) => close + 0.5 * Math.sin(3 * row)),
    high: closes.map((close, row) => close + 1 + 0.4 * Math.sin(row)),
    low: closes.map((close, row) => close - 1 + 0.4 * Math.cos(2 * row)),
  };
  const columns = feature.inputs.flatMap(({ name, kind }, seed) => {
    if (kind === "time") return [[name, closes.map((_, row) => row * DAY)]];
    const names = name === "*" ? ["a", "b", "c"] : [name];
    return names.map((each, at) => [each, bars[each] ?? wave(10 * seed + at + 2)]);
  });
  return Object.fromEntries(columns);
}

function slice(columns, from, to) {
  return Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values.slice(from, to)]));
}

/** The columns with a burst in all of them, in each alone, and as bars from the lowest number to the highest. */
function withBursts(columns, names, start, bursts = BURSTS) {
  const burst = (name, signs) => columns[name].map((value, row) => signs[row - start] * HUGE || value);
  const choices = names.length > 1 ? [names, ...names.map((name) => [name])] : [names];
  const cases = bursts.flatMap((signs) =>
    choices.map((chosen) => Object.fromEntries(chosen.map((name) => [name, burst(name, signs)]))),
  );
  if (columns.high && columns.low) cases.push({ high: burst("high", [1, 1]), low: burst("low", [-1, -1]) });
  return cases.map((changed) => ({ ...columns, ...changed }));
}

/** A fitted feature without carried state, and ordinary rows that go on for `tail` rows after any burst. */
function prepare(example, tail) {
  const fitted = createFeature(example);
  const fitRows = 3 * fitted.warmUpPeriod + 120;
  const columns = ordinaryColumns(fitted, fitRows + tail);
  const times = fitted.inputs.filter(({ kind }) => kind === "time").map(({ name }) => name);
  const names = Object.keys(columns).filter((name) => !times.includes(name));
  fitted.fit(slice(columns, 0, fitRows));
  fitted.reset();
  return { fitted, fitRows, columns, names };
}

/** Statistics of all rows so far, whose sums stay out of range. */
const OUT_OF_RANGE = /expanding__(var|std|skew|kurt)$|volume_(adi|obv|vpt)$/;

describe("has values again after an overflow", () => {
  test.each(examples)("%s", (_, example) => {
    // The set's stochastics have no value while a huge one fades steadily, which takes thousands of rows.
    const tail =
      example.type === "TechnicalFeatures" ? 30_000 : 2 * createFeature(example).warmUpPeriod + 400;
    const { fitted, fitRows, columns, names } = prepare(example, tail);
    const outputs = fitted.outputNames.filter((name) => !OUT_OF_RANGE.test(name));
    const endingInValues = (data) => {
      const frame = fitted.clone().transform(data);
      return outputs.filter((name) => frame.column(name).slice(-100).some(Number.isFinite));
    };
    const expected = endingInValues(columns);
    for (const data of [1, fitRows].flatMap((start) => withBursts(columns, names, start))) {
      const found = endingInValues(data);
      expect(expected.filter((name) => !found.includes(name))).toEqual([]);
    }
  });
});

describe("gives identical output around an overflow, row by row and through saves", () => {
  test.each(examples)("%s", (_, example) => {
    const { fitted, fitRows, columns, names } = prepare(example, 40);
    for (const start of [1, fitRows]) {
      for (const data of withBursts(columns, names, start, BURSTS.slice(-1))) {
        const whole = columnsOf(fitted.clone().transform(slice(data, 0, start + 40)));
        const cuts = [0, ...Array.from({ length: 16 }, (_, row) => start + row), start + 40];
        let feature = fitted.clone();
        const pieces = cuts.slice(1).map((end, at) => {
          if (at % 4 === 3) feature = reload(feature, { functions: functionsIn(example.options) });
          return columnsOf(feature.transform(slice(data, cuts[at], end)));
        });
        const joined = Object.keys(whole).map((name) => [name, pieces.flatMap((piece) => piece[name])]);
        expect(Object.fromEntries(joined)).toEqual(whole);
      }
    }
  });
});

function functionsIn(options) {
  return Object.values(options)
    .flat()
    .filter((value) => typeof value === "function");
}

// A state can also be stuck on finite numbers, which only a comparison with undisturbed rows shows.
describe("returns to the values that it would have had without the overflow", () => {
  const recursive =
    /Average|Moving|Filter|Index|Oscillator|Transform|Stop|Trend$|Cycle|Dynamic|Heikin|Technical/;
  const isCumulative = (type) => /^SeriesWeightedAverage|Accumulative/.test(type);
  const cumulative = /volume_(adi|obv|vpt|nvi)$/;
  test.each(examples.filter(([, { type }]) => recursive.test(type) && !isCumulative(type)))(
    "%s",
    (_, example) => {
      const { fitted, fitRows, columns, names } = prepare(example, 30_000);
      const outputs = fitted.outputNames.filter((name) => !cumulative.test(name));
      const lastRow = (data) => {
        const frame = fitted.clone().transform(data);
        return outputs.map((name) => frame.column(name).at(-1));
      };
      const expected = lastRow(columns);
      const [inAllColumns] = withBursts(columns, names, fitRows, BURSTS.slice(-1));
      expectClose(lastRow(inAllColumns), expected, { relative: 1e-9, absolute: 1e-9 });
    },
  );
});

describe("by hand", () => {
  const run = (type, options, data) => only(createFeature({ type, options }).fit(data));
  const spike = [1, HUGE, -HUGE, 1, 1];
  // With a gain of 1/2, each mean is halfway from the last one to the value.
  const halfway = [1, HUGE / 2, -HUGE / 4, -HUGE / 8, -HUGE / 16];

  test("an exponential average takes the step whose distance is out of range", () => {
    expectClose(run("ExponentialMovingFeature", { alpha: 0.5 }, spike), halfway);
    expectClose(
      run("ta.ExponentialMovingAverage", { period: 1, smoothingFactor: 0.5 }, { close: spike }),
      halfway,
    );
  });

  test("an exponential variance starts again", () => {
    const variances = run("ExponentialMovingFeature", { alpha: 0.5, operation: "var" }, [...spike, 3]);
    // The fourth row is the last to overflow, which leaves 1 and 3 with equal weights: a sample variance of 2.
    expectClose(variances, [Number.NaN, Number.NaN, Number.NaN, Number.NaN, Number.NaN, 2]);
  });

  test("a running sum is infinite only while it is out of range", () => {
    const sums = run("Expanding", { functions: ["sum"] }, [HUGE, HUGE, -HUGE, -HUGE, 1, 2]);
    expect(sums).toEqual([HUGE, Number.POSITIVE_INFINITY, HUGE, 0, 1, 3]);
  });
});
