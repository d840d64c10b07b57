// Lets kernels, which hold only numbers, tell texts apart.
import type { RawColumn } from "../../frame/cells.js";
import { labelKey, toLabel } from "../../frame/labels.js";
import { isRecord, mapValues } from "../../records.js";
import { type AnyState, checkpointState, Kernel, loadState, saveState } from "../../state/carried.js";
import type { Undo } from "../../state/journal.js";

// Codes are the doubles from 2^1000 to 2^1001. A number in that range gets a code too, so the two never meet.
const FIRST_CODE = 2 ** 1000;
const CODE_STEP = 2 ** 948;
const FEWEST_TO_SWEEP = 1024;

function isCode(value: number): boolean {
  return value >= FIRST_CODE && value < 2 * FIRST_CODE;
}

/**
 * A number for each cell, equal only where the labels are: a number stands for itself, and any other label gets a code.
 * All groups share the codes. They are a cache, since a saved state has the labels in their place.
 */
export class LabelCodes {
  private codes = new Map<string, number>();
  private labels = new Map<number, string>();
  private issued = 0;
  private sweepAt = FEWEST_TO_SWEEP;

  /** @param visitStates Calls back with every state that holds codes, or may do so again after a rollback. */
  constructor(private readonly visitStates: (visit: (state: AnyState) => void) => void) {}

  /** The states must have taken in all earlier results, as the codes that they lack may be forgotten. */
  readCell(cell: unknown): number {
    this.sweepIfDue();
    return this.numberOf(cell);
  }

  readColumn(cells: RawColumn): Float64Array {
    this.sweepIfDue();
    const numbers = new Float64Array(cells.length);
    for (let row = 0; row < numbers.length; row++) numbers[row] = this.numberOf(cells[row]);
    return numbers;
  }

  /** Saved data with labels in the place of codes. */
  toLabels(saved: unknown): unknown {
    return mapLeaves(saved, (leaf) =>
      typeof leaf === "number" && isCode(leaf) ? this.labels.get(leaf) : leaf,
    );
  }

  toCodes(saved: unknown): unknown {
    return mapLeaves(saved, (leaf) =>
      typeof leaf === "string" || (typeof leaf === "number" && isCode(leaf)) ? this.numberOf(leaf) : leaf,
    );
  }

  private numberOf(cell: unknown): number {
    if (typeof cell === "number" && !isCode(cell)) return cell;
    const label = toLabel(cell);
    if (label === undefined) return Number.NaN;
    const key = labelKey(label);
    const known = this.codes.get(key);
    if (known !== undefined) return known;
    const number = Number(key);
    if (Number.isFinite(number) && !isCode(number) && String(number) === key) return number;
    const code = FIRST_CODE + CODE_STEP * this.issued++;
    this.codes.set(key, code);
    this.labels.set(code, key);
    return code;
  }

  /** Forgets the labels that have left every window. It waits for enough new ones to pay for the visit. */
  private sweepIfDue(): void {
    if (this.labels.size < this.sweepAt) return;
    const kept = new Map<number, string>();
    let visited = 0;
    const keep = (leaf: unknown): void => {
      const label = typeof leaf === "number" ? this.labels.get(leaf) : undefined;
      if (label !== undefined) kept.set(Number(leaf), label);
      visited++;
    };
    this.visitStates((state) => mapLeaves(saveState(state), keep));
    this.labels = kept;
    this.codes = new Map([...kept].map(([code, label]) => [label, code]));
    this.sweepAt = FEWEST_TO_SWEEP + 2 * kept.size + visited / 8;
  }
}

/** A state as it is saved and loaded: with labels. */
export class LabelledState extends Kernel {
  constructor(
    private readonly state: AnyState,
    private readonly codes: LabelCodes,
  ) {
    super();
  }

  save(): unknown {
    return this.codes.toLabels(saveState(this.state));
  }

  load(saved: unknown): void {
    loadState(this.state, this.codes.toCodes(saved), "state");
  }

  checkpoint(): Undo {
    return checkpointState(this.state);
  }
}

function mapLeaves(data: unknown, map: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(data)) return data.map((item) => mapLeaves(item, map));
  return isRecord(data) ? mapValues(data, (member) => mapLeaves(member, map)) : map(data);
}
