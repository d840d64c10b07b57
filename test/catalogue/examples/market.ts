import { OVERNIGHT, WITH_LUNCH } from "../../market/calendars.js";

export default {
  MarketHours: [
    { time: "time", calendar: "24/7" },
    { time: "time", calendar: "forex" },
    { time: "time", calendar: OVERNIGHT },
    // The warm-up test's first row would fall outside these hours, so the two have groups.
    { time: "time", groupBy: "symbol", calendar: "XNYS" },
    { time: "time", groupBy: "symbol", calendar: WITH_LUNCH },
  ],
  CalendarFeatures: [
    { time: "time" },
    { time: "time", timeZone: "Europe/London", parts: ["week", "dayOfYear", "isMonthEnd"], cyclical: false },
    { time: "time", groupBy: "symbol", timeZone: "Australia/Lord_Howe" },
  ],
};
