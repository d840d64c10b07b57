// Two threads against one, on an extraction and on a heavy grouped pipeline. It needs two idle cores.
import { extractFeatures, Pipeline, RollingExtractor } from "../../dist/index.js";
import { Workers } from "../../dist/node/index.js";
import { figure, medianMilliseconds, prices, printTable, verdict } from "../measure.mjs";

const WANTED_SPEEDUP = 1.7;
const workers = new Workers({ threads: 2 });

function panel(symbols, days) {
  const close = prices(symbols * days);
  const symbol = Array.from(close, (_, row) => `S${row % symbols}`);
  return { symbol, day: close.map((_, row) => Math.floor(row / symbols) * 86_400_000), close };
}

function extraction(calculators) {
  const [data, options] = [panel(600, 1000), { id: "symbol", time: "day", calculators }];
  return [() => extractFeatures(data, options), () => workers.extractFeatures(data, options)];
}

function pipeline() {
  const data = panel(200, 1000);
  const calculators = {
    autocorrelation: [{ lag: 1 }, { lag: 5 }],
    sample_entropy: null,
    fft_aggregated: [{ aggtype: "centroid" }],
  };
  const steps = [new RollingExtractor({ columns: "close", window: 100, calculators })];
  const feature = new Pipeline({ time: "day", groupBy: "symbol", steps });
  return [() => feature.fit(data), () => workers.fit(feature, data)];
}

const WORK = {
  "`efficient` extraction, 600 series of 1,000": () => extraction("efficient"),
  "`comprehensive` extraction, 600 series of 1,000": () => extraction("comprehensive"),
  "rolling extraction, window 100, 200 symbols of 1,000 rows": pipeline,
};

const rows = [];
for (const [name, prepare] of Object.entries(WORK)) {
  const [one, two] = await medianMilliseconds(prepare());
  const speedup = one / two;
  rows.push([
    name,
    figure(one),
    figure(two),
    `${speedup.toFixed(2)}×`,
    `${WANTED_SPEEDUP}×: ${verdict(speedup >= WANTED_SPEEDUP)}`,
  ]);
}
await workers.close();
printTable("Two threads, already started, in ms", ["work", "local", "2 threads", "speed-up", "target"], rows);
