import { type RawColumn, toCell } from "./cells.js";

/** The text that identifies a category or a group, so that 7 and "7" are one. Undefined if missing. */
export function toLabel(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  const cell = toCell(value);
  if (cell instanceof Date) return cell.toJSON() ?? undefined;
  return cell === null ? undefined : String(cell);
}

/** A column as indices into its distinct labels, which are in order of first appearance. */
export interface Factors {
  readonly codes: Int32Array;
  readonly labels: readonly (string | undefined)[];
}

export function factorize(cells: RawColumn): Factors {
  const codes = new Int32Array(cells.length);
  const labels: (string | undefined)[] = [];
  const firstCells: unknown[] = [];
  const followers: number[] = [];
  const known = new Map<unknown, number>();

  const lookUp = (cell: unknown): number => {
    const found = known.get(cell);
    if (found !== undefined) return found;
    const label = toLabel(cell);
    const code = label === cell ? labels.length : (known.get(label) ?? labels.length);
    if (code === labels.length) {
      labels.push(label);
      firstCells.push(cell);
      followers.push(code);
      known.set(label, code);
    }
    if (typeof cell === "number") known.set(cell, code);
    return code;
  };

  let previous = cells.length > 0 ? lookUp(cells[0]) : 0;
  for (let row = 1; row < codes.length; row++) {
    // Labels tend to come in runs or in rounds, so the one that followed last time usually saves a lookup.
    let code = followers[previous];
    if (cells[row] !== firstCells[code]) {
      code = lookUp(cells[row]);
      followers[previous] = code;
    }
    codes[row] = code;
    previous = code;
  }
  return { codes, labels };
}

/** Rows sorted by code, in their old order within a code: `order[bounds[c]..bounds[c + 1]]` have code c. */
export interface Partition {
  readonly order: Int32Array;
  readonly bounds: Int32Array;
}

export function partition(codes: Int32Array, codeCount: number): Partition {
  const bounds = new Int32Array(codeCount + 1);
  for (let row = 0; row < codes.length; row++) bounds[codes[row] + 1]++;
  for (let code = 0; code < codeCount; code++) bounds[code + 1] += bounds[code];
  const next = bounds.slice(0, codeCount);
  const order = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) order[next[codes[row]]++] = row;
  return { order, bounds };
}
