const DAY = 86_400_000;
const days = [-2 * DAY, ...[40, 90, 130, 170].map((day) => Date.UTC(2020, 0, 1) + day * DAY)];
const reports = { when: days, profit: [1, 2, NaN, 4, 5] };

export default {
  Consolidator: [
    { time: "when", every: "3d", volume: "size" },
    {
      time: "when",
      every: "12h",
      groupBy: "symbol",
      volume: "volume",
      fillForward: true,
      timeZone: "America/New_York",
    },
    { time: "when", every: "1w", groupBy: "symbol", open: "open", closeTogether: true, fillForward: true },
    { time: "when", every: "tradingDay", groupBy: "symbol", calendar: "XNYS", extendedHours: true },
    { time: "when", every: { ticks: 3 }, volume: "volume" },
    { time: "when", every: { volume: 200 } },
  ],
  AsOfJoin: [
    { time: "when", table: reports, delay: "2d", maxAge: "30d" },
    { time: "when", groupBy: "id", table: { ...reports, id: [..."ABCAB"], mood: [..."pqpqr"] } },
  ],
  Lookup: [
    { groupBy: "id", table: { id: [..."AB"], floor: [1, 2], mood: [..."pq"] } },
    { time: "when", by: { id: "Code" }, table: { Code: [..."ABC"], floor: [1, NaN, 3] } },
  ],
  CrossSectional: [
    { time: "when" },
    { time: "when", groupBy: "symbol", within: "sector", functions: ["percentile"] },
  ],
};
