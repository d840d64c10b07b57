// A column that no step writes goes out as it came in, so it is kept beside the values that the steps get.
import { type Cells, joinCells } from "../cells/cells.js";
import { Shape } from "../cells/number.js";
import { Spelled } from "../cells/spelled.js";
import type { Decision } from "./decision.js";
import type { ColumnSurvey } from "./survey.js";

/** The text of a column, or its values as Parquet or Arrow store them. */
export type Original = Spelled | readonly unknown[];

/** What the output's format can keep. */
export type Keeping = "text" | "types";

/** Takes a column's original from its cells. Undefined where its values alone give the same output. */
export function originalTaker(
  keeping: Keeping | undefined,
  survey: ColumnSurvey,
  decision: Decision,
  isRead: boolean,
): ((cells: Cells) => Original) | undefined {
  if (keeping === "types") return survey.storedType ? (cells) => cells.stored ?? [] : undefined;
  return keeping === "text" && keepsText(survey, decision, isRead) ? (cells) => cells.spelled() : undefined;
}

/** What had to be converted for a step, such as `1.234,50 €` or a local time, goes out as the step read it. */
function keepsText(survey: ColumnSurvey, { form, isAsWritten }: Decision, isRead: boolean): boolean {
  const { shapes, missingMarks, hasOwnSpelling, times } = survey;
  if (form.kind === "time") {
    // Stored instants that are all midnights in UTC would go out as dates.
    const losesZone = survey.storedType !== undefined && times.hasZones && !form.hasClock;
    return isAsWritten ? missingMarks > 0 || hasOwnSpelling : !isRead && (!times.holdsStamps || losesZone);
  }
  const hasNumerals = shapes.some((count, shape) => count > 0 && shape >= Shape.whole);
  const hasCommas = shapes[Shape.commaed] + shapes[Shape.doubtfulCommaed] > 0;
  if (form.kind !== "number") return hasOwnSpelling || hasNumerals || hasCommas || survey.hasLooseAccents;
  const isDressed =
    hasCommas || shapes[Shape.other] > missingMarks || (form.decimal === "," && shapes[Shape.doubtful] > 0);
  return isDressed ? !isRead : hasOwnSpelling || hasNumerals || missingMarks > 0;
}

export function concatOriginals(parts: readonly Original[]): Original {
  const spelled = parts.filter((part) => part instanceof Spelled);
  return spelled.length === parts.length
    ? Spelled.concat(spelled)
    : joinCells<unknown>(parts.filter(Array.isArray));
}

export function takeOriginals(original: Original, rows: Int32Array): Original {
  return original instanceof Spelled ? original.take(rows) : Array.from(rows, (row) => original[row]);
}
