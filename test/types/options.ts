import {
  Consolidator,
  ExponentialMovingFeature,
  extractFeatures,
  type Frame,
  Lags,
  loadFeature,
  PCA,
  Pipeline,
  Rolling,
  type Row,
  SmoothedEncoding,
  StandardScaler,
  ta,
} from "nopeek";
import { typeOf } from "./is.js";

// Features
const columns = ["close", "volume"] as const;
const spread = (values: Float64Array): number => Math.max(...values) - Math.min(...values);
new Lags();
new ExponentialMovingFeature({ columns: "close", span: 10, time: "date", groupBy: ["symbol", "venue"] });
new Rolling({ columns, window: "5d", functions: ["mean", spread] });
new SmoothedEncoding({ target: "y", folds: 3, labelDelay: "2d" });
// @ts-expect-error: a misspelt option
new ExponentialMovingFeature({ spam: 10 });
// @ts-expect-error: text for a number
new ExponentialMovingFeature({ span: "10" });
// @ts-expect-error: a required option is left out
new Rolling({ functions: ["mean"] });
// @ts-expect-error: so are all options
new Rolling();
// @ts-expect-error: no such function
new Rolling({ window: 5, functions: ["average"] });
// @ts-expect-error: only what reads the target has folds
new Lags({ folds: 3 });

// Indicators
new ta.AverageTrueRange({ period: 14, close: "Adj Close", movingAverageType: "wilders" });
new ta.RelativeStrengthIndex({ columns: ["open"] });
// @ts-expect-error: no such average
new ta.AverageTrueRange({ movingAverageType: "wild" });
// @ts-expect-error: an indicator of bars names its columns one by one
new ta.AverageTrueRange({ columns: ["close"] });
// @ts-expect-error: it reads no volume
new ta.AverageTrueRange({ volume: "size" });
// @ts-expect-error: no such pattern
new ta.CandlestickPattern({ pattern: "teacup" });

// What is learned
typeOf(new StandardScaler().learned[0].values.mean).is<number>();
typeOf(new PCA().learned[0].values.loadings[0][0]).is<number>();

// Pipelines
const pipeline = new Pipeline({
  time: "date",
  steps: [new Lags(), { type: "PCA", options: { components: 2 } }, new Pipeline({ steps: [new PCA()] })],
  select: ["pca__*"],
});
typeOf(pipeline.update({ date: 1, close: 2 })).is<Row>();
typeOf(new Pipeline({ steps: [{ type: "Lags" }] }).update({ close: 2 })).is<Row>();
const hourly = new Pipeline({ time: "date", steps: [new Consolidator({ every: "1h" }), new Lags()] });
typeOf(hourly.update({ date: 1, close: 2 })).is<Row | null>();
loadFeature(JSON.parse(JSON.stringify(pipeline)), { functions: { spread } });
// @ts-expect-error: no steps
new Pipeline({ time: "date" });
// @ts-expect-error: a class where a feature belongs
new Pipeline({ steps: [Lags] });
// @ts-expect-error: options go inside "options"
new Pipeline({ steps: [{ type: "Lags", lags: [1] }] });
// @ts-expect-error: a misspelt option
new Pipeline({ steps: [new Lags()], groupby: "symbol" });

// Extraction
const series = { id: [1, 1], x: [1, 2] };
typeOf(extractFeatures(series)).is<Frame>();
extractFeatures(series, { id: "id", calculators: "minimal", missing: "drop" });
extractFeatures(series, { calculators: { mean: null, quantile: [{ q: 0.1 }] } });
extractFeatures(series, { calculators: { x: "efficient", "y*": { median: null } } });
// @ts-expect-error: no such preset
extractFeatures(series, { calculators: "everything" });
// @ts-expect-error: a misspelt option
extractFeatures(series, { ids: "id" });
// @ts-expect-error: parameters come in a list
extractFeatures(series, { calculators: { quantile: { q: 0.1 } } });
