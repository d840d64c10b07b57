export default {
  FillGaps: [
    { time: "when", every: "12h", groupBy: "store", fill: "previous" },
    { time: "when", every: "businessDay", groupBy: "symbol", fill: 0, timeZone: "America/New_York" },
    { time: "when", every: "8h" },
  ],
  FourierTerms: [
    { time: "when", period: ["7d", "1y", "5h"], timeZone: "Europe/Berlin" },
    { period: 7.5, order: 1, groupBy: "store" },
  ],
};
