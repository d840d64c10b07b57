export { AsOfJoin } from "./as-of-join.js";
export { Lookup } from "./lookup.js";
