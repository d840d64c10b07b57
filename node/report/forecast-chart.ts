// One series with its forecast, as SVG. Only numbers and dates enter it.
import { maximum, minimum } from "../../src/math/statistics.js";
import type { Clock } from "../../src/time/clock.js";
import { DAY } from "../../src/time/dates.js";
import { showInstant } from "../../src/time/instant.js";

const [WIDTH, HEIGHT] = [640, 230];
const MARGIN = { left: 52, right: 12, top: 8, bottom: 22 };
const TICKS = 4;
/** Times that all lie this near to 0 are counts or years. */
const LARGEST_COUNT = 1e10;

export interface Line {
  readonly times: Float64Array;
  readonly values: Float64Array;
}

interface Band {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export function drawChart(past: Line, next: Line, bands: readonly Band[], clock: Clock): string {
  const times = [...past.times, ...next.times];
  const [start, end] = [times[0], times[times.length - 1]];
  const drawn = [past.values, next.values, ...bands.flatMap(({ lower, upper }) => [lower, upper])];
  const ticks = roundTicks(Float64Array.from(drawn.flatMap((values) => [...values])).filter(Number.isFinite));
  const [low, high] = [ticks[0], ticks[ticks.length - 1]];
  const x = (time: number): string =>
    between(MARGIN.left, WIDTH - MARGIN.right, (time - start) / (end - start));
  const y = (value: number): string =>
    between(HEIGHT - MARGIN.bottom, MARGIN.top, (value - low) / (high - low));
  const points = (own: Float64Array, values: Float64Array): string[] =>
    Array.from(values, (value, at) => (Number.isFinite(value) ? `${x(own[at])},${y(value)}` : ""));
  // The forecast starts from the last value, so that a single step shows too.
  const joint = points(past.times, past.values).slice(-1).filter(Boolean);
  const showTime = timeFormat(times, clock);
  const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 5 });
  const exact = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6 });

  const grid = ticks.map(
    (tick) =>
      `<path class="grid" d="M${MARGIN.left},${y(tick)}H${WIDTH - MARGIN.right}"/><text x="${MARGIN.left - 6}" y="${y(tick)}" dy="4" text-anchor="end">${compact.format(tick)}</text>`,
  );
  const dates = Array.from({ length: TICKS + 1 }, (_, tick) => {
    const time = times[Math.round((tick * (times.length - 1)) / TICKS)];
    const anchor = time === start ? "start" : time === end ? "end" : "middle";
    return `<text x="${x(time)}" y="${HEIGHT - 5}" text-anchor="${anchor}">${showTime(time)}</text>`;
  });
  const areas = bands.map(({ lower, upper }) => {
    const outline = [...joint, ...points(next.times, upper), ...points(next.times, lower).reverse()];
    return `<path class="band" d="${pathThrough(outline)}Z"/>`;
  });
  const hints = Array.from(
    next.values,
    (value, at) =>
      `<circle class="point" cx="${x(next.times[at])}" cy="${y(value)}" r="4"><title>${showTime(next.times[at])}: ${exact.format(value)}</title></circle>`,
  );
  const lines = [
    `<path class="past" d="${pathThrough(points(past.times, past.values))}"/>`,
    `<path class="next" d="${pathThrough([...joint, ...points(next.times, next.values)])}"/>`,
  ];
  const parts = [...grid, ...new Set(dates), ...areas, ...lines, ...hints];
  return `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="History and forecast">${parts.join("")}</svg>`;
}

function between(from: number, to: number, share: number): string {
  return (from + (to - from) * share).toFixed(1);
}

/** An empty point breaks the line. Each stretch starts with a dot, in case it has no other point. */
function pathThrough(points: readonly string[]): string {
  return points.map((point, at) => point && (points[at - 1] ? `L${point}` : `M${point}h0`)).join("");
}

/** Multiples of 1, 2 or 5 times a power of ten, which enclose the values. */
function roundTicks(values: Float64Array): number[] {
  const [low, high] = values.length > 0 ? [minimum(values), maximum(values)] : [0, 0];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const least = (high - low > 1e-9 * size ? high - low : size || 1) / (TICKS + 1);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.floor(low / step);
  return Array.from(
    { length: Math.max(2, Math.ceil(high / step) - first + 1) },
    (_, at) => (first + at) * step,
  );
}

function timeFormat(times: readonly number[], { zone }: Clock): (time: number) => string {
  if (times.every((time) => Math.abs(time) < LARGEST_COUNT)) return String;
  const isMultiple = (unit: number): boolean => times.every((time) => zone.toLocal(time) % unit === 0);
  const length = (
    isMultiple(DAY) ? "2024-01-31" : isMultiple(60_000) ? "2024-01-31 09:30" : "2024-01-31 09:30:00"
  ).length;
  return (time) => showInstant(zone.toLocal(time)).slice(0, length).replace("T", " ");
}
