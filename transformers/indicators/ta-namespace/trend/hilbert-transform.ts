import { History, option } from "../../../../src/authoring.js";
import { copy, defineIndicator, finiteOrZero, Lag, periodOption, shiftRight } from "../../common/index.js";

/**
 * With `d = x - x[length]`, and a and b the two factors:
 *
 *     inPhase = 1.25 (d[3] - a d[1]) + a inPhase[3], from the third d on
 *     quadrature = d[1] - b d + b quadrature[2]
 *
 * A term that does not exist yet is 0, and so are both outputs on a flat series. The main output is the input.
 *
 * Warm-up: `length + 2` rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const factors = { inPhaseMultiplicationFactor: 0.5, quadratureMultiplicationFactor: 0.5 };
 * const parts = new ta.HilbertTransform({ length: 1, ...factors }).fit({ close: [0, 2, 6, 7] });
 * parts.column("close__ht_1__inPhase"); // => [NaN, NaN, 0, -2.5]
 * parts.column("close__ht_1__quadrature"); // => [NaN, NaN, 0, 3]
 */
export class HilbertTransform extends defineIndicator({
  type: "ta.HilbertTransform",
  summary: "The in-phase and the quadrature part of the detrended input (HT).",
  options: {
    length: periodOption(7, "The bars of the difference that removes the trend."),
    inPhaseMultiplicationFactor: option.number("The a of the formula.", { min: 0, below: 1, default: 0.635 }),
    quadratureMultiplicationFactor: option.number("The b of the formula.", {
      min: 0,
      below: 1,
      default: 0.338,
    }),
  },
  name: ({ length }) => `ht_${length}`,
  warmUp: ({ length }) => length + 2,
  outputs: () => ["", "inPhase", "quadrature"],
  state: ({ options }) => ({
    earlier: new Lag(options.length),
    detrended: new History(3),
    // Newest first.
    lastInPhase: new Float64Array(3),
    lastQuadrature: new Float64Array(2),
  }),
  run(block, { earlier, detrended, lastInPhase, lastQuadrature }, { options }) {
    const { inPhaseMultiplicationFactor: a, quadratureMultiplicationFactor: b } = options;
    const [out, inPhase, quadrature] = block.outputs;
    const d = earlier.change(block, copy(block, block.inputs[0], out));
    const d1 = detrended.push(block, d).lag(block, 1);
    const d2 = detrended.lag(block, 2);
    const d3 = detrended.lag(block, 3);
    for (let row = 0; row < block.length; row++) {
      if (Number.isNaN(d[row])) continue;
      inPhase[row] = Number.isNaN(d2[row]) ? 0 : 1.25 * ((d3[row] || 0) - a * d1[row]) + a * lastInPhase[2];
      quadrature[row] = (d1[row] || 0) - b * d[row] + b * lastQuadrature[1];
      shiftRight(lastInPhase)[0] = finiteOrZero(inPhase[row]);
      shiftRight(lastQuadrature)[0] = finiteOrZero(quadrature[row]);
    }
  },
}) {}
