import { expandNames, isPattern, missingColumn, NameSet } from "../../frame/patterns.js";
import { toList } from "../../records.js";

interface SelectionOptions {
  readonly select?: string | readonly string[];
  readonly drop?: string | readonly string[];
}

/** Which columns a pipeline returns. `select` is bound at the first fit, so that a model's columns stay put. */
export class Selection {
  private readonly select: readonly string[] | undefined;
  private readonly drop: readonly string[];
  private readonly wanted: NameSet;
  private readonly unwanted: NameSet;

  constructor(
    { select, drop }: SelectionOptions,
    /** The bound `select`, minus what is dropped; undefined if there is none. */
    readonly selected?: readonly string[],
  ) {
    this.select = select === undefined ? undefined : toList(select);
    this.drop = toList(drop);
    this.wanted = new NameSet(this.select);
    this.unwanted = new NameSet(this.drop);
  }

  get hasSelect(): boolean {
    return this.select !== undefined;
  }

  bind(available: readonly string[]): Selection {
    // A misspelt `drop` would let a column through, so each entry must match now.
    expandNames(this.drop, available);
    return this.withSelected(
      this.select && expandNames(this.select, available).filter((name) => !this.drops(name)),
    );
  }

  withSelected(selected: readonly string[] | undefined): Selection {
    return new Selection({ select: this.select, drop: this.drop }, selected);
  }

  /** Those of the names that are returned, in the order in which they are. */
  among(names: readonly string[]): readonly string[] {
    const present = new Set(names);
    return this.selected?.filter((name) => present.has(name)) ?? names.filter((name) => !this.drops(name));
  }

  /** Before a fit, when `name` may be a pattern. */
  mayKeep(name: string): boolean {
    const isSelected = !this.hasSelect || this.wanted.overlapping(name).length > 0;
    return isSelected && (isPattern(name) || !this.drops(name));
  }

  /** The names to return, in order. Only an `optional` one, the target, may be selected and absent. */
  choose(available: readonly string[], optional: ReadonlySet<string>): readonly string[] {
    const present = new Set(available);
    const lost = this.selected?.find((name) => !present.has(name) && !optional.has(name));
    if (lost !== undefined) throw missingColumn(lost, available);
    return this.among(available);
  }

  private drops(name: string): boolean {
    return this.unwanted.matches(name);
  }
}
