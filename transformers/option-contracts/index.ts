export { OptionChainFilter } from "./chain/option-chain-filter.js";
export { OptionGreeks } from "./greeks/option-greeks.js";
