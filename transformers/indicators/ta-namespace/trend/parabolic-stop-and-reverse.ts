import { type Option, option } from "../../../../src/authoring.js";
import { defineIndicator } from "../../common/index.js";
import { ParabolicStop } from "./parabolic-stop.js";

function factorOption(factor: number, doc: string): Option<number, { default: number }> {
  return option.number(doc, { min: 0, max: 1, default: factor });
}

function checkStart<Name extends string>(
  options: Record<NoInfer<Name>, number>,
  start: Name,
  max: Name,
): string | undefined {
  if (options[start] <= options[max]) return undefined;
  return `"${start}" (${options[start]}) must not exceed "${max}" (${options[max]}).`;
}

/**
 * A stop that trails below the bars while long, and above them while short. On each bar it moves towards the
 * position's extreme price by a factor that grows with every new extreme, but never into this bar or the one
 * before. When a bar touches it, the position reverses and the stop jumps to that extreme.
 *
 * The position starts on the second bar: short if the low fell by more than the high rose, else long. On a flat
 * series the stop is the price.
 *
 * Warm-up: 2 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [11, 14, 15, 12], low: [9, 12, 13, 8] };
 * new ta.ParabolicStopAndReverse().fit(bars).column("psar"); // => [NaN, 9, 9 + 0.02 * 5, 15]
 */
export class ParabolicStopAndReverse extends defineIndicator({
  type: "ta.ParabolicStopAndReverse",
  summary: "Wilder's trailing stop, which closes in faster as the trend goes on (PSAR).",
  reads: ["high", "low"],
  options: {
    afStart: factorOption(0.02, "The factor of a new position."),
    afIncrement: factorOption(0.02, "What each new extreme adds to the factor."),
    afMax: factorOption(0.2, "The largest factor."),
  },
  check: (options) => checkStart(options, "afStart", "afMax"),
  name: () => "psar",
  warmUp: () => 2,
  state({ options }) {
    const both = { start: options.afStart, increment: options.afIncrement, max: options.afMax };
    return {
      stop: new ParabolicStop({ long: both, short: both, firstStop: 0, offsetOnReverse: 0, isSigned: false }),
    };
  },
  run(block, { stop }) {
    stop.run(block, block.inputs[0], block.inputs[1], block.outputs[0]);
  },
}) {}

/**
 * The `ta.ParabolicStopAndReverse` with factors for each side, a chosen start and a gap on reversal. The stop is
 * **negative while short**. On a flat series every bar touches it, so its sign alternates.
 *
 * Warm-up: 2 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [11, 14, 15, 12], low: [9, 12, 13, 8] };
 * const sar = new ta.ParabolicStopAndReverseExtended({ sarStart: 10, afStartLong: 0.1, offsetOnReverse: 0.2 });
 * sar.fit(bars).column("sarext"); // => [NaN, 10, 10.4, -18]
 */
export class ParabolicStopAndReverseExtended extends defineIndicator({
  type: "ta.ParabolicStopAndReverseExtended",
  summary: "The parabolic stop with settings for each side, negative while short (SAREXT).",
  reads: ["high", "low"],
  options: {
    sarStart: option.number("The first stop, negative to start short. With 0, the first two bars decide.", {
      default: 0,
    }),
    offsetOnReverse: option.number("The fraction by which a reversed stop is set further away.", {
      min: 0,
      below: 1,
      default: 0,
    }),
    afStartShort: factorOption(0.02, "The factor of a new short position."),
    afIncrementShort: factorOption(0.02, "What each new low adds to it."),
    afMaxShort: factorOption(0.2, "The largest factor while short."),
    afStartLong: factorOption(0.02, "The factor of a new long position."),
    afIncrementLong: factorOption(0.02, "What each new high adds to it."),
    afMaxLong: factorOption(0.2, "The largest factor while long."),
  },
  check: (options) =>
    checkStart(options, "afStartShort", "afMaxShort") ?? checkStart(options, "afStartLong", "afMaxLong"),
  name: () => "sarext",
  warmUp: () => 2,
  state: ({ options }) => ({
    stop: new ParabolicStop({
      long: { start: options.afStartLong, increment: options.afIncrementLong, max: options.afMaxLong },
      short: { start: options.afStartShort, increment: options.afIncrementShort, max: options.afMaxShort },
      firstStop: options.sarStart,
      offsetOnReverse: options.offsetOnReverse,
      isSigned: true,
    }),
  }),
  run(block, { stop }) {
    stop.run(block, block.inputs[0], block.inputs[1], block.outputs[0]);
  },
}) {}
