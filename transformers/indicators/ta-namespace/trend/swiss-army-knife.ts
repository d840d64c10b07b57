import { type Block, History, option } from "../../../../src/authoring.js";
import { copy, defineIndicator, periodOption, RULE_OPTION } from "../../common/index.js";

const TOOLS = ["gauss", "butter", "highPass", "twoPoleHighPass", "bandPass"] as const;

/** `y = c (x + b1 x[1] + b2 x[2]) + a1 y[1] + a2 y[2]`. */
type Filter = Readonly<Record<"c" | "b1" | "b2" | "a1" | "a2", number>>;

/** In the order of `TOOLS`. */
function designFilters(period: number, delta: number, isPublished: boolean): Filter[] {
  const w = (2 * Math.PI) / period;
  const beta = 2.415 * (1 - Math.cos(w));
  const a = Math.sqrt(beta * beta + 2 * beta) - beta;
  // (cos w + sin w - 1) / cos w, in a form that has no 0 / 0 at a period of 4.
  const h = 1 - Math.cos(w) / (1 + Math.sin(w));
  const gamma = 1 / Math.cos(2 * w * delta);
  const g = gamma - Math.sqrt(gamma * gamma - 1);
  const a1 = 2 * (1 - a);
  const a2 = -((1 - a) ** 2);
  const lowPasses = [
    { c: a * a, b1: 0, b2: 0, a1, a2 },
    { c: (a * a) / 4, b1: 2, b2: 1, a1, a2 },
  ];
  if (isPublished) {
    return [
      ...lowPasses,
      { c: 1 - h / 2, b1: -1, b2: 0, a1: 1 - h, a2: 0 },
      { c: (1 - a / 2) ** 2, b1: -2, b2: 1, a1, a2 },
      { c: (1 - g) / 2, b1: 0, b2: -1, a1: (1 + g) * Math.cos(w), a2: -g },
    ];
  }
  return [
    ...lowPasses,
    { c: (1 + h) / 2, b1: -1, b2: 0, a1: 1 - h, a2: 0 },
    { c: (1 + a) ** 2 / 4, b1: -2, b2: 1, a1, a2 },
    { c: (1 - g) / 2, b1: 0, b2: -1, a1: -(1 - g) * Math.cos(w), a2: g },
  ];
}

/** `recent` holds the last two outputs, newest first. */
function applyFilter(
  block: Block,
  filter: Filter,
  inputs: History,
  recent: Float64Array,
  out: Float64Array,
): void {
  const { c, b1, b2, a1, a2 } = filter;
  const { values, first, oldest } = inputs;
  let y1 = recent[0];
  let y2 = recent[1];
  for (let row = 0, at = first; row < block.length; row++, at++) {
    const x1 = values[Math.max(oldest, at - 1)];
    const x2 = values[Math.max(oldest, at - 2)];
    const y = c * (values[at] + b1 * x1 + b2 * x2) + a1 * y1 + a2 * y2;
    if (Number.isFinite(y)) {
      out[row] = y;
      y2 = y1;
      y1 = y;
    } else {
      // An overflow would feed back for ever, so the filter starts again.
      out[row] = Number.NaN;
      y1 = y2 = 0;
    }
  }
  recent[0] = y1;
  recent[1] = y2;
}

/**
 * **Set `rule: "published"` unless you need LEAN's values.** The default keeps LEAN's coefficients, which are wrong
 * for three filters. At a period of 20 its band-pass has a gain of 0.03 at that very period, and its high-passes 0.74
 * and 0.73 at the highest frequency. With Ehlers' published ones, all three gains are 1.
 *
 * Five filters of the form `y = c (x + b1 x[1] + b2 x[2]) + a1 y[1] + a2 y[2]`. Each is an output, and `tool` picks
 * the main one. With `w = 2π / n`:
 *
 *     B = 2.415 (1 - cos w)        a = sqrt(B² + 2B) - B
 *     G = 1 / cos(2 w delta)       g = G - sqrt(G² - 1)
 *     h = (cos w + sin w - 1) / cos w
 *
 * | filter | c | b1 | b2 | a1 | a2 |
 * | --- | --- | --- | --- | --- | --- |
 * | `gauss` | a² | 0 | 0 | 2 (1 - a) | -(1 - a)² |
 * | `butter` | a² / 4 | 2 | 1 | 2 (1 - a) | -(1 - a)² |
 * | `highPass`, published | 1 - h / 2 | -1 | 0 | 1 - h | 0 |
 * | `twoPoleHighPass`, published | (1 - a / 2)² | -2 | 1 | 2 (1 - a) | -(1 - a)² |
 * | `bandPass`, published | (1 - g) / 2 | 0 | -1 | (1 + g) cos w | -g |
 * | `highPass`, LEAN | (1 + h) / 2 | -1 | 0 | 1 - h | 0 |
 * | `twoPoleHighPass`, LEAN | (1 + a)² / 4 | -2 | 1 | 2 (1 - a) | -(1 - a)² |
 * | `bandPass`, LEAN | (1 - g) / 2 | 0 | -1 | -(1 - g) cos w | g |
 *
 * Before the first row, x is the first value and y is 0. On a flat series the first two filters close in on the
 * price, and the others are 0. At a period of 2 the published `highPass` cuts every frequency, and is 0 too.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const knife = new ta.SwissArmyKnife({ period: 4, tool: "highPass" }); // h is 1
 * knife.fit({ close: [1, 2, 4, 8, 7] }).column("close__swiss_4"); // => [NaN, NaN, NaN, 4, -1]
 */
export class SwissArmyKnife extends defineIndicator({
  type: "ta.SwissArmyKnife",
  summary: "Ehlers' low-pass, high-pass and band-pass filters (SWISS).",
  options: {
    period: periodOption(20, "The length of the cycle at which the filters cut.", 2),
    delta: option.number(
      "Half the width of the band-pass filter, as a fraction of its frequency. Below period / 8.",
      {
        above: 0,
        default: 0.1,
      },
    ),
    tool: option.choice("The filter of the main output.", TOOLS, { default: "gauss" }),
    rule: RULE_OPTION,
  },
  check: ({ period, delta }) =>
    delta < period / 8
      ? undefined
      : `"delta" must be below period / 8 (${period / 8}), or the band-pass filter diverges.`,
  name: ({ period }) => `swiss_${period}`,
  warmUp: ({ period }) => period,
  outputs: () => ["", ...TOOLS],
  prepare: ({ options }) => designFilters(options.period, options.delta, options.rule === "published"),
  state: () => ({ inputs: new History(2), recent: TOOLS.map(() => new Float64Array(2)) }),
  run(block, { inputs, recent }, { options, prepared: filters }) {
    inputs.push(block, block.inputs[0]);
    for (let tool = 0; tool < filters.length; tool++) {
      applyFilter(block, filters[tool], inputs, recent[tool], block.outputs[tool + 1]);
    }
    copy(block, block.outputs[TOOLS.indexOf(options.tool) + 1], block.outputs[0]);
  },
}) {}
