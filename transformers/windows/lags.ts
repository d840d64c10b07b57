import { defineFeature, History, option } from "../../src/authoring.js";

function longest(lags: readonly number[]): number {
  return lags.reduce((a, b) => Math.max(a, b));
}

/**
 * The output `lag_k` is `x[t - k]`. A lag must be positive: any other would read this row or a later one.
 *
 * Warm-up: one row more than the longest lag.
 *
 * Missing values: a missing value comes out as NaN, k rows later.
 *
 * @example
 * new Lags({ lags: [2] }).fit([1, 2, 3, 4]).column("value__lags__lag_2"); // => [NaN, NaN, 1, 2]
 */
export class Lags extends defineFeature({
  type: "Lags",
  summary: "The values of earlier rows.",
  options: { lags: option.list(option.count("How many rows back to read."), { default: [1, 2, 3] }) },
  warmUp: ({ lags }) => longest(lags) + 1,
  outputs: ({ options }) => options.lags.map((lag) => `lag_${lag}`),
  leastLag: (_options, output) => Number(output.slice("lag_".length)),
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({ history: new History(longest(options.lags)) }),
  run(block, { history }, { options: { lags } }) {
    history.push(block, block.inputs[0]);
    for (let position = 0; position < lags.length; position++)
      history.lag(block, lags[position], block.outputs[position]);
  },
}) {}
