export { TechnicalFeatures } from "./technical-features.js";
