import { NopeekError } from "../errors.js";
import { show } from "../wording.js";
import { type RawColumn, toCell } from "./cells.js";

/** The text that identifies a category or a group, so that 7 and "7" are one. Undefined if missing. */
export function toLabel(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  const cell = toCell(value);
  if (cell instanceof Date) return cell.toJSON() ?? undefined;
  return cell === null ? undefined : String(cell);
}

const POINT = 0x2e;
const WHOLE_AS_DECIMAL = /^-?(?:0|[1-9]\d*)\.0$/;

/** What two labels share if they are one: pandas writes 7 as "7.0" in a column with a gap. "007" and "1.10" stay. */
export function labelKey(label: string): string {
  if (label.charCodeAt(label.length - 2) !== POINT || !WHOLE_AS_DECIMAL.test(label)) return label;
  return label === "-0.0" ? "0" : label.slice(0, -2);
}

/** `labelKey` of a cell. Undefined if it is missing. */
export function toLabelKey(cell: unknown): string | undefined {
  const label = toLabel(cell);
  return label && labelKey(label);
}

/** A column as indices into its distinct labels, which are in order of first appearance and spelt as they were then. */
export interface Factors {
  readonly codes: Int32Array;
  readonly labels: readonly (string | undefined)[];
}

/** The wrong guesses at known labels that `factorize` allows itself, beside one in eight rows. */
const FREE_MISSES = 64;

export function factorize(cells: RawColumn): Factors {
  const codes = new Int32Array(cells.length);
  const book = new Codebook();
  // Labels tend to come in runs or in rounds, so the row that followed this label last time usually saves a lookup.
  const followers: number[] = [];
  if (cells.length > 0) book.codeOf(cells[0]);
  let row = 1;
  for (let misses = 0; row < codes.length; row++) {
    const previous = codes[row - 1];
    if (previous === followers.length) followers.push(row - 1);
    const guess = followers[previous];
    if (cells[row] === cells[guess]) {
      codes[row] = codes[guess];
      continue;
    }
    if (++misses > followers.length + FREE_MISSES + row / 8) break;
    codes[row] = book.codeOf(cells[row]);
    followers[previous] = row;
  }
  for (; row < codes.length; row++) codes[row] = book.codeOf(cells[row]);
  return { codes, labels: book.labels };
}

/** Hands out a code for each distinct label. */
class Codebook {
  readonly labels: (string | undefined)[] = [];
  // For text, an object without a prototype is faster than a Map.
  private readonly byText: Record<string, number | undefined> = Object.create(null);
  private readonly byOtherCell = new Map<unknown, number>();

  codeOf(cell: unknown): number {
    return (typeof cell === "string" ? this.byText[cell] : this.byOtherCell.get(cell)) ?? this.add(cell);
  }

  private add(cell: unknown): number {
    const label = toLabel(cell);
    const key = label === undefined ? undefined : labelKey(label);
    const code =
      (key === undefined ? this.byOtherCell.get(undefined) : this.byText[key]) ?? this.labels.length;
    if (code === this.labels.length) {
      this.labels.push(label);
      if (key === undefined) this.byOtherCell.set(undefined, code);
      else this.byText[key] = code;
    }
    if (typeof cell === "string" && cell !== key) this.byText[cell] = code;
    if (typeof cell === "number") this.byOtherCell.set(cell, code);
    return code;
  }
}

/** Rows sorted by code, in their old order within a code: `order[bounds[c]..bounds[c + 1]]` have code c. */
interface Buckets {
  readonly order: Int32Array;
  readonly bounds: Int32Array;
}

export function bucketRows(codes: Int32Array, codeCount: number): Buckets {
  const bounds = new Int32Array(codeCount + 1);
  for (let row = 0; row < codes.length; row++) bounds[codes[row] + 1]++;
  for (let code = 0; code < codeCount; code++) bounds[code + 1] += bounds[code];
  const next = bounds.slice(0, codeCount);
  const order = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) order[next[codes[row]]++] = row;
  return { order, bounds };
}

/** A label's position among fixed choices, which it may spell in any letter case or by their first letter. */
export function toChoice(
  label: string | undefined,
  choices: readonly string[],
  column: string,
  row?: number,
): number {
  if (label === undefined) return Number.NaN;
  const spelt = label.toLowerCase();
  const position = choices.findIndex((choice) => spelt === choice || spelt === choice[0]);
  if (position >= 0) return position;
  throw new NopeekError("INVALID_DATA", `${show(label)} is not one of ${show(choices)}.`, { column, row });
}

/** A column as positions among fixed choices. */
export function toChoices(cells: RawColumn, choices: readonly string[], column: string): Float64Array {
  const factors = factorize(cells);
  return recode(factors, (label, code) => toChoice(label, choices, column, factors.codes.indexOf(code)));
}

/** A number for each row, worked out once for each label. */
export function recode(
  { codes, labels }: Factors,
  numberOf: (label: string | undefined, code: number) => number,
): Float64Array {
  const numbers = labels.map(numberOf);
  const column = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++) column[row] = numbers[codes[row]];
  return column;
}

/** Each row's code as a number, and NaN where the label is missing. */
export function classCodes(factors: Factors): Float64Array {
  return recode(factors, (label, code) => (label === undefined ? Number.NaN : code));
}
