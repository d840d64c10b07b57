import { NopeekError } from "../errors.js";
import { toLabel } from "../frame/labels.js";
import { sameGrouping } from "../options/settings.js";
import { show } from "../wording.js";
import type { Group, Groups } from "./groups.js";
import type { Runner } from "./runner.js";

/** A group's value, or its values where `groupBy` has several columns. */
export type GroupKey = string | number | boolean | Date | readonly (string | number | boolean | Date)[];

/** Answers questions on the groups of a fitted feature. */
export class GroupQueries {
  /** The grouping that a `group` argument refers to: the feature's own, or else its first step's that has one. */
  private readonly main: Groups;

  constructor(private readonly runner: Runner) {
    this.main = runner.allGroups.find(({ settings }) => settings.groupBy.length > 0) ?? runner.groups;
  }

  rowsSeen(group: GroupKey | undefined): number {
    return this.chosen(group).reduce((total, { rows }) => total + rows, 0);
  }

  /** Where steps merge or drop rows, it is the rows that come out that count. */
  hasSeen(rows: number, group: GroupKey | undefined): boolean {
    const last = this.runner.allGroups.findLast((groups) => this.isLikeMain(groups)) ?? this.main;
    const groups = this.chosen(group);
    const isReady = ({ key }: Group): boolean =>
      (last.find(key)?.rows ?? 0) >= rows && (this.runner.isReady?.(this.finderFor(key)) ?? true);
    return groups.length > 0 && groups.every(isReady);
  }

  latest(group: GroupKey | undefined): Record<string, number> | undefined {
    const key = this.keyOf(group ?? []);
    if (!this.main.find(key)) return undefined;
    return Object.fromEntries(this.runner.latest(this.finderFor(key)));
  }

  reset(group: GroupKey | undefined): void {
    const key = group === undefined ? undefined : this.keyOf(group);
    for (const groups of this.runner.allGroups) {
      if (key === undefined || this.isLikeMain(groups)) groups.forget(key);
    }
  }

  /** Finds, in any step's groups, the one that holds the rows of a main group. */
  private finderFor(key: string): (groups: Groups) => Group | undefined {
    return (groups) => {
      if (this.isLikeMain(groups)) return groups.find(key);
      return groups.settings.groupBy.length === 0 ? groups.find("") : undefined;
    };
  }

  private isLikeMain(groups: Groups): boolean {
    return sameGrouping(groups.settings, this.main.settings);
  }

  private chosen(group: GroupKey | undefined): Group[] {
    if (group === undefined) return this.main.list();
    const found = this.main.find(this.keyOf(group));
    return found ? [found] : [];
  }

  private keyOf(group: GroupKey): string {
    const { groupBy } = this.main.settings;
    const labels = [group].flat().flatMap((value) => toLabel(value) ?? []);
    if (labels.length === groupBy.length) return this.main.keyOf(labels);
    const reason =
      groupBy.length === 0
        ? `there is no group ${show(group)}, because "groupBy" is not set.`
        : `name the group by its value of ${groupBy.join(" and ")}${groupBy.length > 1 ? ", in an array" : ""}.`;
    throw new NopeekError("INVALID_CALL", reason);
  }
}
