// The root's feature classes. Whatever is exported here is in the catalogue, so none can be left out of it.

export * from "./bars/index.js";
export * from "./extract/index.js";
export * from "./interact/index.js";
export * from "./map/index.js";
export * from "./market/greeks/index.js";
export * from "./market/index.js";
export * from "./select/index.js";
export * from "./select/relevance/index.js";
export * from "./ta/chaining/index.js";
export * from "./technical/index.js";
export * from "./transform/index.js";
