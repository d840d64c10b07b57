const shape = { median: null, skewness: null, fft_coefficient: [{ attr: "abs", coeff: 1 }] };

export default {
  MiniRocket: [
    { columns: ["x"], window: 9, features: 84 },
    { columns: ["x", "y"], window: 18, features: 170, groupBy: "g", time: "t", seed: 3 },
    { columns: [..."abcdefghij"], features: 84 },
    { channels: [[..."abcdefshi"], [..."jklmnopqr"]], features: 84, groupBy: "g", learnPerGroup: true },
  ],
  RollingExtractor: [
    { columns: ["x"], window: 8 },
    { columns: ["x", "y"], window: 8, stride: 3, calculators: shape },
    { columns: ["x"], window: 1, stride: 2, calculators: { mean: null, abs_energy: null } },
    { columns: ["x"], window: 5, time: "t", calculators: { linear_trend_timewise: [{ attr: "slope" }] } },
    { columns: ["x"], window: 12, stride: 5, calculators: "catch24" },
    // Grouped, since a window this short leaves some of the preset without a value for good.
    { columns: ["x"], window: 12, stride: 7, groupBy: "g", calculators: "deltapy" },
  ],
};
