// What a feature needs to take a calendar and to find the trading day of each row.

export { dataOf, type Schedule, type ScheduledDay, scheduleOf } from "./schedule.js";
export { type Calendar, calendarOption } from "./schema.js";
