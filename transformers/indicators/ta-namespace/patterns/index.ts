export { CandlestickPattern } from "./candlestick-pattern.js";
export { HeikinAshi } from "./heikin-ashi.js";
export { PivotPointsHighLow } from "./pivot-points-high-low.js";
export { TomDemarkSequential } from "./tom-demark-sequential.js";
export { ZigZag } from "./zig-zag.js";
