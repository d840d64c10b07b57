export default {
  SelectRelevant: [
    { target: "y" },
    {
      target: "y",
      time: "when",
      groupBy: "store",
      labelDelay: 3,
      fdrLevel: 0.2,
      hypothesesIndependent: true,
    },
  ],
  OptionGreeks: [
    { time: "when", riskFreeRate: 0.05, dividendYield: 0.02 },
    { time: "when", riskFreeRate: 0.05, model: "black76", groupBy: "contract", price: "mid" },
    { time: "when", riskFreeRate: 0.05, model: "binomial", steps: 10 },
  ],
  TechnicalFeatures: [{}, { outputs: ["momentum_rsi", "volume_obv"], close: "settle" }],
};
