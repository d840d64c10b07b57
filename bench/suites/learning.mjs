// Every step that learns must fit 100,000 rows of 20 columns within a minute and 2 GB. The columns are independent,
// which is the worst case for an index and for k-means. Each fit runs in a process of its own, for its peak memory.
// To run only some: node bench/suites/learning.mjs Lowess KMeans
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { createFeature, TabularSynthesizer } from "../../dist/index.js";
import { figure, printTable, seededRandom, verdict } from "../measure.mjs";

const ROWS = 100_000;
const COLUMNS = Array.from({ length: 20 }, (_, number) => `x${number}`);
const MOST_SECONDS = 60;
const MOST_MEGABYTES = 2000;

const STEPS = {
  Lowess: { target: "y" },
  Autoregression: {},
  DecisionTreeDiscretizer: { target: "y" },
  QuantileNormalizer: {},
  HaversineDistance: { columns: ["x0", "x1"], origin: [0, 0] },
  RollingCorrelation: { window: 50 },
  SymbolicTransformer: { target: "y" },
  PCA: {},
  KernelPCA: {},
  CrossLagCCA: {},
  AdditiveChi2: {},
  Autoencoder: {},
  LocallyLinearEmbedding: {},
  FeatureAgglomeration: {},
  NeighborDistances: {},
  KMeans: {},
  TabularSynthesizer: {},
};

function table() {
  const random = seededRandom();
  const column = (cell) => Float64Array.from({ length: ROWS }, (_, row) => cell(row));
  const data = Object.fromEntries(COLUMNS.map((name) => [name, column(() => 1 + random() + random())]));
  const y = column((row) => data.x0[row] * data.x1[row] + random());
  return { ...data, y, when: column((row) => row * 60_000) };
}

function measure(type, time) {
  const data = table();
  const options = { columns: COLUMNS, ...STEPS[type] };
  const start = process.cpuUsage();
  if (type === "TabularSynthesizer") new TabularSynthesizer(options).fit(data).sample(ROWS);
  else createFeature({ type, options: { ...options, time } }).fit(data);
  const { user, system } = process.cpuUsage(start);
  return { seconds: (user + system) / 1e6, megabytes: process.resourceUsage().maxRSS / 1000 };
}

/** With `time`, what reads the target refits on growing prefixes instead of folds. Other steps only check the order. */
function runs(type) {
  return STEPS[type].target ? [[type], [type, "when"]] : [[type, "when"]];
}

function report(run) {
  const output = execFileSync(process.execPath, [fileURLToPath(import.meta.url), "--one", ...run]);
  const { seconds, megabytes } = JSON.parse(output);
  const isMet = seconds <= MOST_SECONDS && megabytes <= MOST_MEGABYTES;
  return [run[0], run[1] ? "yes" : "no", figure(seconds), figure(megabytes), verdict(isMet)];
}

const asked = process.argv.slice(2);
if (asked[0] === "--one") {
  console.log(JSON.stringify(measure(asked[1], asked[2])));
} else {
  printTable(
    "Fitting 100,000 rows of 20 columns",
    ["step", "with `time`", "CPU seconds", "peak MB", "a minute and 2 GB"],
    (asked.length > 0 ? asked : Object.keys(STEPS)).flatMap(runs).map(report),
  );
}
