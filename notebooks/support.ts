// What the notebooks share: the data sets, plots as static SVG, and a check that fails a cell.

import { fileURLToPath } from "node:url";
import { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects } from "npm:hyparquet";
import { compressors } from "npm:hyparquet-compressors";
import { parse, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";

/** A file of the vega-datasets package. */
export function dataset(name: string): URL {
  return new URL(`../node_modules/vega-datasets/data/${name}`, import.meta.url);
}

interface Flight {
  /** The airport's local time, stored as if it were UTC. */
  date: Date;
  delay: number;
  distance: number;
  origin: string;
  destination: string;
}

/** The flights from some airports, from 1 January 2001 to the day before `end`. The rest of the 3 million are not read. */
export async function readFlights(origins: readonly string[], end: string): Promise<Flight[]> {
  const file = await asyncBufferFromFile(fileURLToPath(dataset("flights-3m.parquet")));
  const flights: Flight[] = [];
  const endDate = new Date(end);
  let rowEnd = 0;
  for (const group of (await parquetMetadataAsync(file)).row_groups) {
    const rowStart = rowEnd;
    rowEnd += Number(group.num_rows);
    const rows = await parquetReadObjects({ file, compressors, rowStart, rowEnd });
    for (const { date, delay, distance, origin, destination } of rows) {
      if (date >= endDate) return flights;
      if (origins.includes(origin))
        flights.push({ date, delay: Number(delay), distance: Number(distance), origin, destination });
    }
  }
  return flights;
}

const DELIVERY_MS = 200;

/** Shows a value in the cell's output. The kernel can lose what is still on its way when a cell ends, so it waits. */
export async function show(value: object): Promise<void> {
  await Deno.jupyter.display(value);
  await new Promise((resolve) => setTimeout(resolve, DELIVERY_MS));
}

/** Draws a Vega-Lite chart, so that the saved notebook shows it in any viewer. */
export async function plot(chart: TopLevelSpec): Promise<void> {
  const config = {
    view: { continuousWidth: 640, continuousHeight: 240 },
    axis: { labelLimit: 400 },
    legend: { labelLimit: 400 },
  };
  const svg = await new View(parse(compile(chart, { config }).spec), { renderer: "none" }).toSVG();
  await show({ [Symbol.for("Jupyter.display")]: () => ({ "image/svg+xml": svg }) });
}

/** Fails the cell unless two lists of rows are identical. */
export function requireSameRows(
  actual: Record<string, unknown>[],
  expected: Record<string, unknown>[],
): string {
  const isSame = (row: Record<string, unknown>, at: number): boolean =>
    Object.entries(row).every(([name, cell]) => Object.is(actual[at][name], cell));
  if (actual.length !== expected.length || !expected.every(isSame)) throw new Error("The rows differ.");
  return `All ${actual.length} rows are identical.`;
}
