// What the catalogue builds its features from. The root entry exports the part that users need for their own.
export { checkFunctionNames, checkMinPeriods } from "./feature/checks.js";
export { defineFeature } from "./feature/define.js";
export type { Input, Sample } from "./feature/definition.js";
export * as option from "./feature/option.js";
export type { ParsedOptions } from "./feature/parse-options.js";
export { cannotLearn, completeRows } from "./feature/sample.js";
export { ratio } from "./kernels/arithmetic.js";
export type { Block } from "./kernels/block.js";
export * from "./kernels/index.js";
export { double, listOf } from "./state/validate.js";
