import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { type Job, type JobRunner, type Outcome, VERSION, workersError } from "./job.js";
import {
  ID_LENGTH,
  KEEP_SECONDS,
  loadPeer,
  QUEUE_NAME,
  type QueuedJob,
  type RedisAddress,
  type RosterEntry,
  readRoster,
  requireSmallEnough,
  succeedsWithin,
} from "./redis.js";

/** How long there may be no worker: enough for one that was started at the same time, or is restarting. */
const PATIENCE_MS = 5000;
const ROSTER_POLL_MS = 100;
const CHECK_SECONDS = 1;
/** What a call leaves in Redis expires anyway, so its end waits no longer than this. */
const TIDYING_MS = 1000;
/** An error in the data is a reply like any other. This is for a worker that could not deliver one. */
const JOB_OPTIONS = { attempts: 3, removeOnComplete: true, removeOnFail: true };

interface Pending {
  isQueued: boolean;
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
}

/** Runs the jobs of one call on the workers of a Redis. */
export class QueueClient implements JobRunner {
  width = 1;
  private readonly replyTo = `nopeek:replies:${randomUUID()}`;
  /** Every job without a reply so far, by its id. */
  private readonly pending = new Map<string, Pending>();
  private readonly closing = new AbortController();
  private failure: Error | undefined;

  private constructor(
    private readonly address: RedisAddress,
    private readonly redis: Redis,
    /** Waiting for a reply blocks a connection. */
    private readonly listener: Redis,
    private readonly queue: Queue<QueuedJob>,
  ) {}

  static async open(address: RedisAddress, signal: AbortSignal | undefined): Promise<QueueClient> {
    const { Queue } = await loadPeer(() => import("bullmq"));
    const redis = await address.connect(false);
    const listener = await address.connect(false).catch((error: unknown) => {
      redis.disconnect();
      throw error;
    });
    // An error also rejects the command that meets it.
    const queue = new Queue<QueuedJob>(QUEUE_NAME, { connection: redis }).on("error", () => {});
    const client = new QueueClient(address, redis, listener, queue);
    try {
      await client.countWorkers(signal);
    } catch (error) {
      await client.close();
      throw address.fault(error);
    }
    client.listen().catch((error: unknown) => client.fail(error));
    return client;
  }

  async run(job: Job, signal: AbortSignal): Promise<Outcome> {
    if (this.failure) throw this.failure;
    signal.throwIfAborted();
    const bytes = serialize(job);
    requireSmallEnough("a job", bytes);
    const jobId = randomUUID();
    let abort = (): void => {};
    return new Promise<Outcome>((resolve, reject) => {
      const pending = { isQueued: false, resolve, reject };
      this.pending.set(jobId, pending);
      abort = () => reject(signal.reason);
      signal.addEventListener("abort", abort);
      const data = { jobKey: keyOf(jobId), replyTo: this.replyTo };
      // One connection keeps its commands in order, so the rows are there before the job is.
      Promise.all([
        this.redis.set(data.jobKey, bytes, "EX", KEEP_SECONDS),
        this.queue.add(job.kind, data, { ...JOB_OPTIONS, jobId }),
      ]).then(
        () => Object.assign(pending, { isQueued: true }),
        (error: unknown) => this.fail(error),
      );
    }).finally(() => signal.removeEventListener("abort", abort));
  }

  /** Takes back the jobs that still wait. One that has started runs to its end, and its reply expires. */
  async close(): Promise<void> {
    this.closing.abort();
    this.listener.disconnect();
    const ids = [...this.pending.keys()];
    const tidying = Promise.allSettled([
      ...ids.map((id) => this.queue.remove(id)),
      this.redis.del(this.replyTo, ...ids.map(keyOf)),
    ]).then(() => this.queue.close());
    await succeedsWithin(TIDYING_MS, tidying);
    this.redis.disconnect();
  }

  private async listen(): Promise<void> {
    let lastCheck = performance.now();
    while (!this.closing.signal.aborted) {
      const popped = await this.listener.blpopBuffer(this.replyTo, CHECK_SECONDS);
      if (popped) this.receive(popped[1]);
      if (popped && performance.now() - lastCheck < 1000 * CHECK_SECONDS) continue;
      await Promise.all([...this.pending.keys()].map((id) => this.redis.expire(keyOf(id), KEEP_SECONDS)));
      await this.requireNoneLost();
      // The last worker may have left with its replies still to be read.
      if (!popped) await this.countWorkers(this.closing.signal);
      else this.width = Math.max(this.width, threadsOf(await readRoster(this.redis)));
      lastCheck = performance.now();
    }
  }

  /** A job that was taken for stalled may be answered twice, and the second answer is dropped. */
  private receive(reply: Buffer): void {
    const id = reply.toString("latin1", 0, ID_LENGTH);
    this.pending.get(id)?.resolve(deserialize(reply.subarray(ID_LENGTH)));
    this.pending.delete(id);
  }

  /** A worker replies before its job is removed, so a job that is gone with no reply to read has been given up. */
  private async requireNoneLost(): Promise<void> {
    const ids = [...this.pending].filter(([, { isQueued }]) => isQueued).map(([id]) => id);
    const states = await Promise.all(ids.map((id) => this.queue.getJobState(id)));
    if (!states.includes("unknown") || (await this.redis.llen(this.replyTo)) > 0) return;
    throw workersError(
      `a job was lost at ${this.address.label}: the workers that took it kept dying, or Redis is out of memory. See the workers' output.`,
    );
  }

  private async countWorkers(signal: AbortSignal | undefined): Promise<void> {
    const deadline = performance.now() + PATIENCE_MS;
    let roster = await readRoster(this.redis);
    while (threadsOf(roster) === 0) {
      if (performance.now() > deadline) throw noWorkers(this.address, roster);
      await sleep(ROSTER_POLL_MS, undefined, { signal });
      roster = await readRoster(this.redis);
    }
    this.width = threadsOf(roster);
  }

  private fail(error: unknown): void {
    this.failure ??= this.address.fault(error);
    for (const { reject } of this.pending.values()) reject(this.failure);
  }
}

function keyOf(jobId: string): string {
  return `nopeek:jobs:${jobId}`;
}

function threadsOf(roster: readonly RosterEntry[]): number {
  return roster.reduce((total, { version, threads }) => total + (version === VERSION ? threads : 0), 0);
}

function noWorkers({ label }: RedisAddress, others: readonly RosterEntry[]): Error {
  const versions = [...new Set(others.map(({ version }) => version))].join(" and ");
  return workersError(
    others.length === 0
      ? `no worker is connected to ${label}. Start one with "nopeek worker --redis URL".`
      : `the workers at ${label} run nopeek ${versions}, but this is ${VERSION}. Use the same version on both sides.`,
  );
}
