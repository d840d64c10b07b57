import { type Block, defineFeature, option, timeZoneOption } from "../../src/authoring.js";
import { DATE_PARTS, type DatePart } from "./date-parts.js";

const SINCE_LAST = "secondsSinceLast";
const PART_NAMES = [...(Object.keys(DATE_PARTS) as (keyof typeof DATE_PARTS)[]), SINCE_LAST] as const;

/**
 * The parts of each row's time, as the clocks of `timeZone` show it. `quarter`, `month`, `week` (ISO),
 * `dayOfYear` and `day` count from 1. `weekday` is 0 on Monday, and `hour`, `minute`, `second` and
 * `minuteOfDay` count from 0 too. `secondsSinceLast` is the time elapsed since the group's previous row.
 *
 * With `cyclical`, a part that repeats also gives `<part>_sin` and `<part>_cos` of `2π (value - first) / n`,
 * where n is the number of values in this round: 29 for `day` in February 2024.
 *
 * Warm-up: two rows for `secondsSinceLast`, and none for the other parts.
 *
 * Missing values: a missing time is an error.
 *
 * @example
 * const parts = new CalendarFeatures({ time: "at", timeZone: "Asia/Tokyo" });
 * const frame = parts.fit({ at: ["2024-01-31T21:00Z", "2024-02-01T03:00Z"] });
 * frame.column("calendar__hour"); // => [6, 12]
 * frame.column("calendar__hour_sin"); // => [1, 0]
 * frame.column("calendar__secondsSinceLast"); // => [NaN, 21600]
 */
export class CalendarFeatures extends defineFeature({
  type: "CalendarFeatures",
  summary: "The parts of a date in a time zone, their sines and cosines, and the time since the last row.",
  options: {
    timeZone: timeZoneOption("The time zone, if not the pipeline's.", "UTC"),
    parts: option.list(option.choice("The parts to write.", PART_NAMES), {
      default: ["year", "month", "day", "weekday", "hour", "minute", SINCE_LAST],
    }),
    cyclical: option.flag("Adds the sine and cosine of each part that repeats.", { default: true }),
  },
  reads: [],
  needsTime: () => true,
  measuresTime: () => true,
  admitsTies: true,
  name: () => "calendar",
  warmUp: ({ parts }) => (parts.includes(SINCE_LAST) ? 2 : 1),
  outputs: ({ options: { parts, cyclical } }) =>
    parts.flatMap((name) =>
      cyclical && name !== SINCE_LAST && DATE_PARTS[name].cycle
        ? [name, `${name}_sin`, `${name}_cos`]
        : [name],
    ),
  fixedState: true,
  state: () => ({ lastTime: Number.NaN }),
  run(block, state, { options, clock: { zone } }) {
    const { length, times, outputs } = block;
    const local = block.scratch();
    for (let row = 0; row < length; row++) local[row] = zone.toLocal(times[row]);
    let output = 0;
    for (const name of options.parts) {
      if (name === SINCE_LAST) writeElapsed(block, state.lastTime, outputs[output++]);
      else output += writePart(block, local, DATE_PARTS[name], options.cyclical, output);
    }
    if (length > 0) state.lastTime = times[length - 1];
  },
}) {}

function writeElapsed({ length, times }: Block, lastTime: number, out: Float64Array): void {
  for (let row = 0; row < length; row++)
    out[row] = (times[row] - (row > 0 ? times[row - 1] : lastTime)) / 1000;
}

/** Fills the outputs from `output` on, and returns how many. A value is worked out only when it can change. */
function writePart(
  block: Block,
  local: Float64Array,
  part: DatePart,
  cyclical: boolean,
  output: number,
): number {
  const { length, outputs } = block;
  const cycle = cyclical ? part.cycle : undefined;
  const values = outputs[output];
  const sines = cycle ? outputs[output + 1] : block.scratch();
  const cosines = cycle ? outputs[output + 2] : block.scratch();
  let row = 0;
  while (row < length) {
    const count = Math.floor(local[row] / part.unit);
    const value = part.value(count);
    const circle = circleOf(cycle?.length(count) ?? 1);
    const position = cycle ? value - cycle.first : 0;
    const sine = circle.sines[position];
    const cosine = circle.cosines[position];
    const from = count * part.unit;
    const until = from + part.unit;
    do {
      values[row] = value;
      sines[row] = sine;
      cosines[row] = cosine;
      row++;
    } while (row < length && local[row] >= from && local[row] < until);
  }
  return cycle ? 3 : 1;
}

interface Circle {
  readonly sines: Float64Array;
  readonly cosines: Float64Array;
}

const circles: (Circle | undefined)[] = [];

/** So many evenly spaced points of the unit circle. */
function circleOf(points: number): Circle {
  circles[points] ??= drawCircle(points);
  return circles[points];
}

function drawCircle(points: number): Circle {
  const angles = Float64Array.from({ length: points }, (_, point) => (2 * Math.PI * point) / points);
  return { sines: angles.map(Math.sin), cosines: angles.map(Math.cos) };
}
