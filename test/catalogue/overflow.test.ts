import { createFeature } from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, only, randomWalk, reload } from "../support/helpers.js";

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

const MOST_ROWS = 32_000;
/** The rows between two looks at a feature that is still recovering. */
const STRETCH = 1000;

const line = (valueAt) => new Float64Array(MOST_ROWS).map((_, row) => valueAt(row));
const waves = new Map();

/** A wave with noise. The features share them, since making one takes longer than reading it. */
function wave(seed) {
  if (!waves.has(seed)) {
    const walk = randomWalk(MOST_ROWS, seed);
    waves.set(
      seed,
      line((row) => 100 + 5 * Math.sin(row / 7) + (walk[row] % 1)),
    );
  }
  return waves.get(seed);
}

const TIMES = line((row) => Date.UTC(2001, 0, 1) + row * DAY);
const BARS = {
  close: wave(1),
  open: line((row) => wave(1)[row] + 0.5 * Math.sin(3 * row)),
  high: line((row) => wave(1)[row] + 1 + 0.4 * Math.sin(row)),
  low: line((row) => wave(1)[row] - 1 + 0.4 * Math.cos(2 * row)),
};

/** Columns for a feature: bars around a wave, and one row a day. */
function ordinaryColumns(feature) {
  const columns = feature.inputs.flatMap(({ name, kind }, seed) => {
    if (kind === "time") return [[name, TIMES]];
    const names = name === "*" ? ["a", "b", "c"] : [name];
    return names.map((each, at) => [each, BARS[each] ?? wave(10 * seed + at + 2)]);
  });
  return Object.fromEntries(columns);
}

function slice(columns, from, to) {
  return Object.fromEntries(
    Object.entries(columns).map(([name, values]) => [name, values.subarray(from, to)]),
  );
}

/** The columns with a burst in all of them, in each alone, and as bars from the lowest number to the highest. */
function withBursts(columns, names, start, bursts = BURSTS) {
  const burst = (name, signs) => {
    const values = columns[name].slice();
    for (const [at, sign] of signs.entries()) values[start + at] = sign * HUGE || values[start + at];
    return values;
  };
  const choices = names.length > 1 ? [names, ...names.map((name) => [name])] : [names];
  const cases = bursts.flatMap((signs) =>
    choices.map((chosen) => Object.fromEntries(chosen.map((name) => [name, burst(name, signs)]))),
  );
  if (columns.high && columns.low) cases.push({ high: burst("high", [1, 1]), low: burst("low", [-1, -1]) });
  return cases.map((changed) => ({ ...columns, ...changed }));
}

const prepared = new Map();

/** A fitted feature, which each use resets, and ordinary rows. */
function prepare(example) {
  if (!prepared.has(example)) {
    const fitted = createFeature(example);
    const fitRows = 3 * fitted.warmUpPeriod + 120;
    const columns = ordinaryColumns(fitted);
    const names = Object.keys(columns).filter((name) => columns[name] !== TIMES);
    fitted.fit(slice(columns, 0, fitRows));
    prepared.set(example, { fitted, fitRows, columns, names });
  }
  return prepared.get(example);
}

function afresh(feature) {
  feature.reset();
  return feature;
}

/** Statistics of all rows so far, whose sums stay out of range. */
const OUT_OF_RANGE = /expanding__(var|std|skew|kurt)$|volume_(adi|obv|vpt)$/;

describe("has values again after an overflow", () => {
  test.each(examples)("%s", (_, example) => {
    const { fitted, fitRows, columns, names } = prepare(example);
    const length = fitRows + 2 * fitted.warmUpPeriod + 400;
    const usual = slice(columns, 0, length);
    const endsInValues = (frame, name) => frame.column(name).slice(-100).some(Number.isFinite);
    const undisturbed = afresh(fitted).transform(usual);
    const outputs = fitted.outputNames.filter(
      (name) => !OUT_OF_RANGE.test(name) && endsInValues(undisturbed, name),
    );
    const lackingAfter = (rows) => {
      const frame = fitted.transform(rows);
      return outputs.filter((name) => !endsInValues(frame, name));
    };
    // The set's stochastics have no value while a huge one fades steadily, which takes thousands of rows.
    const lastRow = example.type === "TechnicalFeatures" ? MOST_ROWS : length;
    const neverBack = [1, fitRows].flatMap((start) =>
      withBursts(usual, names, start).flatMap((data) => {
        fitted.reset();
        let lacking = lackingAfter(data);
        for (let row = length; lacking.length > 0 && row < lastRow; row += STRETCH) {
          lacking = lackingAfter(slice(columns, row, row + STRETCH));
        }
        return lacking;
      }),
    );
    expect(neverBack).toEqual([]);
  });
});

describe("gives identical output around an overflow, row by row and through saves", () => {
  test.each(examples)("%s", (_, example) => {
    const { fitted, fitRows, columns, names } = prepare(example);
    for (const start of [1, fitRows]) {
      for (const data of withBursts(slice(columns, 0, start + 40), names, start, BURSTS.slice(-1))) {
        const whole = afresh(fitted).transform(data);
        const cuts = [0, ...Array.from({ length: 16 }, (_, row) => start + row), start + 40];
        let feature = afresh(fitted);
        const pieces = cuts.slice(1).map((end, at) => {
          if (at % 4 === 3) feature = reload(feature, { functions: functionsIn(example.options) });
          return feature.transform(slice(data, cuts[at], end));
        });
        const differs = (name) => {
          const expected = whole.column(name);
          let row = 0;
          const isSame = (cell) => Object.is(cell?.valueOf(), expected[row++]?.valueOf());
          return !pieces.every((piece) => piece.column(name).every(isSame)) || row !== expected.length;
        };
        expect(whole.names.filter(differs)).toEqual([]);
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
    /Average|Moving|Filter|Index|Oscillator|Transform|Stop|Trend$|Cycle|Dynamic|Heikin|Hilbert|Technical/;
  const isCumulative = (type) => /^SeriesWeightedAverage|Accumulative/.test(type);
  const cumulative = /volume_(adi|obv|vpt|nvi)$/;
  test.each(examples.filter(([, { type }]) => recursive.test(type) && !isCumulative(type)))(
    "%s",
    (_, example) => {
      const { fitted, fitRows, columns, names } = prepare(example);
      const outputs = fitted.outputNames.filter((name) => !cumulative.test(name));
      const [undisturbed, disturbed] = [afresh(fitted), fitted.clone()];
      const lastRows = (feature, rows) => {
        const frame = feature.transform(rows);
        return outputs.flatMap((name) => [...frame.column(name).slice(-20)]);
      };
      const length = fitRows + STRETCH;
      const [inAllColumns] = withBursts(slice(columns, 0, length), names, fitRows, BURSTS.slice(-1));
      let [actual, expected] = [
        lastRows(disturbed, inAllColumns),
        lastRows(undisturbed, slice(columns, 0, length)),
      ];
      const isApart = (value, at) =>
        !Object.is(value, expected[at]) && !(Math.abs(value - expected[at]) <= 1e-9);
      for (let row = length; actual.some(isApart) && row < MOST_ROWS; row += STRETCH) {
        [actual, expected] = [disturbed, undisturbed].map((feature) =>
          lastRows(feature, slice(columns, row, row + STRETCH)),
        );
      }
      expectClose(actual, expected, { relative: 1e-9, absolute: 1e-9 });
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
