// The best-known indicators beside other libraries. Each gets its input in its own form, made off the clock.
// nopeek stores the outputs that TA-Lib has, and so does every peer that has them.
import debut from "@debut/indicators";
import ixjb94 from "@ixjb94/indicators";
import polars from "nodejs-polars";
import * as signals from "trading-signals";
import { createBars, INDICATORS, PERIOD } from "../indicators.mjs";
import { ROWS } from "../measure.mjs";
import { compareWithPeers, rowByRow, viaTalib } from "./side-by-side.mjs";
import { timeTalibDirectly } from "./talib-direct.mjs";

const bars = createBars();
const [close, high, low, volume] = Object.values(bars).map((column) => Array.from(column));
// The one input that is made on the clock: a million stored objects would slow every garbage collection.
const candle = (row) => ({ high: high[row], low: low[row], close: close[row], volume: volume[row] });
const series = polars.Series("close", bars.close);
const tulip = new ixjb94.IndicatorsSync();

/** Returns the output with this ending, or else the first. */
const ours =
  (create, ending = "") =>
  () => {
    const frame = create().fit(bars);
    return frame.column(frame.names.find((name) => name.endsWith(ending)));
  };

const talibOfClose = (name, options) =>
  viaTalib(name, { inReal: close, optInTimePeriod: PERIOD, ...options });
const talibOfBars = (name, options) =>
  viaTalib(name, { high, low, close, optInTimePeriod: PERIOD, ...options });

const signalsOfClose = (indicator) => (row) => indicator.add(close[row]);
const signalsOfBars = (indicator) => (row) => indicator.add(candle(row));
const debutOfClose = (indicator) => (row) => indicator.nextValue(close[row]);
const debutOfBars = (indicator) => (row) => indicator.nextValue(high[row], low[row], close[row]);

/** Collects some fields of the object that each row gives, and returns the first. */
function fieldsByRow(next, fields) {
  const columns = fields.map(() => new Float64Array(ROWS));
  for (let row = 0; row < ROWS; row++) {
    const result = next(row);
    if (result) for (let at = 0; at < fields.length; at++) columns[at][row] = result[fields[at]];
  }
  return columns[0];
}

const polarsEma = (values, period) => values.ewmMean({ alpha: 2 / (period + 1), adjust: false });

function polarsMacd() {
  const line = polarsEma(series, 12).sub(polarsEma(series, 26));
  return line.sub(polarsEma(line, 9));
}

function polarsBands() {
  const middle = series.rollingMean(PERIOD);
  const reach = series.rollingStd(PERIOD).mul(2 * Math.sqrt((PERIOD - 1) / PERIOD));
  return [middle.sub(reach), middle.add(reach)][0];
}

function signalsMacd() {
  const [fast, slow, signal] = [12, 26, 9].map((period) => new signals.EMA(period));
  return fieldsByRow(signalsOfClose(new signals.MACD(fast, slow, signal)), ["histogram", "macd", "signal"]);
}

function signalsStochastic() {
  const stochastic = new signals.StochasticOscillator({ kPeriod: PERIOD, kSlowingPeriod: 3, dPeriod: 3 });
  return fieldsByRow(signalsOfBars(stochastic), ["stochK", "stochD"]);
}

const BANDS = ["lower", "middle", "upper"];

