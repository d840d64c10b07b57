const perStore = { groupBy: "store", learnPerGroup: true };
const smallSearch = { target: "y", components: 3, populationSize: 30, generations: 3 };

export default {
  Lowess: [{ target: "y" }, { target: "y", time: "when", groupBy: "store", fraction: 0.3, maxPoints: 20 }],
  Autoregression: [{}, { order: 2, intercept: false, ...perStore }],
  DecisionTreeDiscretizer: [{ target: "y" }, { target: "y", time: "when", minSamplesLeaf: 5, labelDelay: 2 }],
  QuantileNormalizer: [{}, perStore],
  HaversineDistance: [{ columns: ["lat", "lon"], origin: [52.52, 13.405] }],
  RollingCorrelation: [{ window: 10 }, { window: 7, minPeriods: 3, groupBy: "store", time: "when" }],
  SymbolicTransformer: [smallSearch, { ...smallSearch, time: "when", maxRows: 40 }],
  KernelPCA: [{ standardize: true }, { kernel: "polynomial", standardize: true, maxRows: 30, ...perStore }],
  CrossLagCCA: [{}, { lag: 3, components: 1, groupBy: "store", time: "when" }],
  AdditiveChi2: [{}, { sampleSteps: 4, sampleInterval: 0.3 }],
  Autoencoder: [{ epochs: 3 }, { epochs: 2, hidden: [5, 5], components: 1, maxRows: 20, ...perStore }],
  LocallyLinearEmbedding: [{}, { neighbors: 4, maxRows: 30, standardize: true, time: "when", ...perStore }],
  FeatureAgglomeration: [{}, { linkage: "single", pooling: "median", standardize: true, ...perStore }],
  NeighborDistances: [{}, { metric: "manhattan", maxRows: 30, standardize: true, time: "when", ...perStore }],
  KMeans: [{}, { clusters: 3, seed: 5, standardize: true, ...perStore }],
};
