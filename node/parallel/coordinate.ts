import { setMaxListeners } from "node:events";
import { fromFailure, type Job, type JobRunner, type Outcome, type Results } from "./job.js";

/** One job runs and one waits for each thread, so that none idles while a result travels. */
const IN_FLIGHT_PER_THREAD = 2;
const MOST_IN_FLIGHT = 256;
/** Enough that the threads end together, and few enough that a job's fixed cost stays small. */
const JOBS_PER_THREAD = 8;
/** The cells, read and written, that a job is kept to where its groups allow: 8 MB of numbers. */
const JOB_CELLS = 2 ** 20;

export interface RunOptions {
  /** Stops the work. The call then rejects with the signal's reason, and has changed nothing. */
  readonly signal?: AbortSignal;
  /** Called after each job, with the rows (in an extraction, the series) that are done. */
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Task<Kind extends Job["kind"]> {
  readonly job: Job & { readonly kind: Kind };
  /** Its part of the progress. */
  readonly size: number;
  /** The input row of each of the job's rows, where the job counts its own. */
  readonly rows?: Int32Array;
  accept(result: Results[Kind]): void;
}

/** The cells that each job should have, of this many in all. */
export function cellsPerJob(cells: number, { width }: JobRunner): number {
  return Math.min(JOB_CELLS, cells / (JOBS_PER_THREAD * width));
}

/** Cuts a list into runs of about the same weight, as the position at which each ends. */
export function cutByWeight(weights: readonly number[], target: number): number[] {
  const ends: number[] = [];
  let weight = 0;
  for (let position = 0; position < weights.length; position++) {
    weight += weights[position];
    // A run ends on whichever side of the next item is nearer the target.
    if (position + 1 < weights.length && weight + weights[position + 1] / 2 <= target) continue;
    ends.push(position + 1);
    weight = 0;
  }
  return ends;
}

/**
 * Runs the tasks, each made only when there is room for it. A failure ends the call at once, and leaves the other
 * jobs to run out unheard: only an abort is worth stopping their threads for.
 */
export async function coordinate<Kind extends Job["kind"]>(
  jobRunner: JobRunner,
  tasks: Iterable<Task<Kind>>,
  total: number,
  { signal, onProgress }: RunOptions,
): Promise<void> {
  signal?.throwIfAborted();
  // Every job listens, which on the caller's own signal would pass for a leak.
  const relay = new AbortController();
  setMaxListeners(0, relay.signal);
  const abort = (): void => relay.abort();
  const inFlight = new Set<Promise<() => void>>();
  let done = 0;

  function start(task: Task<Kind>): void {
    const arrival = jobRunner.run(task.job, relay.signal).then((outcome) => () => {
      inFlight.delete(arrival);
      task.accept(resultOf(task, outcome));
      done += task.size;
      onProgress?.(done, total);
    });
    inFlight.add(arrival);
    // After the first failure nobody waits for the others.
    arrival.catch(() => {});
  }

  async function waitForFewerThan(limit: number): Promise<void> {
    while (inFlight.size >= limit) {
      const takeIn = await Promise.race(inFlight);
      takeIn();
      signal?.throwIfAborted();
    }
  }

  signal?.addEventListener("abort", abort);
  try {
    for (const task of tasks) {
      start(task);
      await waitForFewerThan(Math.min(MOST_IN_FLIGHT, IN_FLIGHT_PER_THREAD * jobRunner.width));
    }
    await waitForFewerThan(1);
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}

function resultOf<Kind extends Job["kind"]>({ rows }: Task<Kind>, outcome: Outcome): Results[Kind] {
  // A worker answers each kind of job with its kind of result.
  if ("result" in outcome) return outcome.result as Results[Kind];
  const { row } = outcome.failure;
  throw fromFailure({ ...outcome.failure, row: rows && row !== undefined ? rows[row] : row });
}
