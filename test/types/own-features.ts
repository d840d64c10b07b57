// The classes are exported, so that their declarations must be written with public names alone.
import {
  checkFeature,
  defineFeature,
  defineWindowFeature,
  kernels,
  loadFeature,
  option,
  Pipeline,
} from "nopeek";
import { typeOf } from "./is.js";

export class Excess extends defineFeature({
  type: "Excess",
  options: {
    window: option.count("The rows in the window."),
    side: option.choice("Which side counts.", ["above", "below"], { default: "above" }),
    cap: option.number("The most that it writes.", { optional: true }),
    lags: option.list(option.count("The lags."), { default: [1] }),
  },
  reads: ["high", "low"],
  learn: (sample) => ({ level: sample.inputs[0][0] }),
  prepare: ({ learned }) => ({ twice: 2 * learned.level }),
  state: ({ options }) => ({ window: new kernels.RollingWindow(options.window), rows: 0 }),
  run(block, state, { options, learned, prepared }) {
    typeOf(options.window).is<number>();
    typeOf(options.side).is<"above" | "below">();
    typeOf(options.cap).is<number | undefined>();
    typeOf(options.lags).is<readonly number[]>();
    typeOf(learned.level).is<number>();
    typeOf(prepared.twice).is<number>();
    typeOf(state.window).is<kernels.RollingWindow>();
    state.rows += block.length;
    // @ts-expect-error: not part of the state
    state.total = 0;
  },
}) {}

typeOf(new Excess({ window: 3, high: "H", groupBy: "symbol" }).learned[0].values).is<{ level: number }>();
checkFeature(new Pipeline({ steps: [new Excess({ window: 3 })] }));
loadFeature({}, { features: [Excess] });
// @ts-expect-error: a required option is left out
new Excess({ side: "below" });
// @ts-expect-error: no such side
new Excess({ window: 3, side: "left" });
// @ts-expect-error: a default must be one of the choices
option.choice("Which side counts.", ["above", "below"], { default: "left" });

defineFeature({
  type: "Unsaveable",
  // @ts-expect-error: a Map cannot be saved
  state: () => ({ seen: new Map<number, number>() }),
  run() {},
});

export const Power = defineWindowFeature({
  type: "Power",
  window: 5,
  options: { exponent: option.number("The power.", { default: 2 }) },
  compute: (values, { exponent, window }) => values[0] ** exponent / window,
});

new Power({ window: 9, minPeriods: 2, exponent: 3 });
// @ts-expect-error: text for a number
new Power({ exponent: "3" });
// @ts-expect-error: it must compute a number
defineWindowFeature({ type: "Text", window: 5, compute: (values) => values.join() });
