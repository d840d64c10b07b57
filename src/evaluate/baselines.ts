// The naive forecasts that a pipeline has to beat.

import { type LabelTiming, sizeOf } from "../engine/label-timing.js";
import { isNumeric } from "../frame/cells.js";
import { bucketRows } from "../frame/labels.js";
import type { Table } from "../frame/table.js";
import { pickNumbers } from "../math/pick.js";
import { sampledIndices, seededRandom } from "../math/random.js";
import { countUpTo } from "../math/sorted.js";
import type { Clock } from "../time/clock.js";
import { toDuration } from "../time/duration.js";
import type { Span } from "./folds.js";
import { loss, type Predictions } from "./metrics.js";
import type { Timeline } from "./timeline.js";

/** A year of days. */
const LONGEST_TRIED_SEASON = 366;
/** They fit where a series lacks some rows. */
const CALENDAR_SEASONS = ["1d", "1w"];
/** The test rows on which the seasons are compared. */
const MOST_TRIED_ROWS = 2000;
/** Among the many multiples of a season, one does a little better by chance. */
const CHANCE_MARGIN = 1.1;
/** How many seasons further back to look for a label that is not missing. */
const MOST_SKIPPED_SEASONS = 8;

export interface BaselineName {
  readonly name: "last label" | "mean label" | "seasonal naive" | "input column" | "class shares";
  /** The season of "seasonal naive": rows, or a duration. */
  readonly season?: Span;
  /** The column of "input column". */
  readonly column?: string;
}

export interface NaiveForecast {
  readonly about: BaselineName;
  readonly predictions: Predictions;
}

/** Of equals, the first. */
export function bestOf(candidates: Iterable<NaiveForecast>, actual: Float64Array): NaiveForecast {
  let best: { candidate: NaiveForecast; error: number } | undefined;
  for (const candidate of candidates) {
    const error = loss(candidate.predictions, actual);
    if (!best || error < best.error) best = { candidate, error };
  }
  if (!best) throw new RangeError("there is no naive forecast");
  return best.candidate;
}

/** Each of some input columns as it is. `fallback` stands in for its missing values. */
export function* inputForecasts(
  data: Table,
  names: readonly string[],
  rows: Int32Array,
  fallback: Float64Array,
): Generator<NaiveForecast> {
  for (const column of names) {
    const cells = data.raw(column);
    if (!isNumeric(cells)) continue;
    const values = fallback.map((other, at) =>
      Number.isFinite(cells[rows[at]]) ? Number(cells[rows[at]]) : other,
    );
    yield { about: { name: "input column", column }, predictions: [values] };
  }
}

/** The labels of each series, to look up those that were known at a row's time. */
export class LabelHistory {
  /** The rows by series and time, and by those positions: times, labels, and the latest known label's position. */
  private readonly times: Float64Array;
  private readonly labels: Float64Array;
  private readonly lastKnown: Int32Array;
  private readonly starts: Int32Array;
  private readonly positionOf: Int32Array;
  private readonly longest: number;

  constructor(
    labels: Float64Array,
    { now, knownAt }: LabelTiming,
    timeline: Timeline,
    private readonly clock: Clock | undefined,
  ) {
    const groups = timeline.order.map((row) => timeline.groups[row]);
    const { order, bounds } = bucketRows(
      groups,
      groups.reduce((most, code) => Math.max(most, code + 1), 0),
    );
    const rows = order.map((at) => timeline.order[at]);
    this.times = pickNumbers(now, rows);
    this.labels = pickNumbers(labels, rows);
    this.lastKnown = new Int32Array(rows.length);
    this.starts = new Int32Array(rows.length);
    this.positionOf = new Int32Array(rows.length);
    this.longest = bounds.reduce((most, end, code) => Math.max(most, end - (bounds[code - 1] ?? 0)), 0);
    for (let code = 0; code + 1 < bounds.length; code++) {
      for (let at = bounds[code], next = at, latest = -1; at < bounds[code + 1]; at++) {
        for (; next < at && knownAt[rows[next]] <= this.times[at]; next++)
          if (!Number.isNaN(this.labels[next])) latest = next;
        this.lastKnown[at] = latest;
        this.starts[at] = bounds[code];
        this.positionOf[rows[at]] = at;
      }
    }
  }

  /** For each row, the latest label of its series that was known by then. */
  last(rows: Int32Array, fallback: Float64Array): NaiveForecast {
    const values = fallback.map(
      (other, at) => this.labels[this.lastKnown[this.positionOf[rows[at]]]] ?? other,
    );
    return { about: { name: "last label" }, predictions: [values] };
  }

  /** For each row, the latest known label that lies a whole number of seasons back. */
  seasonal(season: Span, rows: Int32Array, fallback: Float64Array): NaiveForecast {
    const labelAt = typeof season === "number" ? this.byRows(season) : this.byDuration(season);
    const values = fallback.map((other, at) => labelAt(this.positionOf[rows[at]]) ?? other);
    return { about: { name: "seasonal naive", season }, predictions: [values] };
  }

  /** The seasonal forecast that does best, if any season fits into a series twice. */
  bestSeasonal(rows: Int32Array, fallback: Float64Array, actual: Float64Array): NaiveForecast[] {
    const longest = Math.min(LONGEST_TRIED_SEASON, Math.floor(this.longest / 2));
    if (longest < 2) return [];
    const seasons = [
      ...Array.from({ length: longest - 1 }, (_, at) => at + 2),
      ...(this.clock ? CALENDAR_SEASONS : []),
    ];
    const tried = Int32Array.from(sampledIndices(seededRandom(0), rows.length, MOST_TRIED_ROWS));
    const someRows = tried.map((at) => rows[at]);
    const [someFallback, someActual] = [pickNumbers(fallback, tried), pickNumbers(actual, tried)];
    const errors = seasons.map((season) =>
      loss(this.seasonal(season, someRows, someFallback).predictions, someActual),
    );
    const least = Math.min(...errors);
    const best = seasons[errors.indexOf(least)];
    const divides = (season: Span): boolean =>
      typeof season === "number" && typeof best === "number" && best % season === 0;
    const shortest = seasons.find((season, at) => divides(season) && errors[at] <= least * CHANCE_MARGIN);
    return [this.seasonal(shortest ?? best, rows, fallback)];
  }

  private byRows(season: number): (position: number) => number | undefined {
    return (position) => {
      let at = position - Math.ceil((position - this.lastKnown[position]) / season) * season;
      for (let turn = 0; turn < MOST_SKIPPED_SEASONS && at >= this.starts[position]; turn++, at -= season)
        if (!Number.isNaN(this.labels[at])) return this.labels[at];
      return undefined;
    };
  }

  private byDuration(season: string): (position: number) => number | undefined {
    const { times, clock } = this;
    const length = toDuration(season);
    return (position) => {
      const [start, last] = [this.starts[position], this.lastKnown[position]];
      if (!clock || last < 0) return undefined;
      const known = times.subarray(start, last + 1);
      const first = Math.max(1, Math.floor((times[position] - times[last]) / sizeOf(season)));
      for (let back = first; back < first + MOST_SKIPPED_SEASONS; back++) {
        const time = clock.shift(times[position], length, -back);
        const at = start + countUpTo(known, time) - 1;
        if (at < start) break;
        if (times[at] === time && !Number.isNaN(this.labels[at])) return this.labels[at];
      }
      return undefined;
    };
  }
}
