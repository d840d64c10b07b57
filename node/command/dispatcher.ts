// Decides where a command's work runs: on its own thread, on others, or through Redis.
import type { ExtractOptions, Feature, Frame } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { findObstacle } from "../../src/engine/sharding.js";
import { fillExtraction, planExtraction } from "../../transformers/extraction/extract-features.js";
import { threadCount } from "../parallel/options.js";
import { Workers } from "../parallel/workers.js";
import type { WorkerFlags } from "./flags.js";
import { say } from "./output.js";

/** Values times features: about a second's extraction, against the fraction of one that threads take to start. */
const LARGE_EXTRACTION = 2e8;
/** Unasked, threads take over a pipeline once two batches in a row have shown all of this. */
const WORTH_THREADS = { measuredMs: 150, remainingMs: 2000, nanosecondsPerCell: 100 };
/** Batches start small while the cost is unknown, and are large for workers, since each takes the state along. */
const BATCH_SCALE = { first: 1 / 16, most: 8 };

export class Dispatcher {
  /** What the usual size of the next batch is multiplied by. */
  batchScale = 1;
  private readonly threads: number;
  private readonly workers: Workers;
  private mode: "local" | "measuring" | "starting" | "on trial" | "shared";
  private localMsPerRow = 0;

  private constructor({ threads, redis }: WorkerFlags, feature: Feature | undefined) {
    this.threads = redis === undefined ? threadCount(threads) : Number.POSITIVE_INFINITY;
    this.workers = new Workers({ threads, redis });
    const isAsked = threads !== undefined || redis !== undefined;
    const obstacle = this.threads > 1 && redis === undefined && feature ? whyIndivisible(feature) : undefined;
    if (obstacle !== undefined && isAsked) say(`Running on one thread, because ${obstacle}.`);
    this.mode = this.threads === 1 || obstacle !== undefined ? "local" : "measuring";
    if (this.mode === "measuring") this.batchScale = BATCH_SCALE.first;
    if (this.mode === "measuring" && isAsked) this.share("shared");
  }

  /** `feature` is the one that will be transformed, if any. */
  static async use<Result>(
    flags: WorkerFlags,
    feature: Feature | undefined,
    work: (dispatcher: Dispatcher) => Promise<Result>,
  ): Promise<Result> {
    const dispatcher = new Dispatcher(flags, feature);
    try {
      return await work(dispatcher);
    } finally {
      await dispatcher.workers.close();
    }
  }

  async extract(data: Frame, options: ExtractOptions): Promise<Frame> {
    if (this.mode === "shared") return this.workers.extractFeatures(data, options);
    const extraction = planExtraction(data, options);
    const { parts, frame } = extraction;
    const values = parts[0]?.series.segments.reduce((total, { from, to }) => total + to - from, 0) ?? 0;
    const size = parts.reduce((total, { outputs }) => total + values * outputs.length, 0);
    return this.mode === "measuring" && size >= LARGE_EXTRACTION && parts.length * frame.length > 1
      ? this.workers.extractFeatures(data, options)
      : fillExtraction(extraction, options.onProgress);
  }

  /** Every place gives identical output, so the work may move between batches. */
  async transform(feature: Feature, batch: Frame, rowsLeft: number): Promise<Frame> {
    const isLocal = this.mode === "local" || this.mode === "measuring";
    const [start, usageBefore] = [performance.now(), process.cpuUsage()];
    const frame = isLocal ? feature.transform(batch) : await this.workers.transform(feature, batch);
    const { user, system } = process.cpuUsage(usageBefore);
    // Time spent waiting for a core is no reason to ask for more of them.
    const elapsed = Math.min(
      performance.now() - start,
      isLocal ? (user + system) / 1000 : Number.POSITIVE_INFINITY,
    );
    if (batch.length > 0) this.reconsider(elapsed, batch.length, rowsLeft, feature);
    return frame;
  }

  private reconsider(elapsed: number, rows: number, rowsLeft: number, feature: Feature): void {
    const msPerRow = elapsed / rows;
    if (this.mode === "measuring") {
      const cells = feature.inputs.length + feature.outputNames.length;
      // One slow batch may be the compiler's or the collector's doing.
      const steadyMsPerRow = Math.min(msPerRow, this.localMsPerRow);
      this.localMsPerRow = msPerRow;
      this.batchScale = Math.min(1, 2 * this.batchScale);
      const isWorthIt =
        elapsed >= WORTH_THREADS.measuredMs &&
        steadyMsPerRow * rowsLeft >= WORTH_THREADS.remainingMs &&
        (1e6 * steadyMsPerRow) / cells >= WORTH_THREADS.nanosecondsPerCell;
      if (isWorthIt) this.share("starting");
    } else if (this.mode === "starting") {
      this.mode = "on trial";
    } else if (this.mode === "on trial" && msPerRow > this.localMsPerRow) {
      this.mode = "local";
      this.batchScale = 1;
    }
  }

  private share(mode: "starting" | "shared"): void {
    this.mode = mode;
    this.batchScale = Math.min(BATCH_SCALE.most, this.threads);
  }
}

function whyIndivisible(feature: Feature): string | undefined {
  const { blueprint, outline, dataflow } = executorOf(feature);
  const obstacle = findObstacle(blueprint);
  if (obstacle) return `of ${obstacle.step}: ${obstacle.reason}`;
  if (outline.settings.groupBy.length === 0) return 'there is no "groupBy" to share the rows out by';
  return blueprint.facts.learns && !dataflow ? "learning takes all rows at once" : undefined;
}
