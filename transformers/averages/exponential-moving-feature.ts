import { defineFeature } from "../../src/authoring.js";
import {
  SHIFT_FACTS,
  SHIFT_OPTIONS,
  shiftLabel,
  shiftOutput,
  shiftRows,
  shiftState,
} from "../common/shift.js";
import { checkEma, createEma, EMA_OPTIONS, emaLabel, emaTimes, emaWarmUp } from "./ema.js";

/**
 * The first non-missing value starts the mean; each later one moves it by `alpha * (x - mean)`. Give exactly
 * one of `alpha`, `com`, `span` and `halflife`. The values are those of pandas' `ewm(adjust=False)`, and
 * `var` and `std` are corrected for bias. With `times`, every value is weighted by `0.5^(age / halflife)`.
 *
 * Warm-up: 1 row (2 for `var` and `std`), or `minPeriods` or the initializing span if that is more, plus `shift`.
 *
 * Missing values: the row repeats the last output. The past fades over the gap, unless `ignoreNa` is set.
 *
 * @example
 * const ema = new ExponentialMovingFeature({ span: 3 });
 * ema.fit([2, 4, 8]).column("value__ema_3"); // => [2, 3, 5.5]
 * ema.update(6.5); // => 6
 */
export class ExponentialMovingFeature extends defineFeature({
  type: "ExponentialMovingFeature",
  summary: "The exponentially weighted mean, variance or standard deviation.",
  options: { ...EMA_OPTIONS, ...SHIFT_OPTIONS },
  check: checkEma,
  name: (options) => `ema_${emaLabel(options)}${shiftLabel(options)}`,
  ...SHIFT_FACTS,
  alsoReads: emaTimes,
  measuresTimeInputs: true,
  warmUp: (options) => emaWarmUp(options) + shiftRows(options),
  infallible: true,
  fixedState: true,
  state: ({ options, clock }) => ({ average: createEma(options), ...shiftState(options, clock) }),
  run(block, { average, delays }) {
    average.run(block, block.inputs[0], block.outputs[0]);
    shiftOutput(block, delays);
  },
}) {}
