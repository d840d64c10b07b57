// MiniRocket against its definition, written here in the slowest and plainest way.
import { loadFeature, MiniRocket, Pipeline, StandardScaler, seriesToRows } from "nopeek";
import { describe, expect, test } from "vitest";
import { dilationsFor } from "../../transformers/extraction/mini-rocket/kernels.js";
import { expectClose, expectSame, failure, randomWalk } from "../support/helpers.js";

const range = (length) => Array.from({ length }, (_, at) => at);
const KERNELS = range(9 ** 3)
  .map((code) => [Math.floor(code / 81), Math.floor(code / 9) % 9, code % 9])
  .filter(([a, b, c]) => a < b && b < c)
  .map((taps) => range(9).map((tap) => (taps.includes(tap) ? 2 : -1)));

/** Whole numbers, so that no order of addition rounds. */
const series = (length, seed) => randomWalk(length, seed).map((value) => Math.round(1000 * value));

/** Calls back for each feature, in order, with its kernel's whole output and the part without padding. */
function eachFeature(channels, learned, features, visit) {
  let feature = 0;
  return dilationsFor(learned.referenceLength, features).flatMap(({ dilation, features: count }, rank) =>
    KERNELS.flatMap((weights, kernel) => {
      const drawn = learned.channels[84 * rank + kernel] ?? [0];
      const whole = channels[0].map((_, i) =>
        drawn
          .flatMap((own) =>
            weights.map((weight, tap) => weight * (channels[own][i + (tap - 4) * dilation] ?? 0)),
          )
          .reduce((sum, term) => sum + term),
      );
      const inner = (rank + kernel) % 2 === 1 ? whole.slice(4 * dilation, -4 * dilation) : whole;
      return range(count).map(() => visit(feature++, whole, inner));
    }),
  );
}

function plainFeatures(channels, learned, features, trims) {
  return eachFeature(channels, learned, features, (feature, whole, inner) => {
    const counted = trims && inner.length > 0 ? inner : whole;
    return counted.filter((output) => output > learned.biases[feature]).length / counted.length;
  });
}

const learnedBy = (rocket) => rocket.learned[0].values;

describe("dilations", () => {
  const pairs = (length, features) => dilationsFor(length, features).map((each) => Object.values(each));

  test("are spread evenly in the logarithm, and the smallest take the leftovers", () => {
    // 3^(j/31) is below 2 up to j = 19, and 3 at j = 31: 20, 11 and 1 of 32 shares of 119 are 74, 40 and 3.
    expect(pairs(25, 10_000)).toEqual([
      [1, 75],
      [2, 41],
      [3, 3],
    ]);
    expect(pairs(9, 10_000)).toEqual([[1, 119]]);
    expect(pairs(1000, 84)).toEqual([[1, 1]]);
  });

  test("reach a whole power that rounding would miss", () => {
    expect(pairs(1001, 4 * 84)).toEqual([
      [1, 1],
      [5, 1],
      [25, 1],
      [125, 1],
    ]);
  });
});

