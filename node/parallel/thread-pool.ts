import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Piscina } from "piscina";
import { messageOf } from "../faults.js";
import { buffersOf } from "./buffers.js";
import { fromFailure, type Job, type JobRunner, type Outcome, workersError } from "./job.js";

type RunOptions = NonNullable<Parameters<Piscina["run"]>[1]>;

/** Found from the package's root, so that it holds wherever a build puts this file. */
function threadEntry(): string {
  const manifest = createRequire(import.meta.url).resolve("nopeek/package.json");
  return new URL("dist/node/parallel/thread-loader.cjs", pathToFileURL(manifest)).href;
}

/** Runs jobs on worker threads. They start with the first job, and keep no process alive while they are idle. */
export class ThreadPool implements JobRunner {
  private pool: Promise<Piscina> | undefined;

  constructor(
    readonly width: number,
    private readonly module: string | undefined,
  ) {}

  run(job: Job, signal: AbortSignal): Promise<Outcome> {
    // Piscina's type for the list is that of postMessage's whole second argument.
    const transferList = buffersOf(job) as RunOptions["transferList"];
    return this.call(job, { name: "run", signal, transferList });
  }

  runSerialized(job: Uint8Array): Promise<Uint8Array> {
    return this.call(job, { name: "runSerialized" });
  }

  async checkModule(): Promise<void> {
    const outcome = await this.call<Outcome>(undefined, { name: "checkModule" });
    if ("failure" in outcome) throw fromFailure(outcome.failure);
  }

  async close(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await (await pool)?.destroy();
  }

  private async call<Result>(input: unknown, options: RunOptions): Promise<Result> {
    this.pool ??= this.start();
    try {
      return await (await this.pool).run(input, options);
    } catch (error) {
      throw workersError(`a worker thread stopped before its job was done (${messageOf(error)}).`);
    }
  }

  private async start(): Promise<Piscina> {
    const { Piscina } = await import("piscina");
    const pool = new Piscina({
      filename: threadEntry(),
      // A new thread waits for this handler, and so loads the library before its first job.
      name: "run",
      // Piscina ends an idle thread above the minimum at once, and with it the code that V8 has optimized.
      minThreads: this.width,
      maxThreads: this.width,
      workerData: { module: this.module },
      recordTiming: false,
    });
    // It is told here of a thread that fails between jobs. It replaces the thread, and no job is lost.
    return pool.on("error", () => {});
  }
}
