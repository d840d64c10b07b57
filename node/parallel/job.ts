// What passes between the coordinator and a worker. All of it is plain data.
import { createRequire } from "node:module";
import { type ErrorCode, locate, NopeekError } from "../../src/errors.js";
import type { Column } from "../../src/frame/cells.js";
import type { Json } from "../../src/state/json.js";
import type { SeriesSet } from "../../transformers/extraction/series-set.js";
import type { SentColumn } from "./columns.js";

export const VERSION: string = createRequire(import.meta.url)("nopeek/package.json").version;

/** Options in which each of the user's functions is only a name. */
export interface PackedOptions {
  readonly json: Json;
  readonly functionNames: readonly string[];
}

/** Some series of one column. Its result holds each output's values for all of them, one output after another. */
export interface ExtractJob {
  readonly kind: "extract";
  /** `calculators` and `custom`. */
  readonly options: PackedOptions;
  readonly hasDates: boolean;
  readonly series: SeriesSet;
}

/** Some groups' next rows, with what the feature has learned and what it carries for those groups. */
export interface TransformJob {
  readonly kind: "transform";
  readonly type: string;
  /** The types that the worker needs a class for. */
  readonly classes: readonly string[];
  readonly options: PackedOptions;
  readonly state: unknown;
  readonly length: number;
  /** A column that no step reads is empty: only its name matters. */
  readonly columns: ReadonlyMap<string, SentColumn>;
}

export interface TransformResult {
  /** The columns that the steps hand on, in order. The input's own are null. */
  readonly columns: ReadonlyMap<string, Column | null>;
  /** What the job's groups carry afterwards. */
  readonly groups: unknown;
}

export type Job = ExtractJob | TransformJob;

export interface Results {
  readonly extract: Float64Array;
  readonly transform: TransformResult;
}

export interface Failure {
  readonly code: ErrorCode;
  readonly reason: string;
  readonly step?: string;
  readonly column?: string;
  readonly row?: number;
  readonly cause?: { readonly name: string; readonly message: string; readonly stack?: string };
}

export type Outcome = { readonly result: Results[Job["kind"]] } | { readonly failure: Failure };

/** Somewhere to run jobs. A job changes nothing outside itself, so it may be run twice. */
export interface JobRunner {
  /** How many jobs can run at once. */
  readonly width: number;
  /** It may take over the job's buffers. It rejects soon after the signal is aborted. */
  run(job: Job, signal: AbortSignal): Promise<Outcome>;
}

export function toFailure(error: unknown): Failure {
  const { code, reason, step, column, row, cause } = locate(error, {});
  const origin =
    cause instanceof Error ? { name: cause.name, message: cause.message, stack: cause.stack } : undefined;
  return { code, reason, step, column, row, cause: origin };
}

export function fromFailure({ code, reason, cause, ...place }: Failure): NopeekError {
  return new NopeekError(code, reason, { ...place, cause: cause && Object.assign(new Error(), cause) });
}

export function workersError(reason: string): NopeekError {
  return new NopeekError("WORKERS", reason);
}
