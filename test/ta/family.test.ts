// The rules that every `ta` indicator follows. Each type is found in the catalogue, so none can be left out.
import { createFeature, listFeatures, listOptions } from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, expectClose, expectSame, reload } from "../support/helpers.js";
import { flatBars, randomBars } from "./bars.js";

const examples = Object.assign(
  {},
  ...Object.values(import.meta.glob("../catalogue/examples/*.ts", { eager: true, import: "default" })),
);
const types = listFeatures()
  .map(({ type }) => type)
  .filter((type) => type.startsWith("ta."));

const BASKET = /AdvanceDecline|ArmsIndex|McClellan|NewHighsNewLows/;
const ROLES = ["volume", "open", "high", "low"];
const DAY = 86_400_000;

/** With the options of the type's first example. */
function create(type, changes) {
  const { groupBy: _, ...options } = examples[type][0];
  return createFeature({ type, options: { ...options, ...changes } });
}

const roleOf = (column) => ROLES.find((role) => column.toLowerCase().endsWith(role)) ?? "close";
const mapColumns = (data, change) =>
  Object.fromEntries(Object.entries(data).map(([name, values]) => [name, change(values, name)]));

/** The columns that a type reads, taken from `barsOf(length, asset)`. */
function dataFor(type, barsOf = randomBars, feature = create(type)) {
  const length = 2 * feature.warmUpPeriod + 80;
  const names = feature.inputs
    .filter(({ kind }) => kind === "number")
    .flatMap(({ name }) => (name === "*" ? ["a", "b", "c"] : name));
  const assetOf = (name) => (ROLES.includes(name) || name === "close" ? 1 : name.charCodeAt(0));
  return Object.fromEntries(names.map((name) => [name, barsOf(length, assetOf(name))[roleOf(name)]]));
}

function withTimes(data) {
  return { ...data, time: Object.values(data)[0].map((_, row) => new Date(row * DAY)) };
}

const run = (feature, data) => columnsOf(feature.fit(withTimes(data)));
const mainOf = (outputs) => Object.values(outputs)[0];

test("the namespace has LEAN's 130 indicators, 15 more of TA-Lib's and the candlestick patterns", () => {
  expect(types).toHaveLength(146);
});

describe("a missing bar gives NaN, and every other row is as if it had never come", () => {
  test.each(types)("%s", (type) => {
    const data = dataFor(type);
    const names = Object.keys(data);
    const isGap = (row) => row === 0 || row % 11 === 3 || (row >= 40 && row < 46);
    // One missing cell spoils a bar. In a basket it spoils only that asset's, so there all go missing.
    const isBlank = (name, row) => isGap(row) && (BASKET.test(type) || name === names[row % names.length]);
    const blanks = [NaN, null, Infinity];
    const gappy = mapColumns(data, (values, name) =>
      values.map((value, row) => (isBlank(name, row) ? blanks[row % 3] : value)),
    );
    const withoutGaps = (columns) => mapColumns(columns, (values) => values.filter((_, row) => !isGap(row)));

    const outputs = run(create(type), gappy);
    expectSame(withoutGaps(outputs), columnsOf(create(type).fit(withoutGaps(withTimes(data)))));
    const onGaps = Object.values(outputs).flatMap((values) => values.filter((_, row) => isGap(row)));
    expect(onGaps.filter((value) => !Number.isNaN(value))).toEqual([]);
  });
});

describe("an output is the same whether it is asked for alone or with the others", () => {
  const endingsOf = (type) =>
    create(type, { name: "f" }).outputNames.map((name) => name.split("f__")[1] ?? "main");
  test.each(types.filter((type) => endingsOf(type).length > 1))("%s", (type) => {
    const data = dataFor(type);
    const alone = endingsOf(type).map((ending) => run(create(type, { outputs: [ending] }), data));
    expectSame(Object.assign({}, ...alone), run(create(type), data));
  });
});

test("a missing bar does not count towards being ready", () => {
  const average = createFeature({ type: "ta.SimpleMovingAverage", options: { period: 2 } });
  const readiness = [1, NaN, NaN, 3].map((value) => [average.update(value), average.isReady()][1]);
  expect(readiness).toEqual([false, false, false, true]);
});

/** The market stands still, in the way that `stall` makes it, at the start and again in the middle. */
function expectRecovery(type, stall) {
  const usual = dataFor(type);
  const data = mapColumns(usual, (values, name) => {
    const stalled = values.map((value) => stall(value, roleOf(name)));
    return [...stalled, ...values, ...stalled, ...values, ...values, ...values];
  });
  const outputs = run(create(type), data);
  expect(
    Object.values(outputs)
      .flat()
      .filter((value) => Math.abs(value) === Infinity),
  ).toEqual([]);

  const { length } = mainOf(usual);
  const { warmUpPeriod } = create(type);
  const isStalled = (row) => [0, 2].includes(Math.floor(row / length)) && row + 1 >= warmUpPeriod;
  expect(mainOf(outputs).filter((value, row) => isStalled(row) && Number.isNaN(value))).toEqual([]);

  const moves = (values) => new Set(values.slice(-length / 2)).size > 1;
  const withoutStalls = run(
    create(type),
    mapColumns(usual, (values) => [...values, ...values]),
  );
  for (const [name, values] of Object.entries(outputs)) {
    expect(Number.isNaN(values.at(-1)), name).toBe(Number.isNaN(withoutStalls[name].at(-1)));
  }
  expect(moves(mainOf(outputs))).toBe(moves(mainOf(withoutStalls)));
}

