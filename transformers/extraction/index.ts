export { MiniRocket } from "./mini-rocket/mini-rocket.js";
export { RollingExtractor } from "./rolling-extractor.js";
