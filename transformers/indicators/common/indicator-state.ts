import { type Block, NumberKernel, type State } from "../../../src/authoring.js";

const BARS_TO_WITHHOLD = 0;
const BARS_TO_WARM_UP = 1;

/** An indicator's own state, and what is left of its warm-up. */
export class IndicatorState<Parts extends State> extends NumberKernel<{ parts: Parts }> {
  constructor(
    barsToWithhold: number,
    barsToWarmUp: number,
    readonly parts: Parts,
  ) {
    super({ barsToWithhold, barsToWarmUp }, { parts });
  }

  get isWarm(): boolean {
    return this.memory.store[this.memory.at + BARS_TO_WARM_UP] === 0;
  }

  /** Blanks the outputs of the bars that come before the first row. */
  countWarmUp(bars: Block): void {
    const { store, at } = this.memory;
    const withheld = Math.min(store[at + BARS_TO_WITHHOLD], bars.length);
    for (const output of bars.outputs) output.fill(Number.NaN, 0, withheld);
    store[at + BARS_TO_WITHHOLD] -= withheld;
    store[at + BARS_TO_WARM_UP] -= Math.min(store[at + BARS_TO_WARM_UP], bars.length);
  }
}