describe("flat bars have a value, and the indicator moves again after them", () => {
  test.each(types)("%s", (type) =>
    expectRecovery(type, (value, role) => (role === "volume" ? value : 100.1)),
  );
});

describe("bars without volume have a value, and the indicator moves again after them", () => {
  const readsVolume = (type) => Object.keys(dataFor(type)).some((name) => roleOf(name) === "volume");
  test.each(types.filter(readsVolume))("%s", (type) =>
    expectRecovery(type, (value, role) => (role === "volume" ? 0 : value)),
  );
});

describe("prices of 0 give no infinity", () => {
  test.each(types)("%s", (type) => {
    const data = mapColumns(dataFor(type), (values) =>
      values.map((value, row) => (row % 40 < 35 ? value : 0)),
    );
    const values = Object.values(run(create(type), data)).flat();
    expect(values.filter((value) => Math.abs(value) === Infinity)).toEqual([]);
  });
});

describe("with prices below 1e-9, each output scales by a whole power of the factor", () => {
  // A power of two changes no rounding, so no comparison can fall the other way.
  const FACTOR = 2 ** -37;
  const PRICE_OPTIONS = ["limitMove", "priceRangeRoundOff"];

  test.each(types)("%s", (type) => {
    const data = dataFor(type);
    const tiny = mapColumns(data, (values, name) =>
      roleOf(name) === "volume" || name === "periods" ? values : values.map((price) => price * FACTOR),
    );
    const inPrices = listOptions(type).filter(({ name }) => PRICE_OPTIONS.includes(name));
    const changes = Object.fromEntries(
      inPrices.map(({ name, default: usual }) => [name, (examples[type][0][name] ?? usual) * FACTOR]),
    );

    const scaled = run(create(type, changes), tiny);
    for (const [name, values] of Object.entries(run(create(type), data))) {
      const row = values.findLastIndex((value) => Math.abs(value) > 0);
      const power = row < 0 ? 0 : Math.round(Math.log(scaled[name][row] / values[row]) / Math.log(FACTOR));
      expect([0, 1, 2], name).toContain(power + 0);
      expectClose(
        scaled[name].map((value) => value / FACTOR ** power),
        values,
        { relative: 1e-9 },
      );
    }
  });
});

describe("every kind of average works wherever one is offered", () => {
  const offers = types.flatMap((type) =>
    listOptions(type)
      .filter(({ accepts }) => accepts.includes('"wilders"'))
      .map(({ name, accepts }) => [type, name, accepts.match(/(?<=")\w+(?=")/g)]),
  );

  test.each(offers)("%s, %s", (type, option, kinds) => {
    expect(kinds).toHaveLength(13);
    const results = kinds.map((kind) => {
      const feature = create(type, { [option]: kind });
      const data = dataFor(type, randomBars, feature);
      const outputs = run(feature, data);
      const lastGaps = Object.values(outputs).map((values) =>
        values.findLastIndex((value) => !Number.isFinite(value)),
      );
      expect(Math.max(...lastGaps) + 2, kind).toBe(feature.warmUpPeriod);

      const cut = feature.warmUpPeriod - 1;
      feature.fit(mapColumns(data, (values) => values.slice(0, cut)));
      const resumed = reload(feature).transform(mapColumns(data, (values) => values.slice(cut)));
      expect(columnsOf(resumed), kind).toEqual(mapColumns(outputs, (values) => values.slice(cut)));
      return JSON.stringify(outputs);
    });
    expect(new Set(results).size).toBe(kinds.length);
  });
});

describe("a flat series gives the value that the page states", () => {
  const PRICE = 100.1;
  const STATED = [
    [
      PRICE,
      /(?<!Mesa\w+|Integrated)MovingAverage$|McGinley|VariableIndex|Mid|Channel(?!Index)|Bands|Stop(AndReverse)?$|SuperTrend/,
    ],
    [
      0,
      /ta.(Momentum|Trix|Vortex|Stochastic$|Fisher|Coppock|KnowSure|DeMarker|TrueStrength|RelativeVigor|Augen|Rogers)/,
    ],
    [0, /RateOfChange(Percent)?$|Range$|Swing|Williams|BalanceOfPower|Commodity|Convergence|Schaff/],
    [0, /(Price|Awesome|Aroon|ChandeMomentum|Derivative|WaveTrend)Oscillator/],
    [1, /RateOfChangeRatio|EfficiencyRatio/],
    [0.5, /InternalBarStrength/],
    [-1, /Squeeze/],
    [25, /MassIndex/],
    [PRICE, /(Average|Median|Typical|Close)Price$|Trendline/],
    [0, /DirectionalMovement(Index)?$|Phasor/],
    [50, /AverageDirectional|IntradayMomentum|Momersion|Ultimate/],
    [100, /ta.RelativeStrength|Choppiness/],
    [200 / 3, /Connors/],
    [Math.tanh(-2.5), /Premier/],
  ];
  const cases = STATED.flatMap(([value, pattern]) =>
    types.filter((type) => pattern.test(type)).map((type) => [type, value]),
  );

  test.each(cases)("%s gives %d", (type, value) => {
    const outputs = run(
      create(type),
      dataFor(type, (length) => flatBars(length, PRICE)),
    );
    expectClose([mainOf(outputs).at(-1)], [value], { absolute: 1e-12 });
  });
});
