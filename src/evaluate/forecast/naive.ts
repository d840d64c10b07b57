// The seasonal naive forecast, which every other is measured against.
import type { Series } from "./history.js";

/** The latest value of the same phase of the season, or else the latest of all. In the order of the rows ahead. */
export function seasonalNaive(series: readonly Series[], season: number, horizon: number): Float64Array {
  const forecasts = new Float64Array(series.length * horizon);
  for (const [code, { steps, values }] of series.entries()) {
    const end = steps[steps.length - 1];
    const byPhase = new Map<number, number>();
    for (let at = steps.length - 1; at >= 0 && byPhase.size < season; at--)
      if (!Number.isNaN(values[at]) && !byPhase.has(steps[at] % season))
        byPhase.set(steps[at] % season, values[at]);
    const [latest] = byPhase.values();
    for (let step = 1; step <= horizon; step++)
      forecasts[(step - 1) * series.length + code] = byPhase.get((end + step) % season) ?? latest;
  }
  return forecasts;
}

/** The mean absolute change over one season, or over one step in a series that is too short. NaN if it has neither. */
export function naiveError(series: Series, season: number): number {
  const { steps, values } = series;
  let [total, count] = [0, 0];
  for (let at = 0, earlier = 0; at < steps.length; at++) {
    while (steps[earlier] < steps[at] - season) earlier++;
    const change = Math.abs(values[at] - values[earlier]);
    if (steps[earlier] !== steps[at] - season || Number.isNaN(change)) continue;
    total += change;
    count++;
  }
  return count === 0 && season > 1 ? naiveError(series, 1) : total / count;
}
