import { type Block, defineFeature } from "../../src/authoring.js";
import {
  SHIFT_FACTS,
  SHIFT_OPTIONS,
  shiftLabel,
  shiftOutput,
  shiftRows,
  shiftState,
} from "../common/shift.js";
import {
  checkEma,
  createEma,
  EMA_OPTIONS,
  type Ema,
  type EmaOptions,
  emaLabel,
  emaTimes,
  emaWarmUp,
} from "./ema.js";

export type TripleEma = { first: Ema; second: Ema; third: Ema };

export function createTripleEma(options: EmaOptions): TripleEma {
  return { first: createEma(options), second: createEma(options), third: createEma(options) };
}

export function tripleEmaWarmUp(options: EmaOptions): number {
  return 3 * (emaWarmUp(options) - 1) + 1;
}

export function runTripleEma(block: Block, stages: TripleEma, out = block.scratch()): Float64Array {
  const once = stages.first.run(block, block.inputs[0]);
  const twice = stages.second.run(block, once);
  const thrice = stages.third.run(block, twice);
  for (let row = 0; row < block.length; row++) out[row] = 3 * (once[row] - twice[row]) + thrice[row];
  return out;
}

/**
 * `3 E1 - 3 E2 + E3`, where E1 is the `ExponentialMovingFeature` of the input, E2 that of E1, and E3 that of
 * E2. All three stages take the same options.
 *
 * Warm-up: `3 (k - 1) + 1` rows, where k is one stage's, plus `shift`.
 *
 * Missing values: E1 repeats itself over a gap, and the later stages go on closing in on it.
 *
 * @example
 * new TripleExponentialMovingFeature({ span: 3 }).fit([0, 8]).column("value__tema_3"); // => [0, 7]
 */
export class TripleExponentialMovingFeature extends defineFeature({
  type: "TripleExponentialMovingFeature",
  summary: "The triple exponential moving average (TEMA), which lags less than a single one.",
  options: { ...EMA_OPTIONS, ...SHIFT_OPTIONS },
  check: checkEma,
  name: (options) => `tema_${emaLabel(options)}${shiftLabel(options)}`,
  ...SHIFT_FACTS,
  alsoReads: emaTimes,
  measuresTimeInputs: true,
  warmUp: (options) => tripleEmaWarmUp(options) + shiftRows(options),
  infallible: true,
  fixedState: true,
  state: ({ options, clock }) => ({ ...createTripleEma(options), ...shiftState(options, clock) }),
  run(block, stages) {
    runTripleEma(block, stages, block.outputs[0]);
    shiftOutput(block, stages.delays);
  },
}) {}
