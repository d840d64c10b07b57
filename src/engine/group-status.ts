import { NopeekError } from "../errors.js";
import { type Cell, isMissing, numberOrNaN } from "../frame/cells.js";
import { toLabel } from "../frame/labels.js";
import type { Table } from "../frame/table.js";
import { includesGrouping, sameGrouping } from "../options/settings.js";
import type { Journal } from "../state/journal.js";
import { checkMeasurable } from "../time/epoch.js";
import { show } from "../wording.js";
import { keyOf, labelsOf } from "./arrangement.js";
import type { Call } from "./call.js";
import { Carried } from "./carried.js";
import type { Group } from "./groups.js";
import type { Operator } from "./operator.js";
import { type Outline, type Output, withSources, withSteps } from "./outline.js";
import type { Partition } from "./partition.js";

/** A group's value, or its values where `groupBy` has several columns. */
export type GroupKey = string | number | boolean | Date | readonly (string | number | boolean | Date)[];

/** Answers for the whole feature by key: its rows, its latest outputs and its readiness. */
export class GroupStatus {
  /** The groups that a key names: the feature's own, or else those of its first step that has any. */
  readonly keyed: Partition;
  /** Each key's last returned row. It is kept only where the steps' own latest outputs may be of other rows. */
  readonly lastRows: Carried | undefined;
  private readonly operators: readonly Operator[];
  /** The partitions of the rows that go in and come out, in that order, without those of held rows. */
  private readonly mainLine: readonly Partition[];
  /** Those that the returned outputs depend on. */
  private readonly contributors: readonly Operator[];
  /** Those of them whose warm-up in a key's own group the outputs wait for. */
  private readonly awaited: readonly Operator[];
  private readonly outputs: readonly Output[];

  constructor(
    private readonly root: Operator,
    outline: Outline,
  ) {
    this.operators = withSteps(root);
    this.keyed = (this.operators.find(({ settings }) => settings.groupBy.length > 0) ?? root).partition;
    this.mainLine = mainLineOf(root);
    this.outputs = root.blueprint.facts.isSelector ? [] : outline.outputs;
    const writersOf = (outputs: Iterable<Output>): Operator[] => {
      const labels = new Set(Array.from(outputs, ({ step }) => step));
      return this.operators.filter(({ label }) => labels.has(label));
    };
    // A step with other groups can fill a key's row from other keys' rows.
    const readsOwnKey = ({ facts, settings }: Output): boolean =>
      !facts.carriesState || includesGrouping(settings, this.keyed.settings);
    this.contributors = writersOf(withSources(this.outputs));
    this.awaited = writersOf(withSources(this.outputs, readsOwnKey));
    const names = this.outputs.map(({ name }) => name);
    const needsOwn = names.length > 0 && this.operators.some((operator) => this.seesOtherRows(operator));
    this.lastRows = needsOwn ? new Carried(this.keyed, names) : undefined;
  }

  /** Takes in the rows that a call returns. `given` are those that it was given. */
  keepLastRows(result: Table, given: Table | undefined, call: Call): void {
    const { lastRows, keyed, root } = this;
    if (!lastRows || result.length === 0) return;
    const { time, groupBy } = keyed.settings;
    const hasSameRows = given && root.blueprint.facts.rows === "same" && this.mainLine.includes(keyed);
    if (!hasSameRows && !groupBy.every((name) => result.has(name))) return;
    const schedule = hasSameRows
      ? call.schedule(keyed, given)
      : keyed.locate(result, call.journal, time !== undefined && result.has(time) ? time : undefined);
    lastRows.keepLatest(
      schedule,
      lastRows.outputNames.map((name) => result.raw(name)),
    );
  }

  /** A state without its last rows has only the steps' latest outputs to go by. */
  loadLastRows(saved: unknown): void {
    const { lastRows, keyed } = this;
    if (saved !== undefined) lastRows?.load(keyed.list(), saved);
    else
      for (const group of lastRows ? keyed.list() : []) lastRows?.setLatest(group, this.latestOfSteps(group));
  }

  rowsSeen(key: GroupKey | undefined): number {
    return this.chosen(key).reduce((total, { rows }) => total + rows, 0);
  }

  isReady(key: GroupKey | undefined): boolean {
    const groups = this.chosen(key);
    return groups.length > 0 && groups.every((group) => this.isGroupReady(group));
  }

  latest(key: GroupKey | undefined): Record<string, number> | undefined {
    const group = this.keyed.find(this.keyOf(key ?? []));
    if (!group) return undefined;
    const cells = this.latestCells(group).map(numberOrNaN);
    return Object.fromEntries(this.outputs.map(({ name }, position) => [name, cells[position]]));
  }

