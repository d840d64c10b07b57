// What both ends of a queue share: the address, the connection, and what is kept in Redis.
import { unescape as unescapeText } from "node:querystring";
import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import * as v from "valibot";
import { NopeekError } from "../../src/errors.js";
import { invalidOption } from "../../src/options/parse.js";
import { messageOf, systemCode } from "../faults.js";
import { VERSION, workersError } from "./job.js";

const CONNECT_MS = 5000;
const ANSWER_MS = 60_000;
const LONGEST_RETRY_MS = 5000;

/** Each version has its own queue, so that no worker takes a job that it might compute differently. */
export const QUEUE_NAME = `nopeek-${VERSION}`;
/** A sorted set of the workers of all versions, each scored with the time until which it counts as alive. */
export const ROSTER_KEY = "nopeek:workers";
/** A job's rows and its reply expire this long after their coordinator has gone. */
export const KEEP_SECONDS = 600;
/** Half of what Redis takes in one value by default. */
const MOST_BYTES = 256 * 2 ** 20;
/** A reply is the id of its job, a UUID, and then the serialized outcome. */
export const ID_LENGTH = 36;

export interface QueuedJob {
  /** The key of the serialized job. It expires, which BullMQ's own data never does. */
  readonly jobKey: string;
  /** The list that takes the reply. BullMQ would keep a returned value in its stream of the last 10,000 events. */
  readonly replyTo: string;
}

const rosterEntry = v.object({ id: v.string(), version: v.string(), threads: v.number() });

export type RosterEntry = v.InferOutput<typeof rosterEntry>;

/** A Redis URL. Nothing that it says or throws holds the password. */
export class RedisAddress {
  /** Without the user and the password. */
  readonly label: string;
  readonly #url: URL;

  constructor(given: unknown) {
    const url = typeof given === "string" && URL.canParse(given) ? new URL(given) : undefined;
    // An "@" after the host means that part of a password was taken for the host.
    const isValid = url?.host && /^rediss?:$/.test(url.protocol) && /^(\/\d*)?$/.test(url.pathname);
    if (!url || !isValid || (url.search + url.hash).includes("@") || /%(?![\da-f]{2})/i.test(url.href)) {
      throw invalidOption(
        'the Redis URL must be like "redis://user:password@host:6379/0", or start with "rediss://" for TLS. Percent-encode any of / ? # @ % in the password.',
      );
    }
    this.#url = url;
    this.label = `${url.protocol}//${url.host}${url.pathname}`;
  }

  /** The first attempt is the only one. After that, a connection that `persists` reconnects for ever. */
  async connect(persists: boolean): Promise<Redis> {
    const { Redis } = await loadPeer(() => import("ioredis"));
    let mayRetry = false;
    const redis = new Redis(this.#url.href, {
      lazyConnect: true,
      retryStrategy: (attempt) => (mayRetry ? Math.min(200 * attempt, LONGEST_RETRY_MS) : null),
      // BullMQ requires this of a worker.
      maxRetriesPerRequest: null,
      commandTimeout: persists ? undefined : ANSWER_MS,
    });
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        timer = setTimeout(() => reject(new Error("it does not answer")), CONNECT_MS);
        // The event tells the cause, where the promise says only that the connection is closed.
        redis.on("error", reject).connect().then(resolve, reject);
      });
    } catch (error) {
      redis.disconnect();
      throw workersError(
        `cannot reach Redis at ${this.label} (${this.explain(error)}). Check that it runs, and the URL.`,
      );
    } finally {
      clearTimeout(timer);
    }
    mayRetry = persists;
    return redis;
  }

  /** It has no `cause`, because the client's errors carry the arguments of their command. */
  fault(error: unknown): NopeekError {
    if (error instanceof NopeekError) return error;
    return workersError(`Redis at ${this.label} failed (${this.explain(error)}).`);
  }

  private explain(error: unknown): string {
    const { password, searchParams } = this.#url;
    const secrets = [password, unescapeText(password), searchParams.get("password")];
    const text = messageOf(error) || (systemCode(error) ?? "no reason given");
    return secrets.reduce<string>(
      (soFar, secret) => (secret ? soFar.replaceAll(secret, "***") : soFar),
      text,
    );
  }
}

export async function loadPeer<Module>(load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (error) {
    if (systemCode(error) !== "ERR_MODULE_NOT_FOUND") throw error;
    throw workersError(
      "Redis needs the package ioredis, and a queue bullmq too. Run: npm install bullmq ioredis",
    );
  }
}

/** Redis's own clock in milliseconds, so that the machines' clocks need not agree. */
export async function redisTime(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return 1000 * Number(seconds) + Math.floor(Number(microseconds) / 1000);
}

export async function readRoster(redis: Redis): Promise<RosterEntry[]> {
  const alive = await redis.zrangebyscore(ROSTER_KEY, await redisTime(redis), "+inf");
  return alive.map((entry) => v.parse(rosterEntry, JSON.parse(entry)));
}

export function requireSmallEnough(what: string, { length }: Uint8Array): void {
  if (length <= MOST_BYTES) return;
  const [size, limit] = [length, MOST_BYTES].map((bytes) => Math.ceil(bytes / 2 ** 20));
  throw workersError(
    `${what} takes ${size} MB, but at most ${limit} MB go through Redis at once. A group is never split, so pass its rows in several batches.`,
  );
}

/** Whether some work succeeds within a time. A Redis that has gone silent would keep it waiting. */
export async function succeedsWithin(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  const timer = new AbortController();
  try {
    return await Promise.race([work.then(() => true), sleep(milliseconds, false, { signal: timer.signal })]);
  } catch {
    return false;
  } finally {
    timer.abort();
  }
}
