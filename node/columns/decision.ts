import type { Column } from "../../index.js";
import type { TimeZone } from "../../src/time/zone.js";
import { show } from "../../src/wording.js";
import type { Cells } from "../cells/cells.js";
import { withCommas } from "../faults.js";
import type { ColumnForm, DateFormat } from "./forms.js";
import type { Misfits, Spot } from "./misfits.js";
import type { Reading } from "./time-survey.js";

/** Why a column cannot be read in some way. */
export class Objection {
  constructor(
    readonly spot: Spot,
    /** It follows the cell's text in a sentence. */
    readonly reason: string,
  ) {}
}

/** Makes the error for one row of the cells being converted. */
export type Refuse = (row: number, reason: string) => Error;

/** What converting needs to know beyond the cells. */
interface Context {
  readonly refuse: Refuse;
  /** For a local time that came twice: whether this is the second. */
  isSecondPass(row: number): boolean;
  /** Whether the values are of no use, so that a local time need not have come exactly once. */
  readonly isLenient: boolean;
}

/** How a column is read. */
export interface Decision {
  readonly form: Omit<ColumnForm, "name">;
  convert(cells: Cells, context: Context): Column;
  /** For times in a zone: a cell's local time, or NaN if it is none. */
  readonly readLocal?: ((text: string) => number) | undefined;
  /** For times: whether they keep their text. */
  readonly isAsWritten?: boolean;
  /** Whether `convert` never asks how a cell with the shape of a number is spelled. */
  readonly takesValues?: boolean;
  /** What the user should know of it. It follows the column's name in a sentence. */
  readonly notice?: string | undefined;
  /** For times: whether they never fall, fall and never rise, or are not known to do either. */
  readonly direction?: "rising" | "falling" | "mixed";
}

export function directionOf({ rises, falls }: Reading): Decision["direction"] {
  if (!falls) return "rising";
  return rises ? "mixed" : "falling";
}

/** Names the first of the cells that do not fit, and then the others. */
export function misfitObjection(
  { first: [spot, ...others], count }: Misfits,
  reason: string,
  advice: string,
): Objection {
  const named = others.map(({ text, line }) => `${show(text)} on line ${line}`).join(", ");
  const more = count > others.length + 1 ? ` and ${withCommas(count - others.length - 1)} more` : "";
  return new Objection(spot, `${reason}.${named && ` The same goes for ${named}${more}.`} ${advice}`);
}

export interface TimeClues {
  readonly stated: DateFormat | undefined;
  readonly earlier: Omit<ColumnForm, "name"> | undefined;
  /** That of the times which name none. Undefined is UTC. */
  readonly zone: TimeZone | undefined;
  /** Whether a duration or a calendar reads them, so that 2024 and 202401 must be dates. */
  readonly measuresTime: boolean;
  /**
   * Which steps have a `timeZone`. To those, a date and its midnight in UTC differ, so an instant must keep its
   * time of day. If all have one, dates are left for them to place.
   */
  readonly zoned?: "some" | "all" | undefined;
  /** Whether they name groups, so that one time must have one spelling. */
  readonly areKeys?: boolean;
}
