import { type Outline, totalWarmUp } from "./outline.js";
import type { Input, LearnedValues } from "./step.js";

/** A read-only account of one step of a pipeline. */
export interface StepInfo {
  readonly type: string;
  readonly options: Readonly<Record<string, unknown>>;
  readonly inputs: readonly Input[];
  /** Before a fit, a `*` stands for what only data can determine. */
  readonly outputNames: readonly string[];
  readonly dropped: readonly string[];
  /** Counted from the pipeline's first row, so it includes the steps that feed this one. */
  readonly warmUpPeriod: number;
  readonly learned: readonly LearnedValues[];
  /** The steps of a nested pipeline. */
  readonly steps: readonly StepInfo[];
}

export function stepInfo(outline: Outline): StepInfo {
  return {
    type: outline.blueprint.type,
    options: outline.blueprint.options,
    inputs: outline.inputs.map((input) => ({ ...input })),
    outputNames: outline.outputs.map(({ name }) => name),
    dropped: [...outline.dropped],
    warmUpPeriod: totalWarmUp(outline),
    learned: outline.learned(),
    steps: outline.steps.map(stepInfo),
  };
}
