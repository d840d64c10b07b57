import type { Block } from "../../../src/authoring.js";
import type { State } from "../../../src/state/carried.js";
import type { Bars } from "./bars.js";

/** One indicator of the set. */
export interface Part<Carried extends State = State> {
  /** Its columns in order, each with the bar, from 0, before which it is withheld. */
  readonly columns: Readonly<Record<string, number>>;
  state(): Carried;
  /** `outputs` holds the part's own columns. */
  run(block: Block, bars: Bars, state: Carried, outputs: readonly Float64Array[]): void;
}

/** Parts by the names under which their state is saved. */
export type Family = Readonly<Record<string, Part>>;

/** Carries the type of `state` over to `run`. */
export function part<Carried extends State>(definition: Part<Carried>): Part {
  return definition;
}
