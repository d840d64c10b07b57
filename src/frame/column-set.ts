import type { RawColumn } from "./cells.js";

type Entries = Iterable<readonly [name: string, cells: RawColumn]>;

/**
 * Named columns that never change. A set and those grown from it share one map, of which each sees its first
 * `count` entries; so a pipeline of many steps does not copy all columns at every step.
 */
export class ColumnSet {
  private constructor(
    private readonly shared: Map<string, { readonly cells: RawColumn; readonly position: number }>,
    private readonly count: number,
  ) {}

  /** Of two columns with one name, the later takes the place of the earlier. */
  static of(entries: Entries): ColumnSet {
    return new ColumnSet(new Map(), 0).append(new Map(entries));
  }

  get(name: string): RawColumn | undefined {
    const entry = this.shared.get(name);
    return entry && entry.position < this.count ? entry.cells : undefined;
  }

  entries(): [name: string, cells: RawColumn][] {
    return [...this.shared].slice(0, this.count).map(([name, { cells }]) => [name, cells]);
  }

  with(added: ReadonlyMap<string, RawColumn>): ColumnSet {
    const canShare =
      this.count === this.shared.size && ![...added.keys()].some((name) => this.shared.has(name));
    return canShare ? this.append(added) : ColumnSet.of([...this.entries(), ...added]);
  }

  private append(added: ReadonlyMap<string, RawColumn>): ColumnSet {
    for (const [name, cells] of added) this.shared.set(name, { cells, position: this.shared.size });
    return new ColumnSet(this.shared, this.shared.size);
  }
}