const WORK = {
  sma: {
    nopeek: ours(INDICATORS.sma),
    "nodejs-polars": () => series.rollingMean(PERIOD),
    talib: () => talibOfClose("SMA").outReal,
    "trading-signals": () => rowByRow(signalsOfClose(new signals.SMA(PERIOD))),
    "@ixjb94": () => tulip.sma(close, PERIOD),
    "@debut": () => rowByRow(debutOfClose(new debut.SMA(PERIOD))),
  },
  ema: {
    nopeek: ours(INDICATORS.ema),
    "nodejs-polars": () => polarsEma(series, PERIOD),
    talib: () => talibOfClose("EMA").outReal,
    "trading-signals": () => rowByRow(signalsOfClose(new signals.EMA(PERIOD))),
    "@ixjb94": () => tulip.ema(close, PERIOD),
    "@debut": () => rowByRow(debutOfClose(new debut.EMA(PERIOD))),
  },
  rsi: {
    nopeek: ours(INDICATORS.rsi),
    talib: () => talibOfClose("RSI").outReal,
    "trading-signals": () => rowByRow(signalsOfClose(new signals.RSI(PERIOD))),
    "@ixjb94": () => tulip.rsi(close, PERIOD),
    "@debut": () => rowByRow(debutOfClose(new debut.RSI(PERIOD))),
  },
  atr: {
    nopeek: ours(INDICATORS.atr),
    talib: () => talibOfBars("ATR").outReal,
    "trading-signals": () => rowByRow(signalsOfBars(new signals.ATR(PERIOD))),
    "@ixjb94": () => tulip.atr(high, low, close, PERIOD),
    "@debut": () => rowByRow(debutOfBars(new debut.ATR(PERIOD))),
  },
  macd: {
    nopeek: ours(INDICATORS.macd, "histogram"),
    "nodejs-polars": polarsMacd,
    talib: () =>
      talibOfClose("MACD", { optInFastPeriod: 12, optInSlowPeriod: 26, optInSignalPeriod: 9 }).outMACDHist,
    "trading-signals": signalsMacd,
    "@ixjb94": () => tulip.macd(close, 12, 26, 9)[2],
    "@debut": () => fieldsByRow(debutOfClose(new debut.MACD(12, 26, 9)), ["histogram", "macd", "signal"]),
  },
  bollinger: {
    nopeek: ours(INDICATORS.bollinger, "lowerBand"),
    "nodejs-polars": polarsBands,
    talib: () =>
      talibOfClose("BBANDS", { optInNbDevUp: 2, optInNbDevDn: 2, optInMAType: 0 }).outRealLowerBand,
    "trading-signals": () => fieldsByRow(signalsOfClose(new signals.BollingerBands(PERIOD, 2)), BANDS),
    "@ixjb94": () => tulip.bbands(close, PERIOD, 2)[0],
    "@debut": () => fieldsByRow(debutOfClose(new debut.BollingerBands(PERIOD, 2)), BANDS),
  },
  stochastic: {
    nopeek: ours(INDICATORS.stochastic),
    talib: () => {
      const periods = { optInFastK_Period: PERIOD, optInSlowK_Period: 3, optInSlowD_Period: 3 };
      return talibOfBars("STOCH", { ...periods, optInSlowK_MAType: 0, optInSlowD_MAType: 0 }).outSlowK;
    },
    "trading-signals": signalsStochastic,
    "@ixjb94": () => tulip.stoch(high, low, close, PERIOD, 3, 3)[0],
    // It smooths once only, so its d is the others' k.
    "@debut": () => fieldsByRow(debutOfBars(new debut.Stochastic(PERIOD, 3)), ["d", "k"]),
  },
  adx: {
    nopeek: ours(INDICATORS.adx),
    talib: () => talibOfBars("ADX").outReal,
    "trading-signals": () => rowByRow(signalsOfBars(new signals.ADX(PERIOD))),
    "@ixjb94": () => tulip.adx(high, low, PERIOD),
    "@debut": () => fieldsByRow(debutOfBars(new debut.ADX(PERIOD)), ["adx"]),
  },
  cci: {
    nopeek: ours(INDICATORS.cci),
    talib: () => talibOfBars("CCI").outReal,
    "trading-signals": () => rowByRow(signalsOfBars(new signals.CCI(PERIOD))),
    "@ixjb94": () => tulip.cci(high, low, close, PERIOD),
    "@debut": () => rowByRow(debutOfBars(new debut.CCI(PERIOD))),
  },
  obv: {
    nopeek: ours(INDICATORS.obv),
    talib: () => talibOfClose("OBV", { volume }).outReal,
    "trading-signals": () => rowByRow(signalsOfBars(new signals.OBV(2))),
    "@ixjb94": () => tulip.obv(close, volume),
  },
};

export function compareIndicators() {
  return compareWithPeers(
    `A million bars in one batch, period ${PERIOD} (MACD 12, 26, 9), in ns a row`,
    WORK,
    {
      direct: timeTalibDirectly(bars, PERIOD),
    },
  );
}
