export type { CalendarData } from "./exchanges/data.js";
export { leanCalendar } from "./exchanges/lean-database.js";
export type { Calendar } from "./exchanges/schema.js";
export { MarketCalendar, type TradingDay } from "./market-calendar.js";
