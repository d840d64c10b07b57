import { randomUUID } from "node:crypto";
import { serialize } from "node:v8";
import type { Job } from "bullmq";
import type { Redis } from "ioredis";
import * as v from "valibot";
import { custom } from "../../src/options/declare.js";
import { count } from "../../src/options/option.js";
import { parseOptions } from "../../src/options/parse.js";
import { toFailure, VERSION } from "./job.js";
import { POOL_OPTIONS, threadCount } from "./options.js";
import {
  KEEP_SECONDS,
  loadPeer,
  QUEUE_NAME,
  type QueuedJob,
  RedisAddress,
  ROSTER_KEY,
  type RosterEntry,
  redisTime,
  requireSmallEnough,
  succeedsWithin,
} from "./redis.js";
import { ThreadPool } from "./thread-pool.js";
import { locateModule } from "./user-code.js";
import type { WorkersOptions } from "./workers.js";

/** How many workers may die on one job before it is given up. BullMQ's default is 1. */
const MOST_STALLS = 3;
const CLOSING_POLL_MS = 200;
const BEATS_PER_LOCK = 3;

export interface StartWorkerOptions extends WorkersOptions {
  readonly redis: string;
  /** How long a worker may be silent before its jobs go to the others. A job may take any time. Default 30. */
  readonly lockSeconds?: number;
  /** Hears of errors that the worker outlives, such as a lost connection. */
  readonly onError?: (error: Error) => void;
}

const listener = v.custom<(error: Error) => void>((value) => typeof value === "function");

const OPTIONS = {
  ...POOL_OPTIONS,
  lockSeconds: count("", { max: 3600, default: 30 }),
  onError: custom("", "a function", listener, { optional: true }),
};

/** Takes jobs from a Redis, as `nopeek worker` does, until `close`, which lets those in hand finish. */
export async function startWorker(options: StartWorkerOptions): Promise<{ close(): Promise<void> }> {
  const { threads, module, redis: url, lockSeconds, onError } = parseOptions(OPTIONS, options, "startWorker");
  const address = new RedisAddress(url);
  const report = (error: unknown): void => onError?.(address.fault(error));
  const pool = new ThreadPool(threadCount(threads), module === undefined ? undefined : locateModule(module));
  const { Worker } = await loadPeer(() => import("bullmq"));
  const redis = await address.connect(true);
  const lockMs = 1000 * lockSeconds;
  const entry = JSON.stringify({
    id: randomUUID(),
    version: VERSION,
    threads: pool.width,
  } satisfies RosterEntry);
  try {
    await pool.checkModule();
    await signRoster(redis, entry, lockMs);
  } catch (error) {
    redis.disconnect();
    await pool.close();
    throw address.fault(error);
  }

  // A lock is renewed from this thread's event loop, so the computing is left to the pool even with one thread.
  const worker = new Worker<QueuedJob>(QUEUE_NAME, (job) => answer(job, pool, redis), {
    connection: redis,
    concurrency: pool.width,
    lockDuration: lockMs,
    stalledInterval: lockMs,
    maxStalledCount: MOST_STALLS,
  });
  worker.on("error", report).on("failed", (_, error) => report(error));
  const beat = (): void => {
    if (redis.status === "ready") signRoster(redis, entry, lockMs).catch(report);
  };
  const beating = setInterval(beat, lockMs / BEATS_PER_LOCK);
  // A Redis that has restarted may have forgotten the roster.
  redis.on("ready", beat);

  return {
    async close(): Promise<void> {
      // Without a connection no job can be finished, and waiting for one might never end.
      const isConnected = redis.status === "ready";
      // From now on, a connection that drops fails its commands in place of keeping them for the next.
      redis.options.retryStrategy = () => null;
      const closing = worker.close(!isConnected);
      const isFinished = isConnected && (await whileConnected(redis, lockMs, closing));
      clearInterval(beating);
      if (isFinished) await succeedsWithin(lockMs, redis.zrem(ROSTER_KEY, entry).catch(report));
      redis.disconnect();
      await pool.close();
      await succeedsWithin(lockMs, closing);
    },
  };
}

/** Waits for some work for as long as Redis keeps answering within `patienceMs`. Says whether the work is done. */
async function whileConnected(redis: Redis, patienceMs: number, work: Promise<void>): Promise<boolean> {
  while (await succeedsWithin(patienceMs, redis.ping()))
    if (await succeedsWithin(CLOSING_POLL_MS, work)) return redis.status === "ready";
  return false;
}

async function signRoster(redis: Redis, entry: string, lockMs: number): Promise<void> {
  const now = await redisTime(redis);
  await Promise.all([
    redis.zadd(ROSTER_KEY, now + lockMs, entry),
    redis.zremrangebyscore(ROSTER_KEY, "-inf", now),
  ]);
}

async function answer({ id = "", data }: Job<QueuedJob>, pool: ThreadPool, redis: Redis): Promise<void> {
  const { jobKey, replyTo } = data;
  const job = await redis.getBuffer(jobKey);
  // It has been answered or taken back, or its coordinator has long gone.
  if (!job) return;
  const reply = Buffer.concat([Buffer.from(id), await outcomeOf(job, pool)]);
  const results = await redis.multi().rpush(replyTo, reply).expire(replyTo, KEEP_SECONDS).del(jobKey).exec();
  for (const [error] of results ?? []) if (error) throw error;
}

async function outcomeOf(job: Buffer, pool: ThreadPool): Promise<Uint8Array> {
  try {
    const outcome = await pool.runSerialized(job);
    requireSmallEnough("a job's result", outcome);
    return outcome;
  } catch (error) {
    return serialize({ failure: toFailure(error) });
  }
}
