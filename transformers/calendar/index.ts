export { CalendarFeatures } from "./calendar-features.js";
export { Holidays } from "./holidays.js";
export { MarketHours } from "./market-hours.js";
