export { CategoricalEncoding } from "./categorical-encoding.js";
export { DecisionTreeDiscretizer } from "./decision-tree-discretizer.js";
export { Discretizer } from "./discretizer.js";
export { FrequencyEncoder } from "./frequency-encoder.js";
export { Lowess } from "./lowess.js";
export { OneHotEncoder } from "./one-hot-encoder.js";
export { OrdinalEncoder } from "./ordinal-encoder.js";
export { SmoothedEncoding } from "./smoothed-encoding.js";
