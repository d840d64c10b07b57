import { defineFeature, option } from "../../src/authoring.js";
import { numbered } from "../common/numbered.js";

/** For 1, 2 and 3 steps. */
const USUAL_INTERVALS = [0.8, 0.5, 0.4];

/**
 * Features whose dot product approximates the additive χ² kernel `2xy / (x + y)`, for counts and histograms. With L
 * the `sampleInterval`, `sqrt` is `√(xL)`. For j from 1 to `sampleSteps - 1`, `cos_j` and `sin_j` are
 * `√(2xL / cosh(πjL))` times the cosine and the sine of `jL ln x`. All are 0 at 0, and NaN below it.
 *
 * Warm-up: none.
 *
 * Missing values: they come out as NaN.
 *
 * @example
 * new AdditiveChi2({ sampleSteps: 1 }).fit([5, 0, -1]).column("value__chi2__sqrt"); // => [2, 0, NaN]
 */
export class AdditiveChi2 extends defineFeature({
  type: "AdditiveChi2",
  stage: "map",
  summary: "An explicit feature map for the additive χ² kernel.",
  options: {
    sampleSteps: option.count("How many points of the kernel's spectrum to sample.", { default: 2 }),
    sampleInterval: option.number("The step between them. Default: 0.8, 0.5 or 0.4 for 1, 2 or 3 steps.", {
      above: 0,
      optional: true,
    }),
  },
  check: ({ sampleSteps, sampleInterval }) =>
    sampleInterval === undefined && sampleSteps > USUAL_INTERVALS.length
      ? `the option "sampleInterval" is required with more than ${USUAL_INTERVALS.length} "sampleSteps".`
      : undefined,
  name: () => "chi2",
  outputs: ({ options }) => [
    "sqrt",
    ...numbered(options.sampleSteps - 1).flatMap((j) => [`cos_${j}`, `sin_${j}`]),
  ],
  infallible: true,
  run({ length, inputs: [input], outputs }, _state, { options: { sampleSteps, sampleInterval } }) {
    const interval = sampleInterval ?? USUAL_INTERVALS[sampleSteps - 1];
    const roots = outputs[0];
    for (let row = 0; row < length; row++) roots[row] = Math.sqrt(input[row] * interval);
    for (let step = 1; step < sampleSteps; step++) {
      const frequency = step * interval;
      const weight = Math.sqrt(2 / Math.cosh(Math.PI * frequency));
      const cosines = outputs[2 * step - 1];
      const sines = outputs[2 * step];
      for (let row = 0; row < length; row++) {
        const angle = input[row] === 0 ? 0 : frequency * Math.log(input[row]);
        cosines[row] = weight * roots[row] * Math.cos(angle);
        sines[row] = weight * roots[row] * Math.sin(angle);
      }
    }
  },
}) {}
