export { RollingExtractor } from "./rolling-extractor.js";
