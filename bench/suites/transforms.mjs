// Every step of the transform stage must fit 100,000 rows of 20 columns within a minute and 2 GB. The memory is the
// peak of the whole process so far, so it is an upper bound for each step.
import { createFeature } from "../../dist/index.js";
import { figure, prices, printTable, seededRandom, verdict } from "../measure.mjs";

const ROWS = 100_000;
const COLUMN_COUNT = 20;
const YEARLY_AND_WEEKLY = [
  { period: 365.25, order: 10 },
  { period: 7, order: 3 },
];

const ON_NUMBERS = {
  StandardScaler: {},
  RobustScaler: {},
  MinMaxScaler: {},
  Imputer: { strategy: "median" },
  Winsorizer: { method: "mad" },
  FractionalDifference: {},
  Difference: {},
  PercentChange: {},
  Operations: {},
  HoltWinters: { period: 24 },
  SeasonalDecomposition: { period: 24 },
  SeasonalTrendForecast: { seasonalities: YEARLY_AND_WEEKLY },
  BaxterKingFilter: {},
  ButterworthFilter: { cutoff: 0.1 },
  KalmanFilter: {},
  UnscentedKalmanFilter: {},
  HilbertPhase: {},
  Periodogram: {},
  RollingFourier: {},
  HarmonicRadar: {},
  Sawtooth: {},
  Expanding: { functions: ["mean", "std", "median", "rank"] },
  TimeSeriesAugmenter: {},
  DropConstant: {},
  DropSparse: {},
  DropCorrelated: {},
};
const ON_LABELS = { FrequencyEncoder: {}, OrdinalEncoder: {}, OneHotEncoder: {} };

function tableOf(makeColumn) {
  return Object.fromEntries(
    Array.from({ length: COLUMN_COUNT }, (_, number) => [`x${number}`, makeColumn(number + 1)]),
  );
}

/** More categories than OneHotEncoder keeps, so that it reaches its full width. */
function labels(seed) {
  const random = seededRandom(seed);
  const names = Array.from({ length: 1000 }, (_, number) => `c${number}`);
  return Array.from({ length: ROWS }, () => names[Math.floor(random() * names.length)]);
}

function fitEach(steps, table) {
  return Object.entries(steps).map(([type, options]) => {
    globalThis.gc?.();
    const start = performance.now();
    createFeature({ type, options }).fit(table);
    const seconds = (performance.now() - start) / 1000;
    const megabytes = process.resourceUsage().maxRSS / 1000;
    return [type, figure(seconds), figure(megabytes), verdict(seconds <= 60 && megabytes <= 2000)];
  });
}

const numbers = tableOf((seed) => prices(ROWS, seed));
printTable(
  "Fitting the transform stage on 100,000 rows of 20 columns",
  ["step", "seconds", "peak MB so far", "a minute and 2 GB"],
  [...fitEach(ON_NUMBERS, numbers), ...fitEach(ON_LABELS, tableOf(labels))],
);
