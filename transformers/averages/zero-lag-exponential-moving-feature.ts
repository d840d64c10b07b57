import { combine, defineFeature, History, option } from "../../src/authoring.js";
import {
  SHIFT_FACTS,
  SHIFT_OPTIONS,
  shiftLabel,
  shiftOutput,
  shiftRows,
  shiftState,
} from "../common/shift.js";
import { checkEma, createEma, EMA_OPTIONS, emaLabel, emaTimes, emaWarmUp } from "./ema.js";

function lagOf({ lagPeriod }: { lagPeriod: number }): number {
  return Math.floor((lagPeriod - 1) / 2);
}

/**
 * The `ExponentialMovingFeature` of `2 x[t] - x[t - k]`, with `k = floor((lagPeriod - 1) / 2)`. One of
 * `alpha`, `com`, `span` and `halflife` is required.
 *
 * Warm-up: k rows more than the average's own, plus `shift`.
 *
 * Missing values: a row that lacks either of its two values repeats the last output.
 *
 * @example
 * const zlema = new ZeroLagExponentialMovingFeature({ lagPeriod: 3, span: 3 });
 * zlema.fit([1, 2, 4]).column("value__zlema_3"); // => [NaN, 3, 4.5]
 */
export class ZeroLagExponentialMovingFeature extends defineFeature({
  type: "ZeroLagExponentialMovingFeature",
  summary: "An exponential average of the input pushed ahead by its recent change (ZLEMA).",
  options: {
    lagPeriod: option.count("Sets how far back the change is measured.", { default: 5 }),
    ...EMA_OPTIONS,
    ...SHIFT_OPTIONS,
  },
  check: checkEma,
  name: (options) => `zlema_${emaLabel(options)}${shiftLabel(options)}`,
  ...SHIFT_FACTS,
  alsoReads: emaTimes,
  measuresTimeInputs: true,
  warmUp: (options) => lagOf(options) + emaWarmUp(options) + shiftRows(options),
  infallible: true,
  fixedState: true,
  state: ({ options, clock }) => ({
    history: new History(lagOf(options)),
    average: createEma(options),
    ...shiftState(options, clock),
  }),
  run(block, { history, average, delays }, { options }) {
    const input = block.inputs[0];
    const earlier = history.push(block, input).lag(block, lagOf(options));
    average.run(block, combine(block, 2, input, -1, earlier), block.outputs[0]);
    shiftOutput(block, delays);
  },
}) {}
