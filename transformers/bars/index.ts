export { AsOfJoin } from "./as-of-join.js";
export { Consolidator } from "./consolidator.js";
export { CrossSectional } from "./cross-sectional.js";
