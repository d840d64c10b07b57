import { ratio } from "../../../src/authoring.js";
import { type IndicatorGroup, indicator } from "./indicator.js";
import { percent } from "./shared-formulas.js";

export const RETURNS: IndicatorGroup = {
  barReturns: indicator({
    columns: { others_dr: 1, others_dlr: 1 },
    state: () => ({}),
    run(block, { change, lastClose }, _state, [plain, logarithmic]) {
      percent(block, change, lastClose, plain);
      for (let row = 0; row < block.length; row++) {
        if (plain[row] > -100) logarithmic[row] = 100 * Math.log1p(plain[row] / 100);
      }
    },
  }),

  totalReturn: indicator({
    columns: { others_cr: 0 },
    state: () => ({ firstClose: 0 }),
    run(block, { close }, state, [out]) {
      let { firstClose } = state;
      for (let row = 0; row < block.length; row++) {
        if (firstClose === 0) firstClose = close[row];
        out[row] = 100 * ratio(close[row] - firstClose, firstClose);
      }
      state.firstClose = firstClose;
    },
  }),
};
