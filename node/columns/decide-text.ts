import type { Cell } from "../../index.js";
import type { Cells } from "../cells/cells.js";
import { type DecimalMark, isMissingMark, Shape } from "../cells/number.js";
import { remembering } from "../cells/remember.js";
import { TextMemo } from "../cells/text-memo.js";
import type { Decision } from "./decision.js";

export const AS_TEXT: Decision = {
  form: { kind: "text" },
  convert: (cells) => mapTexts(cells, (text) => text),
};

export const AS_BOOLEAN: Decision = {
  form: { kind: "boolean" },
  convert: (cells) =>
    Array.from({ length: cells.length }, (_, row) =>
      cells.shapeAt(row) === Shape.blank ? null : cells.numberAt(row) === 1,
    ),
};

/** Groups and categories. One label is one string, however its accents were typed. */
export function asLabels(): Decision {
  const labelOf = remembering((text: string) => text.normalize("NFC"));
  return { form: { kind: "text" }, convert: (cells) => mapTexts(cells, labelOf) };
}

/** Labels that look like numbers, among which `NA` is missing. The form's decimal mark tells later files so. */
export function asNumerals(decimal: DecimalMark = "."): Decision {
  const labelOf = (text: string): Cell => (isMissingMark(text) ? null : text.normalize("NFC"));
  return { form: { kind: "text", decimal }, convert: (cells) => mapTexts(cells, labelOf) };
}

/** Changes each cell that is not blank, and most equal cells only once. */
export function mapTexts(cells: Cells, change: (text: string, row: number) => Cell): Cell[] {
  const column = new Array<Cell>(cells.length);
  const changed = new TextMemo(cells, (text, row) => (text === "" ? null : change(text, row)));
  for (let row = 0; row < column.length; row++) column[row] = changed.at(row);
  return column;
}
