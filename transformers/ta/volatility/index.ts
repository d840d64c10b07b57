export { AverageTrueRange } from "./average-true-range.js";
