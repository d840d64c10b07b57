// The page of `nopeek forecast --plot`: a chart for each series, without any script.
import type { Frame } from "../../index.js";
import { arrange, labelsOf, type Ordering } from "../../src/engine/arrangement.js";
import { toTable } from "../../src/frame/frame.js";
import { pickNumbers } from "../../src/math/pick.js";
import { indices } from "../../src/math/random.js";
import { mean, presentValues } from "../../src/math/statistics.js";
import { Clock } from "../../src/time/clock.js";
import { counted, withCommas } from "../faults.js";
import { drawChart, type Line } from "./forecast-chart.js";

const MOST_CHARTS = 60;
/** The history that is shown: this many horizons, and no fewer rows. */
const SHOWN = { horizons: 4, rows: 60 };

const STYLE = `
:root { color-scheme: light dark; --page: #f4f5f7; --card: #fff; --text: #1b2230; --muted: #5f6b7d; --line: #e6e9ee; --past: #2b6cde; --next: #e2711d; }
@media (prefers-color-scheme: dark) { :root { --page: #0e1117; --card: #171b23; --text: #e4e8ef; --muted: #96a1b3; --line: #272d39; --past: #66a1ff; --next: #ffa154; } }
body { margin: 0; padding: 20px; background: var(--page); color: var(--text); font: 14px/1.45 system-ui, sans-serif; }
h1 { margin: 0; font-size: 20px; overflow-wrap: anywhere; }
h2 { margin: 0 0 4px; font-size: 15px; overflow-wrap: anywhere; }
p { margin: 4px 0 16px; color: var(--muted); }
main { display: grid; gap: 14px; grid-template-columns: repeat(auto-fill, minmax(min(100%, 560px), 1fr)); }
section { padding: 12px 14px; border-radius: 8px; background: var(--card); }
svg { display: block; width: 100%; }
text { fill: var(--muted); font-size: 11px; }
.grid { stroke: var(--line); }
.past, .next { fill: none; stroke-width: 1.6; stroke-linejoin: round; stroke-linecap: round; }
.past { stroke: var(--past); }
.next { stroke: var(--next); }
.band { fill: var(--next); fill-opacity: 0.16; }
.point { fill: transparent; }
.point:hover { fill: var(--next); }
b { font-weight: 600; } b.past { color: var(--past); } b.next { color: var(--next); }`;

interface Roles {
  readonly time: string;
  readonly groupBy: readonly string[];
  readonly target: string;
  readonly timeZone: string | undefined;
}

export function plotForecast(
  history: Frame,
  result: Frame,
  { time, groupBy, target, timeZone }: Roles,
): string {
  const clock = new Clock({ timeZone });
  const ordering = { time, groupBy, clock };
  const past = seriesOf(history, ordering);
  const levels = result.names.flatMap((name) =>
    groupBy.includes(name) ? [] : (/^lower_(.+)/.exec(name)?.[1] ?? []),
  );
  const all = [...seriesOf(result, ordering)].map(([key, lineOf]) => ({
    key,
    lineOf,
    next: lineOf("forecast"),
  }));
  const size = ({ values }: Line): number => Math.abs(mean(presentValues(values)));
  const shown =
    all.length > MOST_CHARTS
      ? all.toSorted((a, b) => size(b.next) - size(a.next)).slice(0, MOST_CHARTS)
      : all;
  const horizon = result.length / all.length;
  const rows = Math.max(SHOWN.rows, SHOWN.horizons * horizon);
  const sections = shown.map(({ key, lineOf, next }) => {
    const { times, values } = past.get(key)?.(target) ?? next;
    const bands = levels.map((level) => ({
      lower: lineOf(`lower_${level}`).values,
      upper: lineOf(`upper_${level}`).values,
    }));
    const chart = drawChart({ times: times.slice(-rows), values: values.slice(-rows) }, next, bands, clock);
    return `<section><h2>${escapeText(labelsOf(key, ordering).join(", ") || target)}</h2>${chart}</section>`;
  });
  const intervals =
    levels.length > 0 ? `, with ${levels.map((level) => `${level}%`).join(" and ")} intervals` : "";
  const extent =
    shown.length < all.length
      ? ` These are the ${shown.length} largest of ${withCommas(all.length)} series.`
      : "";
  const title = `Forecast of ${escapeText(target)}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
<p>The recent <b class="past">history</b> and the <b class="next">forecast</b> of ${counted(horizon, "step")}${escapeText(intervals)}.${extent}</p>
<main>
${sections.join("\n")}
</main>
</body>
</html>
`;
}

/** By each series' key, a way to read a column of it in time order. */
function seriesOf(frame: Frame, ordering: Ordering): Map<string, (column: string) => Line> {
  const table = toTable(frame);
  const {
    keys,
    bounds,
    order = indices(frame.length),
    times = new Float64Array(),
  } = arrange(table, ordering);
  return new Map(
    keys.map((key, code) => {
      const rows = order.subarray(bounds[code], bounds[code + 1]);
      return [
        key,
        (column) => ({ times: pickNumbers(times, rows), values: pickNumbers(table.numbers(column), rows) }),
      ];
    }),
  );
}

function escapeText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