describe("on rows", () => {
  test.each([
    ["one channel", [series(41, 1)]],
    ["three channels", [series(26, 2), series(26, 3), series(26, 4)]],
  ])("the biases are quantiles at multiples of the golden ratio: %s", (_, channels) => {
    const rocket = new MiniRocket({ features: 600 });
    rocket.fit(seriesToRows([channels]));
    const expected = eachFeature(channels, learnedBy(rocket), 600, (feature, whole) => {
      const sorted = whole.toSorted((a, b) => a - b);
      const position = ((((feature + 1) * (1 + Math.sqrt(5))) / 2) % 1) * (sorted.length - 1);
      const below = Math.floor(position);
      return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    });
    expect(expected).toHaveLength(588);
    expectClose(learnedBy(rocket).biases, expected, { absolute: 1e-7 });
  });

  test.each([
    ["equal lengths", [33, 33, 33], 1, true],
    ["an even length", [40, 40], 1, true],
    ["unequal lengths, with all padding", [40, 21, 5], 1, false],
    ["twelve channels", [18, 18], 12, true],
  ])("each feature is the fraction of outputs above its bias: %s", (_, lengths, channelCount, trims) => {
    const all = lengths.map((length, at) =>
      range(channelCount).map((own) => series(length, 20 * at + own + 1)),
    );
    const rocket = new MiniRocket({ features: 1000 });
    const rows = rocket.fit(seriesToRows(all)).toMatrix();
    expectSame(
      rows,
      all.map((channels) => plainFeatures(channels, learnedBy(rocket), 1000, trims)),
    );
  });

  test("a shorter series that comes later leaves the padding out as the fit did, where any output is left", () => {
    const rocket = new MiniRocket({ features: 400 });
    rocket.fit(seriesToRows([series(40, 1), series(40, 2)]));
    const [row] = rocket.transform(seriesToRows([series(23, 3)], { length: 40 })).toMatrix();
    expectSame(row, plainFeatures([series(23, 3)], learnedBy(rocket), 400, true));
  });

  test("a kernel sums 1 to 9 distinct channels, and a single one 30% of the time", () => {
    const rocket = new MiniRocket();
    rocket.fit(seriesToRows([range(12).map((seed) => series(80, seed + 1))]));
    const { channels } = learnedBy(rocket);
    const sizes = channels.map((drawn) => new Set(drawn).size);
    expect(sizes).toEqual(channels.map(({ length }) => length));
    expect(new Set(sizes)).toEqual(new Set([1, 2, 3, 4, 5, 6, 7, 8, 9]));
    expect(sizes.filter((size) => size === 1).length / sizes.length).toBeCloseTo(Math.log10(2), 1);
  });

  test("the seed decides the draws, and the default gives 9,996 features that survive saving", () => {
    const rows = seriesToRows(range(4).map((seed) => series(30, seed + 1)));
    const rocket = new MiniRocket();
    const features = rocket.fit(rows).toMatrix();
    expect(features[0]).toHaveLength(9996);
    expectSame(new MiniRocket({ seed: 0 }).fit(rows).toMatrix(), features);
    expect(new MiniRocket({ seed: 1 }).fit(rows).toMatrix()).not.toEqual(features);
    expectSame(
      loadFeature(JSON.parse(JSON.stringify(rocket)))
        .transform(rows)
        .toMatrix(),
      features,
    );
  });

  test("a series with a gap or without values gives NaN, and is not learned from", () => {
    const whole = series(20, 1);
    const rows = seriesToRows([whole.with(3, NaN), whole, []]);
    const [gap, complete, empty] = new MiniRocket({ features: 84 }).fit(rows).toMatrix();
    expect([...gap, ...empty].every(Number.isNaN)).toBe(true);
    expect([complete]).toEqual(new MiniRocket({ features: 84 }).fit(seriesToRows([whole])).toMatrix());
  });

  test("by default it reads the channels of seriesToRows, and not a numeric id or label", () => {
    const records = range(3).map((id) => ({
      id,
      label: id % 2,
      x: series(12, id + 1),
      y: series(12, id + 5),
    }));
    const rows = seriesToRows(records, { id: "id", keep: "label" });
    const named = new MiniRocket({ features: 84, channels: ["x__*", range(12).map((at) => `y__t${at}`)] });
    expect(new MiniRocket({ features: 84 }).fit(rows).toMatrix()).toEqual(named.fit(rows).toMatrix());
  });

  test("an id among numbered columns gets a warning", () => {
    const points = Object.fromEntries(range(10).map((at) => [`p${at}`, series(2, at + 1)]));
    const codes = (data) => {
      const rocket = new MiniRocket({ features: 84, onWarning: "ignore" });
      rocket.fit(data);
      return rocket.warnings.map(({ code, column }) => [code, column]);
    };
    expect(codes({ id: [1, 2], ...points })).toEqual([["STRAY_COLUMN", "id"]]);
    expect(codes(points)).toEqual([]);
  });

  test("a scaler behind it takes all its columns", () => {
    const rows = seriesToRows(range(5).map((seed) => series(30, seed + 1)));
    const pipeline = new Pipeline({
      steps: [new MiniRocket(), new StandardScaler({ columns: "mini_rocket__*" })],
    });
    const scaled = pipeline.fit(rows).column("mini_rocket__1__z");
    expect(pipeline.outputNames).toHaveLength(2 * 9996);
    expect(scaled.reduce((sum, value) => sum + value * value, 0)).toBeCloseTo(5, 9);
  });

  test.each([
    [{}, { x: series(50, 1) }, /needs 9 values, but the longest has 1.*seriesToRows/, "CANNOT_LEARN"],
    [{ window: 10 }, { x: series(9, 1) }, /no 10 rows of one group/, "CANNOT_LEARN"],
    [{ channels: [["a", "b"], "c"] }, { a: [1], b: [1], c: [1] }, /every channel needs as many columns/],
    [{ channels: ["a"], columns: "a" }, { a: [1] }, /not both/],
  ])("%j is refused where it cannot work", (options, data, message, code = "INVALID_OPTION") => {
    expect(failure(() => new MiniRocket(options).fit(data), code).message).toMatch(message);
  });

  test("a saved channel that does not exist is refused", () => {
    const rocket = new MiniRocket({ features: 84 });
    rocket.fit(seriesToRows([[series(9, 1), series(9, 2)]]));
    const damaged = JSON.stringify(rocket).replace(/"channels":\[\[\d/, '"channels":[[2');
    expect(failure(() => loadFeature(JSON.parse(damaged)), "INVALID_STATE").message).toMatch(/channels/);
  });
});

test("with a window, each row gets the features of its group's last rows", () => {
  const data = { g: range(60).map((row) => row % 2), x: series(60, 1).with(3, NaN), y: series(60, 2) };
  const rocket = new MiniRocket({ window: 17, features: 200, groupBy: "g" });
  const rows = rocket.fit(data).select("mini_rocket__*").toMatrix();
  const expected = range(60).map((row) => {
    const channels = [data.x, data.y].map((values) =>
      range(17).map((at) => values[row - 2 * (16 - at)] ?? NaN),
    );
    return channels[0].includes(NaN)
      ? range(168).fill(NaN)
      : plainFeatures(channels, learnedBy(rocket), 200, true);
  });
  expectSame(rows, expected);
});
