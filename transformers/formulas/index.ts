export { Alpha158 } from "./alpha158.js";
export { Arithmetic } from "./arithmetic.js";
export { Formula } from "./formula.js";
export { HaversineDistance } from "./haversine-distance.js";
export { MultiplyDivide } from "./multiply-divide.js";
export { Operations } from "./operations.js";
export { SymbolicTransformer } from "./symbolic/symbolic-transformer.js";
export { HarmonicRadar, Sawtooth } from "./waves.js";
