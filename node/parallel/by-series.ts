// An extraction, cut into jobs by column and series.
import type { Frame } from "../../src/frame/frame.js";
import type { Extraction } from "../../transformers/extraction/extract-features.js";
import { someSeries } from "../../transformers/extraction/series-set.js";
import { cellsPerJob, coordinate, cutByWeight, type RunOptions, type Task } from "./coordinate.js";
import type { JobRunner } from "./job.js";
import { packOptions } from "./user-code.js";

export async function extractBySeries(
  jobRunner: JobRunner,
  extraction: Extraction,
  run: RunOptions,
): Promise<Frame> {
  const { parts, frame } = extraction;
  await coordinate(jobRunner, tasksOf(extraction, jobRunner), parts.length * frame.length, run);
  return frame;
}

function* tasksOf(
  { parts, settings, hasDates }: Extraction,
  jobRunner: JobRunner,
): Generator<Task<"extract">> {
  const options = packOptions(settings);
  for (const { series, features } of parts) {
    const weights = series.segments.map(({ from, to }) => to - from + features.length);
    const cells = parts.length * weights.reduce((total, weight) => total + weight, 0);
    const ends = cutByWeight(weights, cellsPerJob(cells, jobRunner));
    for (const [number, end] of ends.entries()) {
      const start = ends[number - 1] ?? 0;
      const size = end - start;
      yield {
        job: { kind: "extract", options, hasDates, series: someSeries(series, start, end) },
        size,
        accept(values): void {
          for (const [position, feature] of features.entries())
            feature.set(values.subarray(position * size, (position + 1) * size), start);
        },
      };
    }
  }
}
