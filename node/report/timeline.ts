import { finiteOrNull, toBase64 } from "./encoding.js";
import type { Intake } from "./intake.js";
import type { GroupTimes, Part, Trace } from "./model.js";

/** The least and the greatest value of each point's rows. A point without a value has the least above the greatest. */
class Envelope {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  readonly gaps: Uint8Array;

  constructor(
    capacity: number,
    readonly warmUp: number,
  ) {
    this.lows = new Float64Array(capacity).fill(Number.POSITIVE_INFINITY);
    this.highs = new Float64Array(capacity).fill(Number.NEGATIVE_INFINITY);
    this.gaps = new Uint8Array(capacity);
  }

  add(values: Float64Array, rows: Int32Array, rowsBefore: number, rowsPerPoint: number): void {
    const { lows, highs, gaps, warmUp } = this;
    for (let at = 0; at < rows.length; ) {
      const point = Math.floor((rowsBefore + at) / rowsPerPoint);
      const end = Math.min(rows.length, (point + 1) * rowsPerPoint - rowsBefore);
      let low = lows[point];
      let high = highs[point];
      for (; at < end; at++) {
        const value = values[rows[at]];
        if (Number.isFinite(value)) {
          if (value < low) low = value;
          if (value > high) high = value;
        } else if (rowsBefore + at + 1 >= warmUp) gaps[point] = 1;
      }
      lows[point] = low;
      highs[point] = high;
    }
  }

  /** Merges the points in pairs. */
  halve(): void {
    const { lows, highs, gaps } = this;
    const half = lows.length / 2;
    for (let point = 0; point < half; point++) {
      lows[point] = Math.min(lows[2 * point], lows[2 * point + 1]);
      highs[point] = Math.max(highs[2 * point], highs[2 * point + 1]);
      gaps[point] = gaps[2 * point] | gaps[2 * point + 1];
    }
    lows.fill(Number.POSITIVE_INFINITY, half);
    highs.fill(Number.NEGATIVE_INFINITY, half);
    gaps.fill(0, half);
  }

  /** Measured from the value nearest to 0 and scaled, 32 bits suit any offset and magnitude. */
  encode(points: number): Omit<Trace, "warmUpEnd"> {
    const low = finiteOrNull(Math.min(...this.lows)) ?? 0;
    const high = finiteOrNull(Math.max(...this.highs)) ?? 0;
    const origin = Math.min(Math.max(0, low), high);
    const scale = Math.max(high - origin, origin - low) || 1;
    const extremes = new Float32Array(2 * points);
    for (let point = 0; point < points; point++) {
      extremes[point] = (this.lows[point] - origin) / scale;
      extremes[points + point] = (this.highs[point] - origin) / scale;
    }
    const gaps = this.gaps.includes(1) ? toBase64(this.gaps.subarray(0, points)) : "";
    return { extremes: toBase64(extremes), origin, scale, gaps };
  }
}

/** One group's columns over time, in a bounded number of points that keep every extreme. */
export class Timeline {
  rowCount = 0;
  private rowsPerPoint = 1;
  private fitEnd: number | null = null;
  private laterStart: number | null = null;
  /** The time of each point's first row and last row. */
  private spans: [first: number, last: number][] = [];
  private readonly envelopes: Envelope[];
  /** By the length of a warm-up: the time at which it ends, once that is known. */
  private readonly warmUpEnds: Map<number, number | undefined>;

  /** `capacity` must be even. */
  constructor(
    private readonly label: string,
    warmUps: readonly number[],
    private readonly capacity: number,
  ) {
    this.envelopes = warmUps.map((warmUp) => new Envelope(capacity, warmUp));
    this.warmUpEnds = new Map(warmUps.map((warmUp) => [warmUp, undefined]));
  }

  /** `rows` are the group's next rows within a batch. */
  admit(part: Part, rows: Int32Array, times: ArrayLike<number>): Intake {
    const rowsBefore = this.rowCount;
    while (rowsBefore + rows.length > this.capacity * this.rowsPerPoint) this.halve();
    for (const row of rows) {
      const time = times[row];
      if (this.rowCount++ % this.rowsPerPoint === 0) this.spans.push([time, time]);
      else this.spans[this.spans.length - 1][1] = time;
      if (this.warmUpEnds.has(this.rowCount)) this.warmUpEnds.set(this.rowCount, time);
      if (part === "fit") this.fitEnd = time;
      else this.laterStart ??= time;
    }
    return (values, position) => this.envelopes[position].add(values, rows, rowsBefore, this.rowsPerPoint);
  }

  get times(): GroupTimes {
    const { label, rowsPerPoint, spans, fitEnd, laterStart, end } = this;
    const times = spans.map(([first, last]) => (first + last) / 2);
    return { label, rowsPerPoint, times, start: spans[0][0], end, fitEnd, laterStart };
  }

  trace(position: number): Trace {
    const envelope = this.envelopes[position];
    const warmUpEnd = this.warmUpEnds.get(envelope.warmUp) ?? this.end;
    return { ...envelope.encode(this.spans.length), warmUpEnd };
  }

  private get end(): number {
    return this.spans[this.spans.length - 1][1];
  }

  private halve(): void {
    this.spans = this.spans.flatMap((span, point, all) =>
      point % 2 === 0 ? [[span[0], (all[point + 1] ?? span)[1]]] : [],
    );
    for (const envelope of this.envelopes) envelope.halve();
    this.rowsPerPoint *= 2;
  }
}
