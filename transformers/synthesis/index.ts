export { TimeSeriesAugmenter } from "./augmenter/time-series-augmenter.js";
