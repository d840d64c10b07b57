export { DropConstant } from "./drop-constant.js";
export { DropCorrelated } from "./drop-correlated.js";
export { DropSparse } from "./drop-sparse.js";
export { SelectRelevant } from "./relevance/select-relevant.js";
