// The namespace `extract`. All that these files export is a calculator, and may be named in settings.
export * from "./autocorrelation.js";
export * from "./autoregression.js";
export * from "./changes.js";
export * from "./counts.js";
export * from "./drift.js";
export * from "./embedding.js";
export * from "./entropy.js";
export * from "./fractal.js";
export * from "./locations.js";
export * from "./moments.js";
export * from "./order.js";
export * from "./repeats.js";
export * from "./similarity.js";
export * from "./spectrum.js";
export * from "./trend.js";
export * from "./variability.js";
export * from "./wavelets.js";
