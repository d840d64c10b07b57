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
  ScheduledUniverse: [
    { time: "time", groupBy: "symbol", selector: { top: 1, by: "size" } },
    {
      time: "time",
      groupBy: ["symbol", "venue"],
      selector: { top: 3, by: "size", ascending: true },
      calendar: "XNYS",
      dateRule: "weekEnd",
      offset: 1,
      timeRule: { beforeClose: "10m" },
      maxAge: "9d",
    },
    {
      time: "time",
      groupBy: "symbol",
      columns: ["size"],
      selector: (rows) => rows.filter(({ size }) => size > rows[0].size),
      timeRule: { every: "7h" },
    },
  ],
  OptionChainFilter: [
    { time: "time", rights: "puts", expiries: "weeklies", daysToExpiry: { max: 30 } },
    {
      time: "time",
      groupBy: "symbol",
      strikes: { min: -2, max: 2 },
      months: "front",
      ranges: [{ column: "delta", min: 60 }],
    },
  ],
};
