import * as v from "valibot";
import { defineFeature, duration, oneOrMore, option } from "../../src/authoring.js";
import type { Clock } from "../../src/time/clock.js";
import { DAY, dateOf, daysInMonth, partsOf } from "../../src/time/dates.js";
import { toDuration } from "../../src/time/duration.js";

const HIGHEST_ORDER = 1000;

/** Months since 1970, with the fraction of the current one. */
function monthsAt(local: number): number {
  const { year, month } = partsOf(Math.floor(local / DAY));
  return 12 * (year - 1970) + month - 1 + (local / DAY - dateOf(year, month, 1)) / daysInMonth(year, month);
}

/** The fraction of its period that has passed at a time. */
function phaseOf(period: string, { zone }: Clock): (time: number) => number {
  const { unit, amount, countsDays } = toDuration(period);
  if (unit === "months") return (time) => (monthsAt(zone.toLocal(time)) % amount) / amount;
  return (time) => ((countsDays ? zone.toLocal(time) : time) % amount) / amount;
}

/**
 * `sin_k` and `cos_k` are the sine and cosine of `2π k t / period`, for k from 1 to `order`. They let a linear model
 * follow a smooth season of any length.
 *
 * With a duration, t is the time since 1970. Days and weeks go by the clocks of `timeZone`, and hours and less by
 * elapsed time. Months, quarters and years follow the calendar, with an equal share for each month; use `"365.25d"`
 * for a year of even speed. With a number, t counts the group's rows from 0, and `time` is not needed.
 *
 * Warm-up: none.
 *
 * Missing values: a missing time is an error.
 *
 * @example
 * const yearly = new FourierTerms({ time: "day", period: "1y", order: 1 });
 * const frame = yearly.fit({ day: ["2024-01-01", "2024-04-01", "2024-07-01"] });
 * frame.column("fourier_1y__sin_1"); // => [0, 1, 0]
 * frame.column("fourier_1y__cos_1"); // => [1, 0, -1]
 */
export class FourierTerms extends defineFeature({
  type: "FourierTerms",
  summary: "Sines and cosines of the time, for a season of any period.",
  options: {
    period: oneOrMore(
      option.custom(
        "The length of the season. A duration needs `time`.",
        'a duration such as "1d", "7d" or "1y", or a number of rows above 1',
        v.union([option.number("", { above: 1 }), duration]),
      ),
    ),
    order: option.count("The number of harmonics.", { max: HIGHEST_ORDER, default: 3 }),
  },
  reads: [],
  needsTime: ({ period }) => typeof period === "string",
  measuresTime: ({ period }) => typeof period === "string",
  countsRows: ({ period }) => typeof period === "number",
  admitsTies: true,
  name: ({ period }) => `fourier_${period}`,
  outputs: ({ options: { order } }) =>
    Array.from({ length: order }, (_, k) => [`sin_${k + 1}`, `cos_${k + 1}`]).flat(),
  fixedState: true,
  prepare: ({ options: { period }, clock }) =>
    typeof period === "string" ? phaseOf(period, clock) : (row: number) => (row % period) / period,
  state: () => ({ rows: 0 }),
  run({ length, times, outputs }, state, { options: { period, order }, prepared: phaseAt }) {
    for (let row = 0; row < length; row++) {
      const phase = phaseAt(typeof period === "string" ? times[row] : state.rows + row);
      for (let k = 1; k <= order; k++) {
        const turns = (k * phase) % 1;
        // Exactly 0 at half a turn: a scaler would blow up the rounding errors of a term that is always 0.
        outputs[2 * k - 2][row] = (2 * turns) % 1 === 0 ? 0 : Math.sin(2 * Math.PI * turns);
        outputs[2 * k - 1][row] = Math.cos(2 * Math.PI * turns);
      }
    }
    state.rows += length;
  },
}) {}
