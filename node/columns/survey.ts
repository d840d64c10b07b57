// The first pass over a file: what each whole column holds.
import type { Cells } from "../cells/cells.js";
import { type DecimalMark, isMissingMark, readNumber, Shape } from "../cells/number.js";
import { checkCellLength } from "../limits.js";
import { type Spot, type TimeRules, TimeSurvey } from "./time-survey.js";

const SHAPE_COUNT = Object.keys(Shape).length;
const TRUTH = /^(?:true|false)$/i;

export class ColumnSurvey {
  readonly times: TimeSurvey;
  /** The cells of each shape. */
  readonly shapes = new Float64Array(SHAPE_COUNT);
  /** The cells that are numbers only with this decimal mark, and the first of them. */
  readonly proofs: Record<DecimalMark, number> = { ".": 0, ",": 0 };
  readonly firstProof: Partial<Record<DecimalMark, Spot>> = {};
  /** The first cell whose value depends on the decimal mark, such as `1.234`, by the mark that it holds. */
  readonly firstDoubt: Partial<Record<DecimalMark, Spot>> = {};
  /** The cells that are numbers in no way, apart from those that mark a missing one. */
  strays = 0;
  firstStray: Spot | undefined;
  missingMarks = 0;
  /** The strays that say true or false. */
  truths = 0;
  declaresText = false;

  constructor(
    private readonly fileName: string,
    timeRules: TimeRules,
  ) {
    this.times = new TimeSurvey(timeRules);
  }

  /** The cells that are neither blank nor marked as missing. */
  get filled(): number {
    return this.shapes.reduce((total, count) => total + count) - this.shapes[Shape.blank] - this.missingMarks;
  }

  add(cells: Cells, lines: ArrayLike<number>): void {
    const { shapes, times } = this;
    this.declaresText = cells.declaresText;
    times.holdsStamps ||= cells.holdsStamps;
    for (let row = 0; row < cells.length; row++) {
      const shape = cells.shapeAt(row);
      if (shape === Shape.blank) shapes[shape]++;
      else if (shape === Shape.other) this.addText(cells.textAt(row), lines[row]);
      else {
        if (shapes[shape]++ === 0) this.addFirstOfShape(shape, { text: cells.textAt(row), line: lines[row] });
        if (shape === Shape.pointed) this.proofs["."]++;
        if (times.isOpen) times.addNumber(cells, row, lines[row]);
      }
    }
  }

  private addFirstOfShape(shape: Shape, spot: Spot): void {
    if (shape === Shape.pointed) this.firstProof["."] ??= spot;
    if (shape === Shape.doubtful) this.firstDoubt["."] ??= spot;
  }

  private addText(text: string, line: number): void {
    checkCellLength(text.length, () => this.fileName);
    this.shapes[Shape.other]++;
    if (isMissingMark(text)) {
      this.missingMarks++;
      return;
    }
    const isDate = this.times.isOpen && this.times.addText(text, line);
    const byPoint = isDate ? Number.NaN : readNumber(text, ".");
    const byComma = isDate || !/[.,]/.test(text) ? byPoint : readNumber(text, ",");
    if (Number.isNaN(byPoint) && Number.isNaN(byComma)) {
      this.strays++;
      this.firstStray ??= { text, line };
      if (!isDate && TRUTH.test(text)) this.truths++;
    } else if (Number.isNaN(byPoint) || Number.isNaN(byComma)) {
      const mark = Number.isNaN(byPoint) ? "," : ".";
      this.proofs[mark]++;
      this.firstProof[mark] ??= { text, line };
    } else if (byPoint !== byComma) {
      this.firstDoubt[text.includes(",") ? "," : "."] ??= { text, line };
    }
  }
}
