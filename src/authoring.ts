// What the catalogue builds its features from. The root entry exports the part that users need for their own.

export { add, ratio, writeBands } from "./kernels/arithmetic.js";
export type { Block } from "./kernels/block.js";
export * from "./kernels/index.js";
export { checkFunctionNames, checkMinPeriods } from "./options/checks.js";
export { fixedDuration } from "./options/declare.js";
export * as option from "./options/option.js";
export type { ParsedOptions } from "./options/parse.js";
export { defineSelector } from "./selector/define.js";
export { double, listOf } from "./state/validate.js";
export { keepsAny } from "./step/binding.js";
export { defineFeature, definePlainFeature } from "./step/define.js";
export type { Input, Sample } from "./step/definition.js";
export { cannotLearn, completeRows, pickRows, splitByGroup } from "./step/sample.js";
export { defineTableStep } from "./table-step/define.js";
