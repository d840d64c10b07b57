import { defineFeature, option, writeBands } from "../../../src/authoring.js";
import { checkEma, createEma, type EmaOptions, emaWarmUp, INITIALIZE_OPTIONS } from "../../averages/ema.js";
import { warnOnBars } from "./bar-warning.js";
import {
  averageRange,
  averageRangeWarmUp,
  checkRange,
  createRangeWindows,
  RANGE_OPTIONS,
} from "./true-range.js";

function middleStage(options: EmaOptions & { emaSpan: number }): EmaOptions {
  return { ...options, span: options.emaSpan };
}

/**
 * The outputs `upper` and `lower` are the `ExponentialMovingFeature` plus and minus a multiple of the
 * `AverageTrueRange`, both of one column.
 *
 * Warm-up: the longer of the two parts'; 4 rows by default.
 *
 * Missing values: the average repeats itself over a gap. The bands are NaN where the range is.
 *
 * @example
 * const channel = new KeltnerChannel({ emaSpan: 3, trueRangeLookback: 2, atrMultiply: 1 });
 * channel.fit([2, 4, 8]).column("value__keltner_3__upper"); // => [NaN, 5, 8.5]
 */
export class KeltnerChannel extends defineFeature({
  type: "KeltnerChannel",
  summary: "Bands around an exponential average, as wide as a multiple of the average true range.",
  options: {
    emaSpan: option.number("The span of the average.", { min: 1, default: 8 }),
    ...INITIALIZE_OPTIONS,
    ...RANGE_OPTIONS,
    atrMultiply: option.number("The distance of each band, in average true ranges.", { min: 0, default: 2 }),
  },
  check: (options) => checkEma(middleStage(options)) ?? checkRange(options),
  name: ({ emaSpan }) => `keltner_${emaSpan}`,
  warmUp: (options) => Math.max(emaWarmUp(middleStage(options)), averageRangeWarmUp(options)),
  outputs: () => ["upper", "lower"],
  concern: warnOnBars("ta.KeltnerChannels"),
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({ middle: createEma(middleStage(options)), range: createRangeWindows(options) }),
  run(block, { middle, range }, { options }) {
    const [upper, lower] = block.outputs;
    writeBands(
      block,
      middle.run(block, block.inputs[0]),
      options.atrMultiply,
      averageRange(block, range),
      upper,
      lower,
    );
  },
}) {}
