import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { includesGrouping, type Settings } from "../options/settings.js";
import type { Journal } from "../state/journal.js";
import { listOf, readSaved } from "../state/validate.js";
import type { Carried } from "./carried.js";
import type { Group } from "./groups.js";
import type { Operator } from "./operator.js";
import type { Partition } from "./partition.js";

/** What the groups of some keys carry in every step, and nothing that was learned. */
export class KeyedState {
  private readonly partitions: readonly Partition[];
  private readonly carried: readonly Carried[];

  constructor(
    private readonly keys: Settings,
    partitions: readonly Partition[],
    carried: readonly Carried[],
  ) {
    this.partitions = partitions.filter(({ settings }) => includesGrouping(settings, keys));
    this.carried = carried.filter(
      ({ isEmpty, partition }) => !isEmpty && this.partitions.includes(partition),
    );
  }

  /** Of all groups, unless keys are given. */
  save(keys?: readonly string[]): unknown {
    const groups = new Map(
      this.partitions.map((partition) => [partition, keys ? this.within(partition, keys) : partition.list()]),
    );
    return {
      groups: [...groups].map(([partition, own]) => partition.save(own)),
      carried: this.carried.map((carried) => carried.save(groups.get(carried.partition) ?? [])),
    };
  }

  /** Takes over the groups that `save` gave. New ones come last, in their order. */
  load(saved: unknown, journal: Journal): void {
    const savedState = v.strictObject({
      groups: listOf(v.unknown(), this.partitions.length),
      carried: listOf(v.unknown(), this.carried.length),
    });
    const { groups, carried } = readSaved(savedState, saved, "groups");
    const loaded = new Map(
      this.partitions.map((partition, at) => [partition, partition.load(groups[at], journal)]),
    );
    for (const [at, own] of this.carried.entries()) own.load(loaded.get(own.partition) ?? [], carried[at]);
  }

  remove(key: string, journal: Journal): void {
    for (const partition of this.partitions)
      for (const group of this.within(partition, [key])) partition.remove(group, journal);
  }

  private within(partition: Partition, keys: readonly string[]): Group[] {
    return keys.flatMap((key) => partition.within(this.keys.groupBy, key));
  }
}

/** Throws unless all that the steps carry belongs to one key or another. `purpose` follows "so". */
export function requireSeparateKeys(operators: readonly Operator[], keys: Settings, purpose: string): void {
  for (const {
    blueprint: { facts },
    label,
    settings,
    steps,
  } of operators) {
    if (steps.length > 0 && !facts.holdsRows) continue;
    const isMixed = !includesGrouping(settings, keys) && (facts.carriesState || facts.holdsRows);
    if (!isMixed && !(facts.comparesGroups && steps.length === 0)) continue;
    const cause = isMixed ? `its "groupBy" lacks ${keys.groupBy.join(" or ")}` : "it works across groups";
    throw new NopeekError("INVALID_CALL", `${cause}, so ${purpose}. Put it in a pipeline of its own.`, {
      step: label,
    });
  }
}
