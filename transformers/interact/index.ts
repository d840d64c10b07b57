export { Autoregression } from "./autoregression.js";
export { DecisionTreeDiscretizer } from "./decision-tree-discretizer.js";
export { HaversineDistance } from "./haversine-distance.js";
export { Lowess } from "./lowess.js";
export { MultiplyDivide } from "./multiply-divide.js";
export { QuantileNormalizer } from "./quantile-normalizer.js";
export { RollingCorrelation } from "./rolling-correlation.js";
export { SymbolicTransformer } from "./symbolic/symbolic-transformer.js";
