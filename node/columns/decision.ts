import type { Column } from "../../index.js";
import type { Cells } from "../cells/cells.js";
import type { ColumnForm } from "./forms.js";
import type { Spot } from "./time-survey.js";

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

/** How a column is read. */
export interface Decision {
  readonly form: Omit<ColumnForm, "name">;
  convert(cells: Cells, refuse: Refuse): Column;
  /** Whether `convert` never asks how a cell with the shape of a number is spelled. */
  readonly takesValues?: boolean;
  /** What the user should know of it. It follows the column's name in a sentence. */
  readonly notice?: string | undefined;
  /** For times: whether they never fall, fall and never rise, or are not known to do either. */
  readonly direction?: "rising" | "falling" | "mixed";
}
