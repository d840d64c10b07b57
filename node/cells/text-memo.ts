import type { Cells } from "./cells.js";

/** Does some work on the texts of cells, but only once for a run of equal ones, or for those that share a code. */
export class TextMemo<Result extends NonNullable<unknown> | null> {
  private readonly byCode: (Result | undefined)[];
  private lastText: string | undefined;
  private lastResult: Result | undefined;

  constructor(
    private readonly cells: Cells,
    private readonly work: (text: string, row: number) => Result,
  ) {
    this.byCode = new Array(cells.codeCount());
  }

  at(row: number): Result {
    const { byCode } = this;
    const code = this.cells.codeAt(row);
    if (code < 0 || code >= byCode.length) return this.byText(row);
    const known = byCode[code];
    if (known !== undefined) return known;
    const result = this.byText(row);
    byCode[code] = result;
    return result;
  }

  private byText(row: number): Result {
    const text = this.cells.textAt(row);
    if (this.lastResult === undefined || text !== this.lastText) this.lastResult = this.work(text, row);
    this.lastText = text;
    return this.lastResult;
  }
}
