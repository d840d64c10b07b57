import { TechnicalFeatures } from "nopeek";
import { describe, expect, test } from "vitest";
import { readCases, readTable, runFeatureCase } from "../support/fixtures.js";
import { expectClose, expectSame } from "../support/helpers.js";

const { high, low, close, volume } = readTable("data/bars.csv");
const BARS = close.map((_, row) => ({
  high: high[row],
  low: low[row],
  close: close[row],
  volume: volume[row],
}));
const FLAT = Array(100).fill({ high: 0.3, low: 0.3, close: 0.3, volume: 7 });
/** One of the two is NaN on every bar. */
const STOPS = ["trend_psar_up", "trend_psar_down"];

function compute(bars, options) {
  const frame = new TechnicalFeatures(options).fit(bars);
  return Object.fromEntries(
    frame.names.map((name) => [name.replace("technical__", ""), [...frame.column(name)]]),
  );
}

const mapColumns = (columns, change) =>
  Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, change(values)]));
const lastRow = (bars) => mapColumns(compute(bars), (values) => values.at(-1));
const withoutValue = (row) =>
  Object.keys(row).filter((name) => !Number.isFinite(row[name]) && !STOPS.includes(name));

const whole = compute(BARS);
const cases = readCases("technical");

test.each(cases)("gives the values of Python's ta: $id", runFeatureCase);

test("writes the 86 columns that the cases cover, and no other", () => {
  const covered = cases.flatMap(({ expected }) => Object.keys(expected));
  expect(covered).toHaveLength(86);
  expect(new TechnicalFeatures({ name: "f" }).fit(BARS).names.toSorted()).toEqual(covered.toSorted());
});

test("no column looks ahead: the first bars give the same rows alone as with all that follow", () => {
  for (const length of [1, 2, 3, 9, 14, 20, 26, 27, 44, 52, 53, 77, 78, 150, 239]) {
    expectSame(
      compute(BARS.slice(0, length)),
      mapColumns(whole, (values) => values.slice(0, length)),
    );
  }
});

test("is NaN where the original fills in from the whole series, a short window or 0", () => {
  expect(mapColumns(whole, (values) => values.findIndex(Number.isFinite))).toMatchObject({
    trend_kst: 44,
    trend_kst_sig: 52,
    trend_kst_diff: 52,
    trend_visual_ichimoku_a: 51,
    trend_visual_ichimoku_b: 77,
    trend_ichimoku_b: 51,
    volatility_kchi: 9,
    volatility_bbli: 19,
    volatility_atr: 9,
    trend_adx: 27,
    trend_adx_pos: 14,
    trend_psar_up_indicator: 2,
  });
});

test("each column asked for alone has the same values, and its own warm-up", () => {
  for (const [name, values] of Object.entries(whole)) {
    expectSame(compute(BARS, { outputs: [name] }), { [name]: values });
    if (STOPS.includes(name)) continue;
    expect(new TechnicalFeatures({ outputs: [name] }).warmUpPeriod).toBe(
      values.findIndex(Number.isFinite) + 1,
    );
  }
});

test("prices of 1e-9 give the same values, in their own unit", () => {
  const unit = 2 ** -36;
  const tiny = compute(
    BARS.map((bar) => ({ ...bar, high: bar.high * unit, low: bar.low * unit, close: bar.close * unit })),
  );
  for (const [name, values] of Object.entries(whole)) {
    const row = values.findLastIndex((value) => Math.abs(value) > 0);
    const factor = tiny[name][row] / values[row];
    expect([1, unit, unit ** 2], name).toContain(factor);
    expectClose(
      tiny[name],
      values.map((value) => value * factor),
    );
  }
});

test.each(["high", "low", "close", "volume"])(
  "a bar without its %s is NaN, and changes no other row",
  (role) => {
    const withGaps = (list, gap) => [
      gap,
      ...list.slice(0, 30),
      gap,
      gap,
      ...list.slice(30, 150),
      gap,
      ...list.slice(150),
    ];
    const gappy = withGaps(BARS, { ...BARS[0], [role]: null });
    expectSame(
      compute(gappy),
      mapColumns(whole, (values) => withGaps(values, NaN)),
    );
  },
);

describe("flat prices", () => {
  test("make a ratio NaN where its divisor is 0", () => {
    expect(withoutValue(lastRow(FLAT))).toEqual([
      "volume_mfi",
      "volatility_bbp",
      "volatility_kcp",
      "volatility_dcp",
      "trend_vortex_ind_pos",
      "trend_vortex_ind_neg",
      "trend_vortex_ind_diff",
      "trend_mass_index",
      "trend_stc",
      "trend_cci",
      "momentum_stoch_rsi",
      "momentum_stoch_rsi_k",
      "momentum_stoch_rsi_d",
      "momentum_tsi",
      "momentum_uo",
      "momentum_stoch",
      "momentum_stoch_signal",
      "momentum_wr",
    ]);
  });

  test("give the stated exceptions, and leave no rounding residue", () => {
    expect(lastRow(FLAT)).toMatchObject({
      volume_adi: 0,
      volume_cmf: 0,
      volume_obv: 700,
      volatility_bbw: 0,
      volatility_bbhi: 0,
      volatility_bbli: 0,
      volatility_kchi: 0,
      volatility_kcli: 0,
      trend_macd: 0,
      trend_adx: 0,
      trend_adx_pos: 0,
      momentum_rsi: 100,
      momentum_kama: 0.3,
    });
  });

  test("after a move hold the RSI still, so that its stochastic is NaN and not noise", () => {
    const { momentum_rsi, momentum_stoch_rsi } = compute([...BARS, ...FLAT]);
    expect(new Set(momentum_rsi.slice(-FLAT.length)).size).toBe(1);
    expect(momentum_stoch_rsi.slice(-80)).toEqual(Array(80).fill(NaN));
  });
});

test("zero volume makes NaN of only the columns that divide by volume", () => {
  expect(withoutValue(lastRow(BARS.map((bar) => ({ ...bar, volume: 0 }))))).toEqual([
    "volume_cmf",
    "volume_em",
    "volume_sma_em",
    "volume_vwap",
    "volume_mfi",
    "momentum_pvo",
    "momentum_pvo_signal",
    "momentum_pvo_hist",
  ]);
});

test.each([
  ["flat prices", FLAT],
  ["zero volume", BARS.slice(0, 100).map((bar) => ({ ...bar, volume: 0 }))],
  ["prices of 0", Array(100).fill({ high: 0, low: 0, close: 0, volume: 1 })],
])("every column recovers after %s, and none is ever infinite", (_, spell) => {
  const bars = [...spell, ...BARS, ...spell, ...BARS];
  const row = lastRow(bars);
  expect(withoutValue(row)).toEqual([]);
  expect(row.volume_nvi).toBeGreaterThan(0);
  expect(Object.values(compute(bars)).flat().map(Math.abs)).not.toContain(Infinity);
});
