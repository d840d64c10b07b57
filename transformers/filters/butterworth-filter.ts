import { type Block, defineFeature, option } from "../../src/authoring.js";

const HIGHEST_ORDER = 64;

/**
 * The recursion `y = b0 x + b1 x1 + b2 x2 - a1 y1 - a2 y2`, rearranged to work on differences. In that form a
 * flat input is exact, and a low cutoff loses no digits.
 */
interface Section {
  readonly b0: number;
  readonly b2: number;
  readonly a2: number;
  /** `1 + a1 + a2`. */
  readonly pull: number;
  /** What a constant input is multiplied by: 1 or 0. */
  readonly gain: number;
}

/** A section's last two inputs and outputs; NaN until a steady start has seen its first value. */
type Memory = { x1: number; x2: number; y1: number; y2: number };

function designSections(cyclesPerRow: number, order: number, isLowpass: boolean): Section[] {
  const warped = Math.tan(Math.PI * cyclesPerRow);
  const squared = warped * warped;
  const gain = isLowpass ? 1 : 0;
  const sections = Array.from({ length: Math.floor(order / 2) }, (_, pair): Section => {
    const damping = 2 * Math.sin((Math.PI * (2 * pair + 1)) / (2 * order)) * warped;
    const a0 = 1 + damping + squared;
    const b0 = (isLowpass ? squared : 1) / a0;
    return { b0, b2: b0, a2: (1 - damping + squared) / a0, pull: (4 * squared) / a0, gain };
  });
  if (order % 2 === 0) return sections;
  const a0 = 1 + warped;
  return [...sections, { b0: (isLowpass ? warped : 1) / a0, b2: 0, a2: 0, pull: (2 * warped) / a0, gain }];
}

/** `out` may be `input`. */
function runSection(
  block: Block,
  input: Float64Array,
  section: Section,
  memory: Memory,
  out: Float64Array,
): void {
  const { b0, b2, a2, pull, gain } = section;
  let { x1, x2, y1, y2 } = memory;
  for (let row = 0; row < block.length; row++) {
    const x = input[row];
    if (Number.isNaN(x)) continue;
    // A steady start, on the first value and after an overflow, which would otherwise feed back for ever.
    if (!Number.isFinite(y1)) {
      x1 = x2 = x;
      y1 = y2 = gain * x;
    }
    const y = y1 + (b0 * (x - x1) + b2 * (x2 - x1) + a2 * (y1 - y2) + pull * (gain * x1 - y1));
    x2 = x1;
    x1 = x;
    y2 = y1;
    y1 = y;
    out[row] = y;
  }
  memory.x1 = x1;
  memory.x2 = x2;
  memory.y1 = y1;
  memory.y2 = y2;
}

/**
 * A digital Butterworth filter, run forwards only: SciPy's `butter` with `sosfilt`. Its gain at `cutoff` is
 * `1 / sqrt(2)`, and a higher `order` cuts more sharply but lags more. A `steady` start acts as though the input
 * had always equalled its first value. A `zero` start is at rest, so a price climbs up from 0.
 *
 * Warm-up: none.
 *
 * Missing values: a missing row gives NaN, and leaves the filter as it was.
 *
 * @example
 * // At a quarter of the sample rate, the first order is the mean of two rows.
 * const filter = new ButterworthFilter({ cutoff: 0.25, order: 1 });
 * filter.fit([10, 20, 40]).column("value__lowpass_0.25"); // => [10, 15, 30]
 */
export class ButterworthFilter extends defineFeature({
  type: "ButterworthFilter",
  summary: "A low-pass or high-pass filter with a flat pass band.",
  options: {
    cutoff: option.number("The frequency at the edge of the band; below half of `sampleRate`.", { above: 0 }),
    sampleRate: option.number("The rows for each unit of time.", { above: 0, default: 1 }),
    order: option.count("The number of poles.", { max: HIGHEST_ORDER, default: 5 }),
    band: option.choice("Which side of `cutoff` to keep.", ["lowpass", "highpass"], { default: "lowpass" }),
    initial: option.choice("How the filter starts.", ["steady", "zero"], { default: "steady" }),
  },
  check: ({ cutoff, sampleRate }) =>
    cutoff < sampleRate / 2
      ? undefined
      : `"cutoff" is ${cutoff}, but must be below ${sampleRate / 2}, which is half of "sampleRate".`,
  name: ({ band, cutoff }) => `${band}_${cutoff}`,
  infallible: true,
  fixedState: true,
  prepare: ({ options: { cutoff, sampleRate, order, band } }) =>
    designSections(cutoff / sampleRate, order, band === "lowpass"),
  state({ options, prepared: sections }) {
    const start = options.initial === "zero" ? 0 : Number.NaN;
    return { sections: sections.map((): Memory => ({ x1: start, x2: start, y1: start, y2: start })) };
  },
  run(block, state, { prepared: sections }) {
    const out = block.outputs[0];
    for (let position = 0; position < sections.length; position++) {
      runSection(
        block,
        position === 0 ? block.inputs[0] : out,
        sections[position],
        state.sections[position],
        out,
      );
    }
  },
}) {}
