export { CalendarFeatures } from "./calendar-features.js";
export { MarketHours } from "./market-hours.js";
