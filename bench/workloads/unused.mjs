// A pipeline that keeps 20 of the columns of a comprehensive extraction, beside one that asks only for those.
import { Pipeline, RollingExtractor } from "../../dist/index.js";
import { medianMilliseconds } from "../measure.mjs";
import { BY_SYMBOL, dailyCloses } from "../panel.mjs";
import { report, requireAlike } from "./result.mjs";

const TWENTY = {
  mean: null,
  median: null,
  standard_deviation: null,
  skewness: null,
  kurtosis: null,
  abs_energy: null,
  mean_abs_change: null,
  count_above_mean: null,
  quantile: [0.1, 0.3, 0.7, 0.9].map((q) => ({ q })),
  autocorrelation: [1, 2, 3, 4, 5].map((lag) => ({ lag })),
  c3: [1, 2, 3].map((lag) => ({ lag })),
};

const panel = dailyCloses(20, 500);

function extracting(calculators, select) {
  const steps = [new RollingExtractor({ columns: "close", window: 100, calculators })];
  return () => new Pipeline({ ...BY_SYMBOL, steps, select }).fit(panel);
}

const kept = extracting(TWENTY)().names.slice(3);
const works = [extracting("comprehensive", kept), extracting(TWENTY, kept)];
const lastRowOf = (frame) => kept.map((name) => frame.column(name).at(-1));
requireAlike("The short list", ...works.map((work) => lastRowOf(work())), 0);
report("keeps 20 of 800 extracted columns", "extracting those 20", "ms", await medianMilliseconds(works, 5), {
  most: 1.5,
});
