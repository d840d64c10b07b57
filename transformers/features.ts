// The root's feature classes. Whatever is exported here is in the catalogue, so none can be left out of it.

export * from "./averages/index.js";
export * from "./bars/index.js";
export * from "./calendar/index.js";
export * from "./cleaning/index.js";
export * from "./cross-section/index.js";
export * from "./differences/index.js";
export * from "./embeddings/index.js";
export * from "./encoding/index.js";
export * from "./extraction/index.js";
export * from "./filters/index.js";
export * from "./forecasting/index.js";
export * from "./formulas/index.js";
export * from "./indicators/index.js";
export * from "./joins/index.js";
export * from "./option-contracts/index.js";
export * from "./scaling/index.js";
export * from "./selection/index.js";
export * from "./spectral/index.js";
export * from "./synthesis/index.js";
export * from "./windows/index.js";
