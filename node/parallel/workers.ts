import type { Dataflow } from "../../src/engine/dataflow.js";
import type { Executor } from "../../src/engine/executor.js";
import { type AnyFeature, executorOf, Feature } from "../../src/engine/feature.js";
import { bindOnly, findObstacle } from "../../src/engine/sharding.js";
import { hasCode, locate, NopeekError } from "../../src/errors.js";
import { type Data, type Frame, toTable } from "../../src/frame/frame.js";
import type { Table } from "../../src/frame/table.js";
import { invalidOption, parseOptions } from "../../src/options/parse.js";
import { show } from "../../src/wording.js";
import {
  EXTRACT_STEP,
  type ExtractOptions,
  planExtraction,
} from "../../transformers/extraction/extract-features.js";
import type { SeriesData } from "../../transformers/extraction/long-table.js";
import { runByGroup } from "./by-group.js";
import { extractBySeries } from "./by-series.js";
import type { RunOptions } from "./coordinate.js";
import type { JobRunner } from "./job.js";
import { POOL_OPTIONS, readRunOptions, threadCount } from "./options.js";
import { QueueClient } from "./queue-client.js";
import { RedisAddress } from "./redis.js";
import { ThreadPool } from "./thread-pool.js";
import { locateModule } from "./user-code.js";

export interface WorkersOptions {
  /** By default one for each core. */
  readonly threads?: number;
  /** The path or file URL of a module that exports your own feature classes and functions. */
  readonly module?: string | URL;
  /** Sends the work to the `nopeek worker` processes of this Redis, in place of threads. */
  readonly redis?: string;
}

/**
 * Runs extractions, grouped features and those that carry no state on threads, or on other machines through Redis.
 * Results and state are those of a local run, bit for bit, and a call that fails changes nothing.
 */
export class Workers {
  readonly #place: ThreadPool | RedisAddress;

  constructor(options?: WorkersOptions) {
    const { threads, module, redis } = parseOptions(POOL_OPTIONS, options, "Workers");
    if (redis !== undefined && (threads !== undefined || module !== undefined))
      throw invalidOption(
        'with "redis", each worker has its own "threads" and "module". Leave them out here.',
        "Workers",
      );
    this.#place =
      redis === undefined
        ? new ThreadPool(threadCount(threads), module === undefined ? undefined : locateModule(module))
        : new RedisAddress(redis);
  }

  /** `feature.fit(data)`. A feature that learns is fitted here and not by the workers, since that takes all rows. */
  async fit(feature: AnyFeature, data: Data, options?: RunOptions): Promise<Frame> {
    const run = readRunOptions(options, "fit");
    const executor = divisible(feature);
    const table = toTable(data);
    const dataflow = bindOnly(executor.blueprint, table);
    return dataflow ? this.#runByGroup(executor, dataflow, table, run) : executor.fit(table);
  }

  /** `feature.transform(data)`. Until it settles, the feature refuses every change. */
  async transform(feature: AnyFeature, data: Data, options?: RunOptions): Promise<Frame> {
    const run = readRunOptions(options, "transform");
    const executor = divisible(feature);
    const table = toTable(data);
    // What an undecided column holds is decided by its first value among all groups.
    if (!executor.dataflow?.input.isSettled || table.length === 0) return executor.transform(table, false);
    return this.#runByGroup(executor, executor.dataflow, table, run);
  }

  /** `extractFeatures(data, options)`. */
  async extractFeatures(data: SeriesData, options: ExtractOptions & RunOptions = {}): Promise<Frame> {
    const { signal, onProgress, ...settings } = options;
    const run = readRunOptions({ signal, onProgress }, EXTRACT_STEP);
    const extraction = planExtraction(data, settings);
    return inStep(
      EXTRACT_STEP,
      run,
      this.#withJobRunner(run, (jobRunner) => extractBySeries(jobRunner, extraction, run)),
    );
  }

  /** Ends the threads, and with them any call under way. A later call starts new ones. */
  async close(): Promise<void> {
    if (this.#place instanceof ThreadPool) await this.#place.close();
  }

  #runByGroup(executor: Executor, dataflow: Dataflow, table: Table, run: RunOptions): Promise<Frame> {
    const running = runByGroup((work) => this.#withJobRunner(run, work), executor, dataflow, table, run);
    return inStep(executor.blueprint.type, run, running);
  }

  async #withJobRunner<Result>(
    { signal }: RunOptions,
    work: (jobRunner: JobRunner) => Promise<Result>,
  ): Promise<Result> {
    if (this.#place instanceof ThreadPool) return work(this.#place);
    const client = await QueueClient.open(this.#place, signal);
    try {
      return await work(client);
    } finally {
      await client.close();
    }
  }
}

function divisible(feature: unknown): Executor {
  if (!(feature instanceof Feature))
    throw new NopeekError("INVALID_CALL", `expected a feature or a pipeline, but got ${show(feature)}.`);
  const executor = executorOf(feature);
  const obstacle = findObstacle(executor.blueprint);
  if (!obstacle) return executor;
  const reason = `${obstacle.reason}, so the rows cannot be partitioned by group. Run it without workers, or in a pipeline of its own.`;
  throw new NopeekError("INVALID_CALL", reason, { step: obstacle.step });
}

/** Names the step in an error as a local call does. An abort keeps its reason, and the workers' own errors have no step. */
async function inStep(step: string, { signal }: RunOptions, running: Promise<Frame>): Promise<Frame> {
  try {
    return await running;
  } catch (error) {
    signal?.throwIfAborted();
    throw hasCode(error, "WORKERS") ? error : locate(error, { step });
  }
}
