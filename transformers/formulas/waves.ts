import { defineFeature, option } from "../../src/authoring.js";

const JUST_BELOW_ONE = 1 - Number.EPSILON / 2;

/**
 * `max(0, sin(2π frequency x))`: a half-wave rectified sine of the value itself, not of time.
 *
 * Warm-up: none.
 *
 * Missing values: they come out as NaN.
 *
 * @example
 * new HarmonicRadar({ frequency: 0.25 }).fit([0, 1, 3]).column("value__radar_0.25"); // => [0, 1, 0]
 */
export class HarmonicRadar extends defineFeature({
  type: "HarmonicRadar",
  summary: "A half-wave rectified sine of the value.",
  options: { frequency: option.number("The cycles for each unit of x.", { above: 0, default: 0.2 }) },
  name: ({ frequency }) => `radar_${frequency}`,
  infallible: true,
  run(block, _state, { options: { frequency } }) {
    const input = block.inputs[0];
    const out = block.outputs[0];
    const angularFrequency = 2 * Math.PI * frequency;
    for (let row = 0; row < block.length; row++)
      out[row] = Math.max(0, Math.sin(angularFrequency * input[row]));
  },
}) {}

/**
 * A wave of the value itself, not of time. It rises from -1 to 1 over the fraction `width` of each period, and
 * falls back over the rest. With u the fractional part of `x / period`, it is `2u / width - 1` while u is below
 * `width`, and then `1 - 2 (u - width) / (1 - width)`.
 *
 * Warm-up: none.
 *
 * Missing values: they come out as NaN.
 *
 * @example
 * new Sawtooth({ period: 4 }).fit([0, 1, 3, 4]).column("value__saw"); // => [-1, -0.5, 0.5, -1]
 * new Sawtooth({ period: 4, width: 0.5 }).fit([0, 1, 2, 3]).column("value__saw"); // => [-1, 0, 1, 0]
 */
export class Sawtooth extends defineFeature({
  type: "Sawtooth",
  summary: "A sawtooth or triangle wave of the value.",
  options: {
    period: option.number("The length of one tooth, in units of x.", { above: 0, default: 2 * Math.PI }),
    width: option.number("The fraction of a period that rises; 0.5 gives a triangle.", {
      min: 0,
      max: 1,
      default: 1,
    }),
  },
  name: () => "saw",
  infallible: true,
  run(block, _state, { options: { period, width } }) {
    const input = block.inputs[0];
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) {
      const cycles = input[row] / period;
      // The fractional part of a tiny negative number rounds up to 1.
      const share = Math.min(cycles - Math.floor(cycles), JUST_BELOW_ONE);
      out[row] = share < width ? (2 * share) / width - 1 : 1 - (2 * (share - width)) / (1 - width);
    }
  },
}) {}
