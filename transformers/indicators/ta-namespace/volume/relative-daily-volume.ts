import { defineIndicator, periodOption } from "../../common/index.js";
import { DailyVolumes } from "./daily-volumes.js";
import { CALENDAR_OPTION, DAILY_RESTART, timesOfDay, tradingDates } from "./trading-days.js";

/**
 * Today's volume so far, divided by the mean volume by this time of the last n days that had a bar at it. A time
 * that no day had takes the nearest earlier one. The value is 0 before the earliest and after the latest time
 * seen, and where the earlier days had no volume.
 *
 * It reads the column `time`, unless the option `time` names another. With a `calendar`, times count from the
 * day's open, so they still match after the clocks change. The state grows with the number of different times
 * of day, so give it bars on a regular grid.
 *
 * Warm-up: n whole days. `isReady` waits for them; `warmUpPeriod` is n + 1 rows, as for daily bars.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const time = ["2024-03-04T15:00Z", "2024-03-04T16:00Z", "2024-03-05T15:00Z", "2024-03-05T16:00Z"];
 * const relative = new ta.RelativeDailyVolume({ period: 1 });
 * relative.fit({ time, volume: [10, 30, 20, 10] }).column("rdv_1"); // => [NaN, NaN, 2, 0.75]
 */
export class RelativeDailyVolume extends defineIndicator({
  type: "ta.RelativeDailyVolume",
  summary: "Today's volume so far against that of recent days at the same time (RDV).",
  reads: ["volume"],
  options: { period: periodOption(2, "The days to compare with."), calendar: CALENDAR_OPTION },
  name: ({ period }) => `rdv_${period}`,
  warmUp: ({ period }) => period + 1,
  stateGrows: () => true,
  ...DAILY_RESTART,
  state: ({ options }) => ({ date: Number.NaN, daysSeen: 0, volumes: new DailyVolumes(options.period) }),
  isReady: ({ daysSeen }, { period }) => daysSeen > period,
  run(block, state, { options: { period }, prepared: schedule }) {
    const { volumes } = state;
    const volume = block.inputs[0];
    const dates = tradingDates(block, schedule);
    const times = timesOfDay(block, schedule);
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) {
      if (dates[row] !== state.date) {
        volumes.endDay();
        state.date = dates[row];
        state.daysSeen++;
      }
      const soFar = volumes.add(times[row], volume[row]);
      if (state.daysSeen <= period) continue;
      const usual = volumes.usualBy(times[row]);
      out[row] = usual === 0 ? 0 : soFar / usual;
    }
  },
}) {}
