// One batch beside other libraries. Each gets its input in its own form, made off the clock, and keeps every output.
import { createRequire } from "node:module";
import debut from "@debut/indicators";
import ixjb94 from "@ixjb94/indicators";
import polars from "nodejs-polars";

import * as signals from "trading-signals";
import { ExponentialMovingFeature, Rolling } from "../../dist/index.js";
import { figure, nanosecondsPerRow, prices, printTable, ROWS, verdict } from "../measure.mjs";
import { timeTalibDirectly } from "../talib-direct.mjs";

const talib = createRequire(import.meta.url)("talib");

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

function viaTalib(name, options) {
  const call = { name, startIdx: 0, endIdx: ROWS - 1, inReal: list, optInTimePeriod: PERIOD, ...options };
  return talib.execute(call).result.outReal;
}

function rowByRow(next) {
  const out = new Float64Array(ROWS);
  for (let row = 0; row < ROWS; row++) out[row] = next(list[row], row);
  return out;
}

const viaSignals = (indicator) => rowByRow((value) => indicator.add(value));
const viaDebut = (indicator) => rowByRow((value) => indicator.nextValue(value));
const perWindow = (reduce) =>
  rowByRow((_, row) => reduce(list.slice(Math.max(0, row + 1 - PERIOD), row + 1)));

function debutStd() {
  const [mean, std] = [new debut.SMA(PERIOD), new debut.StandardDeviation(PERIOD)];
  return rowByRow((value) => std.nextValue(value, mean.nextValue(value)));
}

const WORK = {
  ema: {
    nopeek: () => ours(new ExponentialMovingFeature({ span: PERIOD })),
    "nodejs-polars": () => series.ewmMean({ alpha: 2 / (PERIOD + 1), adjust: false }),
    talib: () => viaTalib("EMA"),
    "trading-signals": () => viaSignals(new signals.EMA(PERIOD)),
    "@ixjb94": () => tulip.ema(list, PERIOD),
    "@debut": () => viaDebut(new debut.EMA(PERIOD)),
  },
  mean: {
    nopeek: rolling("mean"),
    "nodejs-polars": () => series.rollingMean(PERIOD),
    talib: () => viaTalib("SMA"),
    "trading-signals": () => viaSignals(new signals.SMA(PERIOD)),
    "@ixjb94": () => tulip.sma(list, PERIOD),
    "@debut": () => viaDebut(new debut.SMA(PERIOD)),
  },
  std: {
    nopeek: rolling("std"),
    "nodejs-polars": () => series.rollingStd(PERIOD),
    talib: () => viaTalib("STDDEV", { optInNbDev: 1 }),
    "trading-signals": () => perWindow((values) => signals.getStandardDeviation(values)),
    "@ixjb94": () => tulip.stddev(list, PERIOD),
    "@debut": debutStd,
  },
  max: {
    nopeek: rolling("max"),
    "nodejs-polars": () => series.rollingMax(PERIOD),
    talib: () => viaTalib("MAX"),
    "trading-signals": () => perWindow(signals.getMaximum),
    "@ixjb94": () => tulip.max(list, PERIOD),
  },
  median: {
    nopeek: rolling("median"),
    "nodejs-polars": () => series.rollingMedian(PERIOD),
    "trading-signals": () => perWindow((values) => signals.getMedian(values.sort((a, b) => a - b))),
  },
};

/** Guards against timing the wrong thing. A peer's std may divide by n where ours divides by n - 1. */
function requireSameResult(name, contestants) {
  const lastOf = (result) => (result.get ? result.get(result.length - 1) : result[result.length - 1]);
  const expected = lastOf(contestants.nopeek());
  const factors = name === "std" ? [1, Math.sqrt(PERIOD / (PERIOD - 1))] : [1];
  for (const [peer, work] of Object.entries(contestants)) {
    const last = lastOf(work());
    if (factors.some((factor) => Math.abs((last * factor) / expected - 1) < 1e-4)) continue;
    throw new Error(`${peer} ends its ${name} on ${last}, and nopeek on ${expected}`);
  }
}

const peers = Object.keys(WORK.ema).slice(1);
const direct = timeTalibDirectly(close, PERIOD);
const rows = Object.entries(WORK).map(([name, contestants]) => {
  requireSameResult(name, contestants);
  const [own, ...times] = nanosecondsPerRow(["nopeek", ...peers].map((library) => contestants[library]));
  const lead = Math.min(...times.filter(Boolean)) / own;
  return [name, ...[own, ...times, direct[name]].map(figure), `${lead.toFixed(2)}×`, verdict(lead > 1)];
});
printTable(
  `A million rows in one batch, window ${PERIOD}, in ns a row`,
  ["work", "nopeek", ...peers, "TA-Lib's C", "lead on the fastest Node peer", "target: above 1×"],
  rows,
);
