import type { Frame } from "../frame/frame.js";
import type { Table } from "../frame/table.js";
import { EMPTY } from "../math/arrays.js";
import type { Journal } from "../state/journal.js";
import type { Schedule } from "./groups.js";
import type { Partition } from "./partition.js";

/** One pass of a batch through the steps. */
export class Call {
  private readonly schedules = new Map<Partition, Schedule>();
  private blank: Float64Array = EMPTY;

  constructor(
    /** A first fit has none: if it fails, its steps are thrown away. */
    readonly journal: Journal | undefined,
    /** Whether the rows are those that steps held back, which may be older than rows that have passed. */
    readonly isFlush = false,
    /** An earlier result, whose arrays the steps write into. */
    private readonly into?: Frame,
  ) {}

  /** The first step of a partition has the rows counted in, and the others get the same schedule. */
  schedule(partition: Partition, table: Table): Schedule {
    const schedule = this.schedules.get(partition) ?? partition.admit(table, this.journal, this.isFlush);
    this.schedules.set(partition, schedule);
    return schedule;
  }

  /** An array of unknown content for an output. */
  columnFor(name: string, length: number): Float64Array {
    const earlier = this.into?.find(name);
    return earlier instanceof Float64Array && earlier.length === length ? earlier : new Float64Array(length);
  }

  /** One array stands for all outputs that are not used. */
  blankColumn(length: number): Float64Array {
    if (this.blank.length !== length) this.blank = new Float64Array(length).fill(Number.NaN);
    return this.blank;
  }
}
