import { availableParallelism } from "node:os";
import * as v from "valibot";
import { custom } from "../../src/options/declare.js";
import { count } from "../../src/options/option.js";
import { parseOptions } from "../../src/options/parse.js";
import type { RunOptions } from "./coordinate.js";

const MOST_THREADS = 1024;

export const POOL_OPTIONS = {
  threads: count("", { max: MOST_THREADS, optional: true }),
  module: custom("", "a path or a file URL", v.union([v.string(), v.instance(URL)]), { optional: true }),
  // `RedisAddress` checks it, since the usual message would show the value, and a password with it.
  redis: custom("", "a URL", v.unknown(), { optional: true }),
};

export function threadCount(threads: number | undefined): number {
  return threads ?? availableParallelism();
}

const listener = v.custom<NonNullable<RunOptions["onProgress"]>>((value) => typeof value === "function");

const RUN_OPTIONS = {
  signal: custom("", "an AbortSignal", v.instance(AbortSignal), { optional: true }),
  onProgress: custom("", "a function", listener, { optional: true }),
};

/** Throws the signal's reason if it is aborted already. */
export function readRunOptions(given: unknown, step: string): RunOptions {
  const options = parseOptions(RUN_OPTIONS, given, step);
  options.signal?.throwIfAborted();
  return options;
}
