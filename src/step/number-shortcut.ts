import type { Group } from "../feature/groups.js";
import type { Lane } from "../feature/lane.js";
import { ReusableBlock } from "../kernels/block.js";
import type { AnyState } from "../state/carried.js";
import type { Memory } from "../state/memory.js";
import type { StepDefinition } from "./definition.js";
import type { Model, Unit } from "./unit.js";

/** A number passes in and out through this cell, because V8 would box it as an argument or a result. */
export const NUMBER_CELL = new Float64Array(1);

/** A block of one row for a feature of one column and one output, with every lookup done in advance. */
export class NumberShortcut {
  private readonly block: ReusableBlock;
  private readonly model: Model;
  private readonly state: AnyState;
  private readonly latest: Memory;
  private readonly output: Float64Array;

  constructor(
    private readonly definition: StepDefinition,
    private readonly group: Group,
    lane: Lane<AnyState>,
    unit: Unit,
  ) {
    this.block = new ReusableBlock(1, unit.outputCount);
    this.model = unit.modelFor(group);
    // It is the only group, so it stays entered.
    this.state = lane.enter(group, undefined);
    this.latest = lane.latest;
    this.block.begin(1);
    this.block.inputs[0] = NUMBER_CELL;
    this.output = this.block.outputs[unit.keptPositions[0]];
  }

  advance(): void {
    const { block, output, latest } = this;
    if (!Number.isFinite(NUMBER_CELL[0])) NUMBER_CELL[0] = Number.NaN;
    if (block.outputs.length > 1) block.begin(1);
    output[0] = Number.NaN;
    block.releaseScratch();
    this.definition.run(block, this.state, this.model);
    this.group.rows++;
    NUMBER_CELL[0] = latest.store[latest.at] = output[0];
  }
}
