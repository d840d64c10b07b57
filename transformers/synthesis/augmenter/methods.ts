import type { Block, History } from "../../../src/authoring.js";
import { interpolate } from "../../../src/math/statistics.js";
import type { RowDraws } from "./row-draws.js";

/** A step of the drift, as a fraction of the jitter. */
const DRIFT_SHARE = 0.1;
/** The delay eases to a new random value once in this many windows, which keeps its speed to 0.75 rows a row. */
const WINDOWS_PER_SWING = 2;

export type Carried = {
  rows: number;
  /** The drift so far, in steps. */
  walk: number;
  lastKept: number;
  history: History;
};

/** The options, and the statistics of the training rows. */
interface Settings {
  readonly strength: number;
  readonly levels: number;
  readonly probability: number;
  readonly window: number;
  readonly std: number;
  readonly min: number;
  readonly max: number;
}

type Method = (block: Block, state: Carried, settings: Settings, draws: RowDraws, out: Float64Array) => void;

export const METHODS = {
  jitter({ length, inputs: [input] }, { rows }, { strength, std }, draws, out) {
    for (let row = 0; row < length; row++) out[row] = input[row] + strength * std * draws.normal(rows + row);
  },

  scale({ length, inputs: [input] }, { rows }, { strength }, draws, out) {
    for (let row = 0; row < length; row++) out[row] = input[row] * (1 + strength * draws.normal(rows + row));
  },

  drift({ length, inputs: [input] }, state, { strength, std }, draws, out) {
    const step = DRIFT_SHARE * strength * std;
    for (let row = 0; row < length; row++) {
      state.walk += draws.normal(state.rows + row);
      out[row] = input[row] + step * state.walk;
    }
  },

  quantize({ length, inputs: [input] }, _state, { levels, min, max }, _draws, out) {
    const steps = levels - 1;
    const range = max - min;
    for (let row = 0; row < length; row++) {
      const share = Math.round(((input[row] - min) / (range || 1)) * steps) / steps;
      out[row] = share >= 1 ? max : min + range * Math.max(0, share);
    }
  },

  dropout({ length, inputs: [input] }, state, { probability }, draws, out) {
    for (let row = 0; row < length; row++) {
      if (Number.isNaN(input[row])) continue;
      const isKept = Number.isNaN(state.lastKept) || draws.uniform(state.rows + row) >= probability;
      if (isKept) state.lastKept = input[row];
      out[row] = state.lastKept;
    }
  },

  timeWarp(block, { rows, history }, { window }, draws, out) {
    const { values, first, oldest } = history.push(block, block.inputs[0]);
    for (let row = Math.max(0, oldest + window - first); row < block.length; row++) {
      const delay = window * wander(draws, (rows + row) / (WINDOWS_PER_SWING * window));
      const wholeRows = Math.floor(delay);
      const newer = first + row - wholeRows;
      out[row] = interpolate(values[newer], values[newer - 1], delay - wholeRows);
    }
  },
} satisfies Record<string, Method>;

/** A smooth curve in [0, 1), with a random value at each whole position. */
function wander(draws: RowDraws, position: number): number {
  const before = Math.floor(position);
  const share = position - before;
  return interpolate(draws.uniform(before), draws.uniform(before + 1), share * share * (3 - 2 * share));
}
