import { NO_SLOT } from "../state/slots.js";
import { type Arrangement, keyOf, labelsOf, type Ordering } from "./arrangement.js";

/** One series. Its state lies in the store under its slot, which a later group gets once this one is dropped. */
export class Group {
  rows = 0;
  lastTime = Number.NEGATIVE_INFINITY;
  /** The last of its partition's calls that can roll it back. */
  coveredIn = 0;

  constructor(
    readonly key: string,
    public slot: number,
  ) {}
}

export const NO_GROUP = new Group("", NO_SLOT);

/** A batch's rows in working order, with the group of each key. */
export interface Schedule extends Arrangement {
  readonly groups: readonly Group[];
}

/** A partition's groups, by key. */
export class GroupIndex {
  private readonly indexed = new Map<string, Group>();
  /** New groups are indexed at the next lookup. A fit that is only read or saved never makes one. */
  private unindexed: Group[] = [];
  private sorted: Group[] | undefined = undefined;
  /** Made when first asked for: the keys within each group of a coarser grouping. */
  private coarser: { readonly positions: number[]; readonly keys: Map<string, Set<string>> } | undefined =
    undefined;

  /** @param isSorted Lists the groups by key, where the order in which they came would depend on the batches. */
  constructor(
    private readonly ordering: Ordering,
    private readonly isSorted: boolean,
  ) {}

  get size(): number {
    return this.indexed.size + this.unindexed.length;
  }

  get(key: string): Group | undefined {
    return this.byKey.get(key);
  }

  /** The key must be new. */
  add(group: Group): void {
    this.unindexed.push(group);
    this.noteKey(group.key);
  }

  indexAll(): void {
    for (const group of this.unindexed) this.indexed.set(group.key, group);
    this.unindexed = [];
  }

  /** A key that is there keeps its place in the list. */
  set(group: Group): void {
    this.byKey.set(group.key, group);
    this.noteKey(group.key);
  }

  delete(key: string): void {
    this.byKey.delete(key);
    this.sorted = undefined;
    if (!this.coarser) return;
    const keys = this.keysBeside(key);
    keys.delete(key);
    if (keys.size === 0) this.coarser.keys.delete(this.coarserKeyOf(key));
  }

  clear(): void {
    this.indexed.clear();
    this.unindexed = [];
    this.sorted = this.coarser = undefined;
  }

  list(): readonly Group[] {
    if (this.sorted) return this.sorted;
    const groups = [...this.indexed.values(), ...this.unindexed];
    if (this.isSorted) this.sorted = groups.sort((a, b) => (a.key < b.key ? -1 : 1));
    return groups;
  }

  /** The groups within one of a grouping by some of the same columns. */
  within(groupBy: readonly string[], key: string): Group[] {
    const positions = groupBy.map((name) => this.ordering.groupBy.indexOf(name));
    const isSame =
      positions.length === this.ordering.groupBy.length && positions.every((at, part) => at === part);
    if (!isSame && String(positions) !== String(this.coarser?.positions)) {
      this.coarser = { positions, keys: new Map() };
      for (const own of this.byKey.keys()) this.keysBeside(own).add(own);
    }
    const keys = isSame ? [key] : [...(this.coarser?.keys.get(key) ?? [])].sort();
    return keys.flatMap((own) => this.byKey.get(own) ?? []);
  }

  private get byKey(): Map<string, Group> {
    if (this.unindexed.length > 0) this.indexAll();
    return this.indexed;
  }

  private noteKey(key: string): void {
    this.sorted = undefined;
    if (this.coarser) this.keysBeside(key).add(key);
  }

  private keysBeside(key: string): Set<string> {
    const coarserKey = this.coarserKeyOf(key);
    const keys = this.coarser?.keys.get(coarserKey) ?? new Set<string>();
    this.coarser?.keys.set(coarserKey, keys);
    return keys;
  }

  private coarserKeyOf(key: string): string {
    const labels = labelsOf(key, this.ordering);
    return keyOf(this.coarser?.positions.map((at) => labels[at]) ?? []);
  }
}
