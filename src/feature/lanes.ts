import * as v from "valibot";
import { type AnyState, loadState, saveState } from "../state/carried.js";
import type { Journal } from "../state/journal.js";
import { NO_SLOT } from "../state/state-table.js";
import { double, listOf, readSaved } from "../state/validate.js";
import type { Group, Groups, Schedule } from "./groups.js";
import type { Lane } from "./lane.js";

/** One step's lanes: one for each of its units, whose outputs stand in the same order in `outputNames`. */
export class Lanes<Carried extends AnyState> {
  constructor(
    private readonly groups: Groups,
    private readonly outputNames: readonly string[],
    readonly all: readonly Lane<Carried>[],
    /** The lanes that have a state to save, beside their outputs. */
    private readonly carrying = all,
  ) {
    for (const lane of all) groups.addLane(lane);
  }

  /** Keeps the outputs of each group's last row. */
  noteLatest(
    { groups, bounds, order }: Schedule,
    columns: readonly Float64Array[],
    journal: Journal | undefined,
  ): void {
    let first = 0;
    for (const lane of this.all) {
      const { latest } = lane;
      for (let code = 0; code < groups.length; code++) {
        if (groups[code].slot === NO_SLOT) continue;
        lane.enter(groups[code], journal);
        const lastRow = order ? order[bounds[code + 1] - 1] : bounds[code + 1] - 1;
        for (let position = 0; position < latest.size; position++)
          latest.store[latest.at + position] = columns[first + position][lastRow] ?? Number.NaN;
      }
      first += latest.size;
    }
  }

  latestValues(group: Group): number[] {
    return this.all.flatMap((lane) => {
      lane.enter(group, undefined);
      return lane.latest.read();
    });
  }

  latest(group: Group | undefined): [string, number][] {
    const values = group && this.latestValues(group);
    return this.outputNames.map((name, position) => [name, values?.[position] ?? Number.NaN]);
  }

  save(): unknown {
    return this.groups.list().map((group) => ({
      states: this.carrying.map((lane) => saveState(lane.enter(group, undefined))),
      latest: this.latestValues(group),
    }));
  }

  load(saved: unknown): void {
    const groups = this.groups.list();
    const savedGroup = v.strictObject({
      states: listOf(v.unknown(), this.carrying.length),
      latest: listOf(double, this.outputNames.length),
    });
    const savedGroups = readSaved(listOf(savedGroup, groups.length), saved, "carried");
    for (const [code, { states, latest }] of savedGroups.entries()) {
      for (const [number, lane] of this.carrying.entries())
        loadState(lane.enter(groups[code], undefined), states[number], "carried");
      let first = 0;
      for (const lane of this.all) {
        lane.enter(groups[code], undefined);
        lane.latest.write(latest.slice(first, first + lane.latest.size));
        first += lane.latest.size;
      }
    }
  }
}
