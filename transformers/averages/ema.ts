// The options that the exponential features share, and the kernel that they stand for.
import * as v from "valibot";
import {
  ExponentialAverage,
  fixedDuration,
  type Input,
  oneOrMore,
  option,
  type ParsedOptions,
  TimeDecayedAverage,
} from "../../src/authoring.js";
import { fixedMilliseconds } from "../../src/time/duration.js";

export const EMA_OPERATIONS = ["mean", "var", "std"] as const;

export const INITIALIZE_OPTIONS = {
  initializeUsingOperation: option.flag(
    "Starts from the plain statistic of the first values, not from the first value.",
    {
      default: false,
    },
  ),
  initializeSpan: option.count("How many first values that takes. By default, the span.", { optional: true }),
};

export const START_OPTIONS = {
  minPeriods: option.count("The non-missing values needed before the first output.", { min: 0, default: 0 }),
  ignoreNa: option.flag("Lets no decay pass on a missing row.", { default: false }),
  ...INITIALIZE_OPTIONS,
};

export const EMA_OPTIONS = {
  alpha: option.number("The weight of a new value.", { above: 0, max: 1, optional: true }),
  com: option.number("The centre of mass: alpha = 1 / (1 + com).", { min: 0, optional: true }),
  span: oneOrMore(option.number("alpha = 2 / (span + 1).", { min: 1, optional: true })),
  halflife: option.custom(
    "alpha = 1 - 0.5^(1 / halflife). With `times`, it is a duration.",
    'a number above 0, or a duration such as "4d"',
    v.union([v.pipe(v.number(), v.finite(), v.gtValue(0)), fixedDuration]),
    { optional: true },
  ),
  operation: option.choice("The statistic.", EMA_OPERATIONS, { default: "mean" }),
  ...START_OPTIONS,
  times: option.text("A column of times that never decrease, by which the past fades.", { optional: true }),
};

export type EmaOptions = Partial<ParsedOptions<typeof EMA_OPTIONS>>;
export type Ema = ExponentialAverage | TimeDecayedAverage;

export function createEma(options: EmaOptions): Ema {
  const { halflife, operation, minPeriods = 0, ignoreNa = false } = options;
  if (typeof halflife === "string") {
    return new TimeDecayedAverage({ halflife: fixedMilliseconds(halflife), minPeriods, ignoreNa });
  }
  const alpha = alphaOf(options);
  return new ExponentialAverage({
    alpha,
    statistic: operation,
    seedCount: seedCount(options),
    minPeriods,
    ignoreNa,
  });
}

/** Wilder's smoothing: it starts at the mean of the first `period` values, and a gap adds no decay. */
export function createSmoothedAverage(period: number): ExponentialAverage {
  return new ExponentialAverage({ alpha: 1 / period, seedCount: period, ignoreNa: true });
}

function alphaOf({ alpha, com, span, halflife }: EmaOptions): number {
  if (com !== undefined) return 1 / (1 + com);
  if (span !== undefined) return 2 / (span + 1);
  return alpha ?? -Math.expm1(-Math.LN2 / Number(halflife));
}

function seedCount({ initializeUsingOperation, initializeSpan, span }: EmaOptions): number {
  return initializeUsingOperation ? (initializeSpan ?? span ?? Number.NaN) : 1;
}

export function emaWarmUp(options: EmaOptions): number {
  const needsTwoValues = options.operation === "var" || options.operation === "std";
  return Math.max(seedCount(options), options.minPeriods ?? 0, needsTwoValues ? 2 : 1);
}

/** The decay as it stands in a default name. */
export function emaLabel({ alpha, com, span, halflife, operation = "mean" }: EmaOptions): string {
  const decay = span ?? alpha ?? com ?? halflife;
  return operation === "mean" ? `${decay}` : `${operation}_${decay}`;
}

export function emaTimes({ times }: EmaOptions): (Input & { kind: "time" })[] {
  return times === undefined ? [] : [{ name: times, kind: "time" }];
}

export function checkEma(options: EmaOptions): string | undefined {
  const {
    alpha,
    com,
    span,
    halflife,
    times,
    operation = "mean",
    initializeUsingOperation,
    initializeSpan,
  } = options;
  if ([alpha, com, span, halflife].filter((decay) => decay !== undefined).length !== 1) {
    return 'give exactly one of "alpha", "com", "span" and "halflife".';
  }
  if ((times !== undefined) !== (typeof halflife === "string")) {
    return '"times" and a "halflife" that is a duration, such as "4d", must be given together.';
  }
  if (times !== undefined && (operation !== "mean" || initializeUsingOperation)) {
    return '"times" works only with the operation "mean", and without "initializeUsingOperation".';
  }
  if (initializeSpan !== undefined && !initializeUsingOperation) {
    return '"initializeSpan" has no effect without "initializeUsingOperation: true".';
  }
  if (!Number.isInteger(seedCount(options))) {
    return '"initializeUsingOperation" needs "initializeSpan", or a span that is a whole number.';
  }
  return undefined;
}
