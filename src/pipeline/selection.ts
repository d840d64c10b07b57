import { expandNames, isPattern, matches, mayOverlap, missingColumn } from "../frame/patterns.js";
import { toList } from "../records.js";

interface SelectionOptions {
  readonly select?: string | readonly string[];
  readonly drop?: string | readonly string[];
}

/** Which columns a pipeline returns. `select` is bound at the first fit, so that a model's columns stay put. */
export class Selection {
  /** The bound `select`, less what is dropped; undefined if there is none. */
  selected: readonly string[] | undefined;
  private readonly select: readonly string[] | undefined;
  private readonly drop: readonly string[];

  constructor({ select, drop }: SelectionOptions) {
    this.select = select === undefined ? undefined : toList(select);
    this.drop = toList(drop);
  }

  get keepsAll(): boolean {
    return this.select === undefined && this.drop.length === 0;
  }

  get hasSelect(): boolean {
    return this.select !== undefined;
  }

  bind(available: readonly string[]): void {
    // A misspelt `drop` would let a column through, so each entry must match now.
    expandNames(this.drop, available);
    this.selected = this.select && expandNames(this.select, available).filter((name) => !this.drops(name));
  }

  keeps(name: string): boolean {
    return this.selected ? this.selected.includes(name) : !this.drops(name);
  }

  /** Before a fit, when `name` may be a pattern. */
  mayKeep(name: string): boolean {
    const isSelected = this.select?.some((entry) => mayOverlap(entry, name)) ?? true;
    return isSelected && (isPattern(name) || !this.drops(name));
  }

  /** The names to return, in order. Only an `optional` one, the target, may be selected and absent. */
  choose(available: readonly string[], optional: ReadonlySet<string>): readonly string[] {
    if (!this.selected) return available.filter((name) => !this.drops(name));
    const present = new Set(available);
    const lost = this.selected.find((name) => !present.has(name) && !optional.has(name));
    if (lost !== undefined) throw missingColumn(lost, available);
    return this.selected.filter((name) => present.has(name));
  }

  private drops(name: string): boolean {
    return this.drop.some((entry) => matches(entry, name));
  }
}
