export type { CalendarData } from "./calendar/data.js";
export type { Calendar } from "./calendar/schema.js";
export { type HistoryOptions, history } from "./history.js";
export { MarketCalendar, type TradingDay } from "./market-calendar.js";
