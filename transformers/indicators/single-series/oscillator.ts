// The fast and slow exponential stages that three oscillators share.
import { option, type ParsedOptions } from "../../../src/authoring.js";
import {
  checkEma,
  createEma,
  EMA_OPERATIONS,
  type Ema,
  type EmaOptions,
  emaWarmUp,
  START_OPTIONS,
} from "../../averages/ema.js";

export function oscillatorOptions(fastPeriod: number, slowPeriod: number) {
  return {
    fastPeriod: option.number("The span of the fast stage.", { min: 1, default: fastPeriod }),
    slowPeriod: option.number("The span of the slow stage.", { min: 1, default: slowPeriod }),
    fastOperation: option.choice("The statistic of the fast stage.", EMA_OPERATIONS, { default: "mean" }),
    slowOperation: option.choice("The statistic of the slow stage.", EMA_OPERATIONS, { default: "mean" }),
    ...START_OPTIONS,
  };
}

export const SMOOTHING_OPTION = {
  smoothingPeriod: option.number("The span of the smoothing stage.", { min: 1, default: 9 }),
};

type Options = ParsedOptions<ReturnType<typeof oscillatorOptions>>;
type SmoothedOptions = Options & { smoothingPeriod: number; smoothingOperation?: EmaOptions["operation"] };

function fastStage(options: Options): EmaOptions {
  return { ...options, span: options.fastPeriod, operation: options.fastOperation };
}

function slowStage(options: Options): EmaOptions {
  return { ...options, span: options.slowPeriod, operation: options.slowOperation };
}

/** `minPeriods` has already held back this stage's input. */
function smoothingStage(options: SmoothedOptions): EmaOptions {
  return { ...options, span: options.smoothingPeriod, operation: options.smoothingOperation, minPeriods: 0 };
}

export function checkOscillator(options: Options): string | undefined {
  return checkEma(fastStage(options)) ?? checkEma(slowStage(options));
}

export function oscillatorWarmUp(options: Options): number {
  return Math.max(emaWarmUp(fastStage(options)), emaWarmUp(slowStage(options)));
}

export function createOscillator(options: Options): { fast: Ema; slow: Ema } {
  return { fast: createEma(fastStage(options)), slow: createEma(slowStage(options)) };
}

export function checkSmoothedOscillator(options: SmoothedOptions): string | undefined {
  return checkOscillator(options) ?? checkEma(smoothingStage(options));
}

export function smoothedOscillatorWarmUp(options: SmoothedOptions): number {
  return oscillatorWarmUp(options) + emaWarmUp(smoothingStage(options)) - 1;
}

export function createSmoothedOscillator(options: SmoothedOptions): { fast: Ema; slow: Ema; smoothing: Ema } {
  return { ...createOscillator(options), smoothing: createEma(smoothingStage(options)) };
}
