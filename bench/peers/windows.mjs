// One batch beside other libraries. Each gets its input in its own form, made off the clock, and keeps every output.
import debut from "@debut/indicators";
import ixjb94 from "@ixjb94/indicators";
import polars from "nodejs-polars";
import * as signals from "trading-signals";
import { ExponentialMovingFeature, Rolling } from "../../dist/index.js";
import { prices } from "../measure.mjs";
import { compareWithPeers, rowByRow, viaTalib } from "./side-by-side.mjs";
import { timeTalibDirectly } from "./talib-direct.mjs";

const PERIOD = 20;
const close = prices();
const list = Array.from(close);
const series = polars.Series("close", close);
const tulip = new ixjb94.IndicatorsSync();

function ours(feature) {
  const frame = feature.fit({ close });
  return frame.column(frame.names[0]);
}

const rolling = (name) => () => ours(new Rolling({ window: PERIOD, functions: [name] }));

const talibOf = (name, options) =>
  viaTalib(name, { inReal: list, optInTimePeriod: PERIOD, ...options }).outReal;
const viaSignals = (indicator) => rowByRow((row) => indicator.add(list[row]));
const viaDebut = (indicator) => rowByRow((row) => indicator.nextValue(list[row]));
const perWindow = (reduce) => rowByRow((row) => reduce(list.slice(Math.max(0, row + 1 - PERIOD), row + 1)));

function debutStd() {
  const [mean, std] = [new debut.SMA(PERIOD), new debut.StandardDeviation(PERIOD)];
  return rowByRow((row) => std.nextValue(list[row], mean.nextValue(list[row])));
}

const WORK = {
  ema: {
    nopeek: () => ours(new ExponentialMovingFeature({ span: PERIOD })),
    "nodejs-polars": () => series.ewmMean({ alpha: 2 / (PERIOD + 1), adjust: false }),
    talib: () => talibOf("EMA"),
    "trading-signals": () => viaSignals(new signals.EMA(PERIOD)),
    "@ixjb94": () => tulip.ema(list, PERIOD),
    "@debut": () => viaDebut(new debut.EMA(PERIOD)),
  },
  mean: {
    nopeek: rolling("mean"),
    "nodejs-polars": () => series.rollingMean(PERIOD),
    talib: () => talibOf("SMA"),
    "trading-signals": () => viaSignals(new signals.SMA(PERIOD)),
    "@ixjb94": () => tulip.sma(list, PERIOD),
    "@debut": () => viaDebut(new debut.SMA(PERIOD)),
  },
  std: {
    nopeek: rolling("std"),
    "nodejs-polars": () => series.rollingStd(PERIOD),
    talib: () => talibOf("STDDEV", { optInNbDev: 1 }),
    "trading-signals": () => perWindow((values) => signals.getStandardDeviation(values)),
    "@ixjb94": () => tulip.stddev(list, PERIOD),
    "@debut": debutStd,
  },
  max: {
    nopeek: rolling("max"),
    "nodejs-polars": () => series.rollingMax(PERIOD),
    talib: () => talibOf("MAX"),
    "trading-signals": () => perWindow(signals.getMaximum),
    "@ixjb94": () => tulip.max(list, PERIOD),
  },
  median: {
    nopeek: rolling("median"),
    "nodejs-polars": () => series.rollingMedian(PERIOD),
    "trading-signals": () => perWindow((values) => signals.getMedian(values.sort((a, b) => a - b))),
  },
};

export function compareWindows() {
  return compareWithPeers(`A million rows in one batch, window ${PERIOD}, in ns a row`, WORK, {
    direct: timeTalibDirectly({ close }, PERIOD),
    // A peer's std may divide by n where ours divides by n - 1.
    factors: { std: [1, Math.sqrt(PERIOD / (PERIOD - 1))] },
  });
}
