export { MinMaxScaler } from "./min-max-scaler.js";
export { PowerTransformer } from "./power-transformer.js";
export { QuantileNormalizer } from "./quantile-normalizer.js";
export { RobustScaler } from "./robust-scaler.js";
export { StandardScaler } from "./standard-scaler.js";
