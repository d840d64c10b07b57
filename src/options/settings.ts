import * as v from "valibot";
import { toList } from "../records.js";
import type { Clock } from "../time/clock.js";
import { custom, duration, list } from "./declare.js";
import { choice, count, flag, text } from "./option.js";
import type { ParsedOptions } from "./parse.js";
import { resolveClock, TIME_OPTIONS, type TimeFacts } from "./time-options.js";

const columnName = v.pipe(v.string(), v.nonEmpty());

const WARNING_POLICIES = ["print", "ignore", "throw"] as const;

/** One name, or a list of them. */
export const names: v.GenericSchema<string | readonly string[]> = v.union([columnName, v.array(columnName)]);

/** The options of every feature and pipeline. None has a default, so that a step can inherit them. */
export const SHARED_OPTIONS = {
  name: text("The part of the outputs' names that stands for this feature.", { optional: true }),
  time: text("The column of times. Each batch is processed in time order.", { optional: true }),
  ...TIME_OPTIONS,
  allowEqualTimes: flag("Allows rows of one group with the same time, in arrival order.", { optional: true }),
  groupBy: custom("The columns that tell series apart.", "a name or a list of names", names, {
    optional: true,
  }),
  expireAfter: custom(
    "How long a group may be idle. It then starts afresh, and leaves memory and the saved state.",
    'a duration such as "30d"',
    duration,
    { optional: true },
  ),
  revisable: custom(
    "How far back `revise` can correct a group's rows, or insert a late one.",
    'a number of rows, or a duration such as "2h"',
    v.union([count(""), duration]),
    { optional: true },
  ),
  learnPerGroup: flag("Learns for each group separately, instead of pooling all rows.", { optional: true }),
  target: text("The column of labels. No pattern or default ever matches it.", { optional: true }),
  labelDelay: custom(
    "How long after its row a label becomes known. By default the horizon of `makeTarget`, or else one row.",
    'a number of rows of the same group, or a duration such as "5d"',
    v.union([count(""), duration]),
    { optional: true },
  ),
  onWarning: choice("What to do about a warning. By default it is printed once.", WARNING_POLICIES, {
    optional: true,
  }),
};

export const COLUMN_OPTIONS = {
  columns: custom("The columns to read, as names and `*` patterns.", "a name or a list of names", names, {
    optional: true,
  }),
};

export const OUTPUT_OPTIONS = {
  outputs: list(
    text('The only outputs to write, by the suffixes of their names. The one without is "main".'),
    { optional: true },
  ),
};

export const TARGET_OPTIONS = {
  folds: count("The folds for the training rows' own outputs, where `time` is not set.", {
    min: 2,
    default: 5,
  }),
  seed: count("Seeds every random choice.", { min: 0, default: 0 }),
};

export type SharedOptions = ParsedOptions<typeof SHARED_OPTIONS>;

/** The shared options that hold for one step: its own, or else its pipeline's. */
export interface Settings {
  readonly time: string | undefined;
  /** `timeZone` and `timeUnit`: it reads times, and moves them by durations. */
  readonly clock: Clock;
  readonly allowEqualTimes: boolean;
  /** `allowEqualTimes` as an option gives it, without any default: all that a step inherits. */
  readonly statedEqualTimes: boolean | undefined;
  readonly groupBy: readonly string[];
  readonly expireAfter: string | undefined;
  readonly revisable: number | string | undefined;
  readonly learnPerGroup: boolean;
  readonly target: string | undefined;
  readonly labelDelay: number | string | undefined;
  readonly onWarning: (typeof WARNING_POLICIES)[number];
}

interface SettingsSource extends TimeFacts {
  readonly options: SharedOptions;
  readonly defaultTime?: string;
  readonly admitsTies?: boolean;
}

export function resolveSettings(
  { options: own, defaultTime, admitsTies = false, ...facts }: SettingsSource,
  inherited?: Settings,
): Settings {
  const statedEqualTimes = own.allowEqualTimes ?? inherited?.statedEqualTimes;
  return {
    time: own.time ?? inherited?.time ?? defaultTime,
    clock: resolveClock(own, facts, inherited?.clock),
    allowEqualTimes: statedEqualTimes ?? admitsTies,
    statedEqualTimes,
    groupBy: toList(own.groupBy ?? inherited?.groupBy),
    expireAfter: own.expireAfter ?? inherited?.expireAfter,
    revisable: own.revisable ?? inherited?.revisable,
    learnPerGroup: own.learnPerGroup ?? inherited?.learnPerGroup ?? false,
    target: own.target ?? inherited?.target,
    labelDelay: own.labelDelay ?? inherited?.labelDelay,
    onWarning: own.onWarning ?? inherited?.onWarning ?? "print",
  };
}

type Grouping = Pick<Settings, "groupBy">;

export function sameGrouping(a: Grouping, b: Grouping): boolean {
  return a.groupBy.length === b.groupBy.length && a.groupBy.every((name, at) => name === b.groupBy[at]);
}

/** Whether each group of `finer` lies within one group of `coarser`. */
export function includesGrouping(finer: Grouping, coarser: Grouping): boolean {
  return coarser.groupBy.every((name) => finer.groupBy.includes(name));
}

/** Whether rows that a pipeline has grouped, ordered and admitted are as a step would have them. */
export function suits(outer: Settings, step: Settings): boolean {
  return (
    outer.time === step.time &&
    outer.clock.timeUnit === step.clock.timeUnit &&
    outer.expireAfter === step.expireAfter &&
    sameGrouping(outer, step) &&
    (step.allowEqualTimes || !outer.allowEqualTimes)
  );
}

/** What the engine reads from a step's options; the rest is the feature's own business. */
export interface StepOptions {
  readonly columns?: string | readonly string[];
  readonly outputs?: readonly string[];
  readonly folds?: number;
  readonly seed?: number;
  readonly [name: string]: unknown;
}
