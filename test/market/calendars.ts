// Calendars of one's own, which several tests share. Their hours are made up for the purpose.

const weekdays = (segments) =>
  Object.fromEntries(["monday", "tuesday", "wednesday", "thursday", "friday"].map((day) => [day, segments]));

export const WITH_LUNCH = {
  timeZone: "Asia/Tokyo",
  week: weekdays([
    { start: "09:00", end: "11:30" },
    { start: "12:30", end: "15:00" },
  ]),
  holidays: [{ month: 1, day: 1 }, "2024-01-02"],
  earlyCloses: [{ date: "2024-01-04", close: "11:00" }],
  lateOpens: [{ date: "2024-01-05", open: "13:00" }],
};

export const OVERNIGHT = {
  timeZone: "America/Chicago",
  week: weekdays([
    { start: "16:45", end: "17:00", kind: "pre", dayOffset: -1 },
    { start: "17:00", end: "16:00" },
  ]),
  holidays: [{ month: 12, day: 25 }],
};
