import type { Cell } from "../../index.js";
import type { Cells } from "../cells/cells.js";
import { type DecimalMark, isMissingMark, readNumber, Shape } from "../cells/number.js";
import { type Decision, Objection, type Refuse } from "./decision.js";
import type { ColumnSurvey } from "./survey.js";

const NOT_A_NUMBER = "is not a number. Correct it, or leave the cell empty.";

/** What is known of the decimal mark from outside the column. */
export interface MarkClues {
  readonly stated: DecimalMark | undefined;
  readonly earlier: DecimalMark | undefined;
  /** The marks that the file's other columns prove. */
  readonly proven: ReadonlySet<DecimalMark>;
  readonly delimiter: string | undefined;
}

/** The mark that most of the column's own cells need, if any needs one. */
export function provenMark({ proofs }: ColumnSurvey): DecimalMark | undefined {
  if (proofs["."] + proofs[","] === 0) return undefined;
  return proofs[","] > proofs["."] ? "," : ".";
}

/** Whether at least half of the cells are numbers, and none is an id that a number would spoil. */
export function holdsNumbers(survey: ColumnSurvey): boolean {
  const { shapes, strays, filled } = survey;
  const stored = shapes[Shape.stored] + shapes[Shape.storedWhole];
  if (survey.declaresText && stored === 0 && filled > 0) return false;
  const fractions = shapes[Shape.stored] + shapes[Shape.exponent] + survey.proofs["."] + survey.proofs[","];
  if (survey.hasCodes && survey.proofs["."] + survey.proofs[","] === 0) return false;
  if (shapes[Shape.padded] > 0 || (shapes[Shape.huge] > 0 && fractions === 0)) return false;
  return 2 * strays <= filled;
}

/** With `keepsStrays`, text among the numbers stays text, so that a feature that reads it can name its row. */
export function decideNumber(
  survey: ColumnSurvey,
  clues: MarkClues,
  keepsStrays: boolean,
): Decision | Objection {
  const decimal = clues.stated ?? provenMark(survey) ?? settleDoubt(survey, clues);
  if (decimal instanceof Objection) return decimal;
  const mark = decimal ?? ".";
  const form = { kind: "number", decimal } as const;
  const contrary = survey.firstProof[mark === "." ? "," : "."];
  const stray = survey.truths === survey.filled ? undefined : survey.firstStray;
  const spot = stray ?? contrary;
  if (!spot) {
    const takesValues = survey.shapes.every(
      (count, shape) => count === 0 || shape <= Shape.other || isReady(shape, mark),
    );
    return { form, takesValues, convert: (cells, { refuse }) => toNumbers(cells, mark, refuse) };
  }
  if (keepsStrays) return { form: { kind: "text" }, convert: (cells) => toMixed(cells, mark) };
  if (stray) return new Objection(stray, NOT_A_NUMBER);
  const source = clues.stated ? "--decimal says" : "the rest of the column has";
  return new Objection(spot, `is not a number with "${mark}" as its decimal mark, which ${source}.`);
}

function settleDoubt(
  { firstDoubt }: ColumnSurvey,
  { earlier, proven, delimiter }: MarkClues,
): DecimalMark | undefined | Objection {
  const doubt = firstDoubt[","] ?? firstDoubt["."];
  const [fileMark] = proven.size === 1 ? proven : [];
  if (!doubt) return earlier ?? fileMark;
  if (earlier) return earlier;
  if (fileMark === ".") return fileMark;
  // Where commas separate the cells, one column of decimal commas says little about the next.
  if (fileMark === "," && (delimiter !== "," || !firstDoubt["."])) return fileMark;
  // Semicolons are what spreadsheets write in the countries of the decimal comma.
  if (!firstDoubt[","] && delimiter !== ";" && fileMark === undefined) return ".";
  const values = `${readNumber(doubt.text, ".")} or ${readNumber(doubt.text, ",")}`;
  return new Objection(
    doubt,
    `is ambiguous: it could be ${values}. Name the decimal mark with --decimal . or --decimal ,`,
  );
}

/** Whether `numberAt` has the value that a cell of this shape has under this decimal mark. */
function isReady(shape: number, mark: DecimalMark): boolean {
  return mark === "." ? shape >= Shape.boolean : shape >= Shape.commaed && shape <= Shape.exponent;
}

function toNumbers(cells: Cells, mark: DecimalMark, refuse: Refuse): Float64Array {
  const needsNoWork = (count: number, shape: number): boolean =>
    count === 0 || shape === Shape.blank || isReady(shape, mark);
  if (cells.numbers && cells.shapeCounts.every(needsNoWork)) return cells.numbers;
  const numbers = new Float64Array(cells.length);
  for (let row = 0; row < numbers.length; row++) {
    const shape = cells.shapeAt(row);
    if (isReady(shape, mark)) numbers[row] = cells.numberAt(row);
    else if (shape === Shape.blank) numbers[row] = Number.NaN;
    else numbers[row] = fromText(cells.textAt(row), mark, row, refuse);
  }
  return numbers;
}

function fromText(text: string, mark: DecimalMark, row: number, refuse: Refuse): number {
  const number = readNumber(text, mark);
  if (!Number.isNaN(number) || isMissingMark(text)) return number;
  const truth = ["false", "true"].indexOf(text.toLowerCase());
  if (truth < 0) throw refuse(row, NOT_A_NUMBER);
  return truth;
}

function toMixed(cells: Cells, mark: DecimalMark): Cell[] {
  return Array.from({ length: cells.length }, (_, row) => {
    const shape = cells.shapeAt(row);
    if (shape === Shape.stored || shape === Shape.storedWhole) return cells.numberAt(row);
    const text = cells.textAt(row);
    if (isMissingMark(text)) return null;
    const number = readNumber(text, mark);
    return Number.isNaN(number) ? text : number;
  });
}
