// The first pass over a file: what each whole column holds.
import type { StoredType } from "../../src/frame/stored.js";
import type { Cells } from "../cells/cells.js";
import { type DecimalMark, isMissingMark, readNumber, SHAPE_COUNT, Shape } from "../cells/number.js";
import { TextMemo } from "../cells/text-memo.js";
import { LIMITS, longCell } from "../limits.js";
import type { Spot } from "./misfits.js";
import { type TimeRules, TimeSurvey } from "./time-survey.js";

const TRUTH = /^(?:true|false)$/i;

/** What a text is that is no plain number. A `number` is one with either decimal mark. */
type Verdict = "missing" | "stray" | "truth" | "number" | "needs point" | "needs comma";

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
  /** Its type, if it comes from Parquet or Arrow. */
  storedType: StoredType | undefined;
  hasOwnSpelling = false;
  /** Whether some text has accents apart from their letters, which a label joins. */
  hasLooseAccents = false;
  /** Whether some cell such as `0047E590` has only the shape of a number. */
  hasCodes = false;
  /** A bit for each shape. */
  private seenShapes = 0;

  /** `numbering` is given for a first column without a name. */
  constructor(
    private readonly fileName: string,
    timeRules: TimeRules,
    readonly numbering?: RowNumbering,
  ) {
    this.times = new TimeSurvey(timeRules);
  }

  /** The cells that are neither blank nor marked as missing. */
  get filled(): number {
    return this.shapes.reduce((total, count) => total + count) - this.shapes[Shape.blank] - this.missingMarks;
  }

  /** Whether any cell has the shape of a number. */
  get hasNumerals(): boolean {
    return this.shapes.some((count, shape) => count > 0 && shape > Shape.other);
  }

  add(cells: Cells, lines: ArrayLike<number>): void {
    const { shapes, times } = this;
    const counts = cells.shapeCounts;
    this.declaresText = cells.declaresText;
    this.storedType ??= cells.storedType;
    this.hasOwnSpelling ||= cells.hasOwnSpelling;
    if (counts[Shape.exponent] > 0) this.hasCodes ||= holdsCodes(cells);
    times.holdsStamps ||= cells.holdsStamps;
    this.numbering?.add(cells);
    const shapesBefore = this.seenShapes;
    for (let shape = 0; shape < SHAPE_COUNT; shape++) {
      shapes[shape] += counts[shape];
      if (counts[shape] > 0) this.seenShapes |= 1 << shape;
    }
    const hasNewShape = this.seenShapes !== shapesBefore;
    if (hasNewShape || times.isOpen || counts[Shape.other] > 0) this.lookAtEach(cells, lines, shapesBefore);
    this.proofs["."] += counts[Shape.pointed];
    this.proofs[","] += counts[Shape.commaed];
  }

  private lookAtEach(cells: Cells, lines: ArrayLike<number>, shapesBefore: number): void {
    const { times } = this;
    let seen = shapesBefore;
    let verdicts: TextMemo<Verdict> | undefined;
    for (let row = 0; row < cells.length; row++) {
      const shape = cells.shapeAt(row);
      const isFirst = (seen & (1 << shape)) === 0;
      seen |= 1 << shape;
      if (shape === Shape.other) {
        verdicts ??= this.verdictsOn(cells, lines);
        // The order of times matters, so no verdict is shared while the column may hold them.
        this.count(times.isOpen ? this.judge(cells.textAt(row), lines[row]) : verdicts.at(row));
      } else if (shape >= Shape.boolean) {
        if (isFirst) this.addFirstOfShape(shape, { text: cells.textAt(row), line: lines[row] });
        if (times.isOpen) times.addNumber(cells, row, lines[row]);
      } else if (shape !== Shape.blank && (isFirst || times.isOpen))
        this.judge(cells.textAt(row), lines[row]);
    }
  }

  private verdictsOn(cells: Cells, lines: ArrayLike<number>): TextMemo<Verdict> {
    return new TextMemo(cells, (text, row) => this.judge(text, lines[row]));
  }

  private addFirstOfShape(shape: Shape, spot: Spot): void {
    if (shape === Shape.pointed) this.firstProof["."] ??= spot;
    if (shape === Shape.doubtful) this.firstDoubt["."] ??= spot;
  }

  private count(verdict: Verdict): void {
    if (verdict === "stray" || verdict === "truth") this.strays++;
    if (verdict === "truth") this.truths++;
    else if (verdict === "missing") this.missingMarks++;
    else if (verdict === "needs point") this.proofs["."]++;
    else if (verdict === "needs comma") this.proofs[","]++;
  }

  /** It also notes the first cell of each kind. */
  private judge(text: string, line: number): Verdict {
    if (text.length > LIMITS.cellLength) throw longCell(this.fileName);
    if (isMissingMark(text)) return "missing";
    const isDate = this.times.isOpen && this.times.addText(text, line);
    const byPoint = isDate ? Number.NaN : readNumber(text, ".");
    const byComma = isDate || !/[.,]/.test(text) ? byPoint : readNumber(text, ",");
    if (Number.isNaN(byPoint) && Number.isNaN(byComma)) {
      this.firstStray ??= { text, line };
      this.hasLooseAccents ||= !isDate && text !== text.normalize("NFC");
      return !isDate && TRUTH.test(text) ? "truth" : "stray";
    }
    if (Number.isNaN(byPoint) || Number.isNaN(byComma)) {
      const mark = Number.isNaN(byPoint) ? "," : ".";
      this.firstProof[mark] ??= { text, line };
      return mark === "." ? "needs point" : "needs comma";
    }
    if (byPoint !== byComma) this.firstDoubt[text.includes(",") ? "," : "."] ??= { text, line };
    return "number";
  }
}

function holdsCodes(cells: Cells): boolean {
  for (let row = 0; row < cells.length; row++) {
    if (cells.shapeAt(row) !== Shape.exponent) continue;
    if (!Number.isFinite(cells.numberAt(row)) || /^0\d/.test(cells.textAt(row))) return true;
  }
  return false;
}

/** Finds out whether a column does nothing but number its rows, upwards or downwards. */
export class RowNumbering {
  holds = true;
  private last = Number.NaN;

  add(cells: Cells): void {
    for (let row = 0; this.holds && row < cells.length; row++) {
      const shape = cells.shapeAt(row);
      const number = shape === Shape.whole || shape === Shape.storedWhole ? cells.numberAt(row) : Number.NaN;
      this.holds = Number.isNaN(this.last) ? !Number.isNaN(number) : Math.abs(number - this.last) === 1;
      this.last = number;
    }
  }
}