  /** Each key, as `groupBy` is given: a label, or a list of them where it has several columns. */
  keys(): (string | string[])[] {
    const { settings } = this.keyed;
    if (settings.groupBy.length === 0) return [];
    return this.keyed.list().map(({ key }) => (settings.groupBy.length > 1 ? labelsOf(key, settings) : key));
  }

  /** Changes the windows, so the caller rolls the journal back. */
  valuesAt(key: GroupKey | undefined, time: unknown, journal: Journal): Record<string, number> {
    const { settings } = this.keyed;
    const labels = labelsOf(this.keyOf(key ?? []), settings);
    const values = this.contributors.flatMap(({ partition, step, blueprint, settings: own }) => {
      if (own.time === undefined || !blueprint.facts.carriesState || !includesGrouping(settings, own))
        return [];
      const ownKey = keyOf(own.groupBy.map((name) => labels[settings.groupBy.indexOf(name)]));
      checkMeasurable(time, own.clock.timeUnit, own.time);
      const instant = own.clock.read(time, own.time);
      return step.valuesAt(partition.openAt(ownKey, instant, journal), instant);
    });
    const byName = new Map(values);
    const names = this.outputs.map(({ name }) => name).filter((name) => byName.has(name));
    if (names.length > 0)
      return Object.fromEntries(names.map((name) => [name, byName.get(name) ?? Number.NaN]));
    throw new NopeekError(
      "INVALID_CALL",
      "valuesAt gives windows of time, and no output is one for this key.",
    );
  }

  private isGroupReady(group: Group): boolean {
    const counter = this.mainLine.findLast((partition) => this.isByKey(partition)) ?? this.keyed;
    const rows = counter.find(group.key)?.rows ?? 0;
    const cells = this.outputs.every(({ isCounted }) => isCounted) ? [] : this.latestCells(group);
    const hasStarted = ({ isCounted, warmUp, staysMissing }: Output, position: number): boolean =>
      isCounted ? rows >= warmUp : staysMissing || !isMissing(cells[position]);
    const isStepReady = ({ partition, step }: Operator): boolean => {
      if (!this.isByKey(partition)) return true;
      const own = partition.find(group.key);
      return own !== undefined && step.isReady(own);
    };
    return rows > 0 && this.outputs.every(hasStarted) && this.awaited.every(isStepReady);
  }

  private latestCells(group: Group): Cell[] {
    return this.lastRows?.latest(group) ?? this.latestOfSteps(group);
  }

  private latestOfSteps({ key }: Group): Cell[] {
    const byStep = new Map<string, Map<string, Cell>>();
    for (const { label, partition, step } of this.contributors) {
      const isUngrouped = partition.settings.groupBy.length === 0;
      const own = this.isByKey(partition) || isUngrouped ? partition.find(isUngrouped ? "" : key) : undefined;
      const cells = own ? step.carried.latest(own) : [];
      byStep.set(label, new Map(step.carried.outputNames.map((name, position) => [name, cells[position]])));
    }
    return this.outputs.map(({ step, name }) => byStep.get(step)?.get(name) ?? Number.NaN);
  }

  /** Whether a step's last row in a group may be another than the last that is returned for the key. */
  private seesOtherRows({ partition, blueprint: { facts }, placement }: Operator): boolean {
    const ordersAlike = this.isByKey(partition) && partition.settings.time === this.keyed.settings.time;
    const movesUnseen = facts.holdsRows && (facts.comparesGroups || placement.feedsAcrossGroups);
    return !ordersAlike || facts.rows === "filters" || movesUnseen;
  }

  private isByKey({ settings }: Partition): boolean {
    return sameGrouping(settings, this.keyed.settings);
  }

  private chosen(key: GroupKey | undefined): readonly Group[] {
    return this.keyed.list(key === undefined ? undefined : [this.keyOf(key)]);
  }

  keyOf(key: GroupKey): string {
    const { groupBy } = this.keyed.settings;
    const labels = [key].flat().flatMap((value) => toLabel(value) ?? []);
    if (labels.length === groupBy.length) return keyOf(labels);
    const reason =
      groupBy.length === 0
        ? `there is no group ${show(key)}, because "groupBy" is not set.`
        : `name the group by its value of ${groupBy.join(" and ")}${groupBy.length > 1 ? ", in an array" : ""}.`;
    throw new NopeekError("INVALID_CALL", reason);
  }
}

function mainLineOf({ partition, blueprint, steps, placement: { partitionAfter } }: Operator): Partition[] {
  const nested = blueprint.facts.holdsRows ? [] : steps.flatMap(mainLineOf);
  return [partition, ...nested, ...(partitionAfter ? [partitionAfter] : [])];
}
