import type { Schedule } from "../../engine/groups.js";
import { pickNumbers, placeNumbers } from "../../math/pick.js";
import { type BlockJob, inInputRows } from "./block-loop.js";

/** Where groups have fewer rows than this on average, whole columns are sorted. */
const SHORT_GROUP_ROWS = 16;
/** A smaller batch lies in the cache anyway. */
const FEWEST_ROWS = 8000;

/**
 * A batch of many short groups, in working order. Cache misses overlap in a loop over a whole column, but not in one
 * over a group's few rows. So a step reads sorted copies, and its outputs are put back in order afterwards.
 */
export class SortedRows {
  /** Of the sorted rows. */
  readonly schedule: Schedule;
  private readonly copies = new Map<Float64Array, Float64Array>();

  private constructor(
    schedule: Schedule,
    private readonly order: Int32Array,
  ) {
    this.schedule = { ...schedule, order: undefined, times: undefined, codes: undefined };
  }

  /** Undefined where sorting would not pay. */
  static of(schedule: Schedule): SortedRows | undefined {
    const { order, groups } = schedule;
    return order && order.length > FEWEST_ROWS && order.length < SHORT_GROUP_ROWS * groups.length
      ? new SortedRows(schedule, order)
      : undefined;
  }

  /** Has `work` do a job on the sorted rows. */
  run(job: BlockJob, work: (sorted: BlockJob) => void): void {
    const inputs = job.inputs.map((column) => this.copyOf(column));
    try {
      work({ ...job, inputs, times: job.times && this.copyOf(job.times), order: undefined });
    } catch (error) {
      throw inInputRows(error, this.order, 0);
    }
  }

  /** Ends the work: puts its outputs in the order of the input. */
  restore(outputs: Iterable<Float64Array>): void {
    const { order } = this;
    const [spare = new Float64Array(order.length)] = this.copies.values();
    for (const output of outputs) {
      placeNumbers(output, order, spare);
      output.set(spare);
    }
  }

  private copyOf(column: Float64Array): Float64Array {
    const copy = this.copies.get(column) ?? pickNumbers(column, this.order);
    this.copies.set(column, copy);
    return copy;
  }
}
