// The `ta` namespace. It holds feature classes only, and each is in the catalogue.
export * from "./breadth/index.js";
export * from "./momentum/index.js";
export * from "./patterns/index.js";
export * from "./statistics/index.js";
export * from "./trend/index.js";
export * from "./volatility/index.js";
export * from "./volume/index.js";
