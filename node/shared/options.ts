import * as v from "valibot";
import type { LoadOptions } from "../../index.js";
import { custom } from "../../src/options/declare.js";
import { flag, number } from "../../src/options/option.js";

/** Timers overflow at 24 days. */
const LONGEST_TIMEOUT_SECONDS = 86_400;
const LONGEST_KEEP_SECONDS = 1e9;

interface StoreOptions {
  /** Such as `redis://:password@host:6379/0`. */
  readonly redis: string;
  /** Tells the pipelines in one Redis apart. */
  readonly name: string;
  /** How long an event's id is remembered. By default an hour. */
  readonly idSeconds?: number;
  /** How long a key stays once the events' time has expired it, for servers that lag behind. By default 0. */
  readonly lingerSeconds?: number;
  /** How long to wait for Redis to answer. By default 5. */
  readonly timeoutSeconds?: number;
}

export interface CreateSharedOptions extends StoreOptions {
  /** Replaces a shared pipeline of this name, with all that it holds. */
  readonly replace?: boolean;
}

export interface ConnectSharedOptions extends StoreOptions, LoadOptions {}

export interface EventOptions {
  /** A repeat of this id in the row's group changes nothing, and gets the first answer. */
  readonly id?: string | number;
}

export const STORE_OPTIONS = {
  // `RedisAddress` checks it, since the usual message would show the value, and a password with it.
  redis: custom("", "a URL", v.unknown()),
  name: custom("", "a name of letters, digits and . _ -", v.pipe(v.string(), v.regex(/^[\w.-]+$/))),
  idSeconds: number("", { above: 0, max: LONGEST_KEEP_SECONDS, default: 3600 }),
  lingerSeconds: number("", { min: 0, max: LONGEST_KEEP_SECONDS, default: 0 }),
  timeoutSeconds: number("", { above: 0, max: LONGEST_TIMEOUT_SECONDS, default: 5 }),
};

export const CREATE_OPTIONS = { ...STORE_OPTIONS, replace: flag("", { default: false }) };

export const CONNECT_OPTIONS = {
  ...STORE_OPTIONS,
  functions: custom("", "functions", v.unknown(), { optional: true }),
  features: custom("", "classes", v.unknown(), { optional: true }),
};

export const EVENT_OPTIONS = {
  id: custom(
    "",
    "text, or a whole number below 2^53",
    v.union([v.pipe(v.string(), v.nonEmpty()), v.pipe(v.number(), v.safeInteger())]),
    { optional: true },
  ),
};
