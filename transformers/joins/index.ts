export { AsOfJoin } from "./as-of-join.js";
