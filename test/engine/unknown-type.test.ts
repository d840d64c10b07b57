import { createFeature, defineFeature } from "nopeek";
import { expect, test } from "vitest";
import { failure } from "../support/helpers.js";

function messageFor(type, options) {
  return failure(() => createFeature({ type }, options), "UNKNOWN_TYPE").message;
}

function offered(type, options) {
  const sentence = /Did you mean (.*)\?/.exec(messageFor(type, options))?.[1] ?? "";
  return [...sentence.matchAll(/"([^"]+)"/g)].map(([, name]) => name);
}

test.each([
  ["RSI", ["RelativeStrengthIndex", "ta.RelativeStrengthIndex"]],
  ["ta.ATR", ["ta.AverageTrueRange", "AverageTrueRange"]],
  ["SMA", ["ta.SimpleMovingAverage"]],
  ["macd", ["MovingAverageConvergenceDivergence", "ta.MovingAverageConvergenceDivergence"]],
  ["ADX", ["AverageDirectionalMovementIndex", "ta.AverageDirectionalIndex"]],
  ["EMA", ["ExponentialMovingFeature", "ta.ExponentialMovingAverage"]],
  ["TEMA", ["TripleExponentialMovingFeature", "ta.TripleExponentialMovingAverage"]],
  ["CCI", ["ta.CommodityChannelIndex"]],
  ["OBV", ["ta.OnBalanceVolume"]],
  ["VWAP", ["ta.IntradayVwap", "ta.VolumeWeightedAveragePriceIndicator"]],
  ["ROC", ["ta.RateOfChange"]],
  ["BBANDS", ["BollingerBands", "ta.BollingerBands"]],
  ["WILLR", ["ta.WilliamsPercentR"]],
  ["LLE", ["LocallyLinearEmbedding"]],
])("the abbreviation %s stands for %j", (typed, types) => {
  expect(offered(typed)).toEqual(types);
});

test.each([
  ["Roling", ["Rolling"]],
  ["Lasg", ["Lags"]],
  ["Pipline", ["Pipeline"]],
  ["pca", ["PCA"]],
  ["one_hot", ["OneHotEncoder"]],
  ["ta.Rolling", ["Rolling"]],
  ["SimpleMovingAverage", ["ta.SimpleMovingAverage"]],
  ["ta.KeltnerChannel", ["ta.KeltnerChannels", "KeltnerChannel"]],
  ["Bollinger", ["BollingerBands", "ta.BollingerBands"]],
])("%s is a misspelling or a part of %j", (typed, types) => {
  expect(offered(typed)).toEqual(types);
});

test("a word of a summary finds its type", () => {
  expect(offered("tsfresh")).toEqual(["RollingExtractor"]);
});

test.each(["Banana", "xyz", "the", "constructor", "ta.", "", "Rolling".repeat(50)])(
  "nothing is near %j",
  (typed) => {
    expect(offered(typed)).toEqual([]);
  },
);

test("the user's own classes are offered too", () => {
  const own = defineFeature({ type: "DaysOfStock", run() {} });
  expect(offered("DOS", { features: [own] })).toEqual(["DaysOfStock"]);
});

test("several types make one sentence", () => {
  expect(messageFor("Scaler")).toContain(
    '"Scaler". Did you mean "MinMaxScaler", "RobustScaler" or "StandardScaler"? If',
  );
});
