export { SelectRelevant } from "./select-relevant.js";
