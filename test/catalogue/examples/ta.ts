export default {
  "ta.SimpleMovingAverage": [{}, { period: 1 }],
  "ta.AverageTrueRange": [
    "simple",
    "exponential",
    "wilders",
    "linearWeightedMovingAverage",
    "doubleExponential",
    "tripleExponential",
    "triangular",
    "t3",
    "kama",
    "hull",
    "alma",
    "zlema",
    "mgd",
  ].map((movingAverageType) => ({ period: 5, movingAverageType })),
};
