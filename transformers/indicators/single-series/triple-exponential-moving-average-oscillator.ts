import { defineFeature, divide, History, subtract } from "../../../src/authoring.js";
import { checkEma, EMA_OPTIONS, emaLabel, emaTimes } from "../../averages/ema.js";
import {
  createTripleEma,
  runTripleEma,
  tripleEmaWarmUp,
} from "../../averages/triple-exponential-moving-feature.js";

/**
 * `(T[t] - T[t-1]) / T[t-1]`, a fraction, where T is the `TripleExponentialMovingFeature`. This is NitroFE's
 * definition; the usual TRIX takes the change of the third stage alone. It is NaN where `T[t-1]` is 0.
 *
 * Warm-up: one row more than T's.
 *
 * Missing values: T goes on over a gap, and so does the output.
 *
 * @example
 * new TripleExponentialMovingAverageOscillator({ span: 3 }).fit([8, 16]).column("value__trix_3"); // => [NaN, 0.875]
 */
export class TripleExponentialMovingAverageOscillator extends defineFeature({
  type: "TripleExponentialMovingAverageOscillator",
  summary: "The rate of change of the triple exponential moving average.",
  options: EMA_OPTIONS,
  check: checkEma,
  name: (options) => `trix_${emaLabel(options)}`,
  alsoReads: emaTimes,
  measuresTimeInputs: true,
  warmUp: (options) => tripleEmaWarmUp(options) + 1,
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({ stages: createTripleEma(options), history: new History(1) }),
  run(block, { stages, history }) {
    const average = runTripleEma(block, stages);
    const previous = history.push(block, average).lag(block, 1);
    divide(block, subtract(block, average, previous), previous, block.outputs[0]);
  },
}) {}
