import * as v from "valibot";
import { checkpointState, loadState, type State, saveState } from "../state/carried.js";
import type { Journal } from "../state/journal.js";
import { double, listOf, readSaved } from "../state/validate.js";
import type { Group, Groups, Lane, Schedule } from "./groups.js";

/** One step's carried state in each of the groups. The groups hold it, so that dropping one drops it all. */
export class Lanes {
  private readonly number: number;

  constructor(
    private readonly groups: Groups,
    private readonly outputNames: readonly string[],
    private readonly createStates: (group: Group) => State[],
  ) {
    this.number = groups.addLane();
  }

  /** A group's lane, which the journal can put back as it is now. */
  of(group: Group, journal: Journal | undefined): Lane {
    const lane = group.lanes[this.number];
    if (lane === undefined) return this.add(group, journal);
    if (journal) journal.record(checkpointState({ states: lane.states, latest: lane.latest }));
    return lane;
  }

  /** The step's state that belongs to no group. */
  shared(create: () => State): State {
    const state = this.groups.sharedStates[this.number] ?? create();
    this.groups.sharedStates[this.number] = state;
    return state;
  }

  /** Keeps the outputs of each group's last row. */
  noteLatest(
    { groups, bounds, order }: Schedule,
    columns: readonly Float64Array[],
    journal: Journal | undefined,
  ): void {
    for (const [code, group] of groups.entries()) {
      const { latest } = this.of(group, journal);
      const lastRow = order ? order[bounds[code + 1] - 1] : bounds[code + 1] - 1;
      for (let position = 0; position < columns.length; position++)
        latest[position] = columns[position][lastRow] ?? Number.NaN;
    }
  }

  latest(group: Group | undefined): [string, number][] {
    const lane = group?.lanes[this.number];
    return this.outputNames.map((name, position) => [name, lane?.latest[position] ?? Number.NaN]);
  }

  save(): unknown {
    return this.groups.list().map((group) => {
      const { states, latest } = group.lanes[this.number] ?? this.create(group);
      return { states: states.map(saveState), latest };
    });
  }

  load(saved: unknown): void {
    const groups = this.groups.list();
    const savedLane = v.strictObject({
      states: v.array(v.unknown()),
      latest: listOf(double, this.outputNames.length),
    });
    for (const [code, lane] of readSaved(listOf(savedLane, groups.length), saved, "carried").entries()) {
      const { states, latest } = this.of(groups[code], undefined);
      const savedStates = readSaved(listOf(v.unknown(), states.length), lane.states, "carried.states");
      for (const [position, state] of states.entries()) loadState(state, savedStates[position], "carried");
      Object.assign(latest, lane.latest);
    }
  }

  private add(group: Group, journal: Journal | undefined): Lane {
    const lane = this.create(group);
    group.lanes[this.number] = lane;
    journal?.record(() => {
      group.lanes[this.number] = undefined;
    });
    return lane;
  }

  private create(group: Group): Lane {
    const latest: number[] = [];
    for (let position = 0; position < this.outputNames.length; position++) latest.push(Number.NaN);
    return { states: this.createStates(group), latest };
  }
}
