// The parabolic stop of Python's `ta`. It is not Wilder's, which `ta.ParabolicStopAndReverse` follows: it starts
// from a close, and it yields to the bar before the last in preference to the last, not to the farther of the two.

import { approach, History } from "../../../src/authoring.js";
import { type Indicator, indicator } from "./indicator.js";

const FACTOR_STEP = 0.02;
const LARGEST_FACTOR = 0.2;
const FIRST_BAR = 2;
const UP = 1;

export const PARABOLIC_STOP: Indicator = indicator({
  columns: {
    trend_psar_up: FIRST_BAR,
    trend_psar_down: FIRST_BAR,
    trend_psar_up_indicator: FIRST_BAR,
    trend_psar_down_indicator: FIRST_BAR,
  },
  state: () => ({
    highs: new History(2),
    lows: new History(2),
    /** 1 in a rise and -1 in a fall; 0 before the first stop. */
    side: 0,
    stop: Number.NaN,
    extreme: Number.NaN,
    factor: FACTOR_STEP,
  }),
  run(block, { high, low, lastHigh, lastLow, lastClose }, state, [upStop, downStop, turnsUp, turnsDown]) {
    const olderHigh = state.highs.push(block, high).lag(block, 2);
    const olderLow = state.lows.push(block, low).lag(block, 2);
    let { side, stop, extreme, factor } = state;
    for (let row = 0; row < block.length; row++) {
      if (Number.isNaN(olderHigh[row])) continue;
      const sideBefore = side;
      if (side === 0) {
        side = UP;
        stop = lastClose[row];
        extreme = olderHigh[row];
      }
      // The comparisons read as in a rise; the side mirrors them for a fall.
      const leading = side === UP ? high[row] : low[row];
      const trailing = side === UP ? low[row] : high[row];
      stop = approach(stop, extreme, factor);
      if (side * trailing < side * stop) {
        side = -side;
        stop = extreme;
        extreme = trailing;
        factor = FACTOR_STEP;
      } else {
        if (side * leading > side * extreme) {
          extreme = leading;
          factor = Math.min(factor + FACTOR_STEP, LARGEST_FACTOR);
        }
        const older = side === UP ? olderLow[row] : olderHigh[row];
        const last = side === UP ? lastLow[row] : lastHigh[row];
        if (side * older < side * stop) stop = older;
        else if (side * last < side * stop) stop = last;
      }
      (side === UP ? upStop : downStop)[row] = stop;
      turnsUp[row] = Number(side > sideBefore);
      turnsDown[row] = Number(side < sideBefore);
    }
    state.side = side;
    state.stop = stop;
    state.extreme = extreme;
    state.factor = factor;
  },
});
