export { OptionGreeks } from "./option-greeks.js";
