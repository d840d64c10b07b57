import type { Table } from "../frame/table.js";
import type { Journal } from "../state/journal.js";
import type { Partition, Schedule } from "./partition.js";

/** One pass of a batch through the steps. */
export class Call {
  private readonly schedules = new Map<Partition, Schedule>();

  constructor(
    /** A first fit has none: if it fails, its steps are thrown away. */
    readonly journal: Journal | undefined,
    /** Whether the rows are those that steps held back, which may be older than rows that have passed. */
    readonly isFlush = false,
  ) {}

  /** The first step of a partition has the rows counted in, and the others get the same schedule. */
  schedule(partition: Partition, table: Table): Schedule {
    const schedule = this.schedules.get(partition) ?? partition.admit(table, this.journal, this.isFlush);
    this.schedules.set(partition, schedule);
    return schedule;
  }
}
