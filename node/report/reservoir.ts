import type { Cell, Column } from "../../index.js";
import { randomIndex, seededRandom } from "../../src/math/random.js";
import type { Intake } from "./intake.js";

const CAPACITY = 10_000;

/** A seeded sample in which every row so far has the same chance. It holds all rows while they are few. */
export class Reservoir {
  /** How many rows it has been offered. */
  seen = 0;
  readonly target: Cell[] = [];
  private readonly kept: Float64Array[];
  private readonly random = seededRandom(0);

  constructor(width: number) {
    this.kept = Array.from({ length: width }, () => new Float64Array(CAPACITY));
  }

  get length(): number {
    return Math.min(this.seen, CAPACITY);
  }

  get columns(): Float64Array[] {
    return this.kept.map((values) => values.subarray(0, this.length));
  }

  admit(length: number, target: Column | undefined): Intake {
    const rows: number[] = [];
    const places: number[] = [];
    for (let row = 0; row < length; row++, this.seen++) {
      const place = this.seen < CAPACITY ? this.seen : randomIndex(this.random, this.seen + 1);
      if (place >= CAPACITY) continue;
      rows.push(row);
      places.push(place);
      this.target[place] = target?.[row] ?? null;
    }
    return (values, position) => {
      const kept = this.kept[position];
      for (let at = 0; at < rows.length; at++) {
        const value = values[rows[at]];
        kept[places[at]] = Number.isFinite(value) ? value : Number.NaN;
      }
    };
  }
}
