import type { Block, State } from "../../../src/authoring.js";
import type { Bars } from "./bars.js";

/** One indicator of the set. */
export interface Indicator<Carried extends State = State> {
  /** Its columns in order, each with the bar, from 0, before which it is withheld. */
  readonly columns: Readonly<Record<string, number>>;
  state(): Carried;
  /** `outputs` holds the indicator's own columns. */
  run(block: Block, bars: Bars, state: Carried, outputs: readonly Float64Array[]): void;
}

/** Indicators by the names under which their state is saved. */
export type IndicatorGroup = Readonly<Record<string, Indicator>>;

/** Carries the type of `state` over to `run`. */
export function indicator<Carried extends State>(definition: Indicator<Carried>): Indicator {
  return definition;
}
