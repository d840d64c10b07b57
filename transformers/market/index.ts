export { CalendarFeatures } from "./calendar-features.js";
export { OptionChainFilter } from "./chain/option-chain-filter.js";
export { MarketHours } from "./market-hours.js";
export { ScheduledUniverse } from "./universe/scheduled-universe.js";
