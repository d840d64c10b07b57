export { Consolidator } from "./consolidator.js";
