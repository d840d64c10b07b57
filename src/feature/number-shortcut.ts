import { ReusableBlock } from "../kernels/block.js";
import type { State } from "../state/carried.js";
import type { StepDefinition } from "./definition.js";
import type { Group, Lane } from "./groups.js";
import type { Model } from "./unit.js";

/** A number passes in and out through this cell, because V8 would box it as an argument or a result. */
export const NUMBER_CELL = new Float64Array(1);

/** A block of one row for a feature of one column and one output, with every lookup done in advance. */
export class NumberShortcut {
  private readonly block = new ReusableBlock(1, 1);
  private readonly state: State;
  private readonly latest: number[];
  private readonly output: Float64Array;

  constructor(
    private readonly definition: StepDefinition,
    private readonly group: Group,
    lane: Lane,
    private readonly model: Model,
  ) {
    this.state = lane.states[0];
    this.latest = lane.latest;
    this.block.begin(1);
    this.block.inputs[0] = NUMBER_CELL;
    this.output = this.block.outputs[0];
  }

  advance(): void {
    const { block, output } = this;
    if (!Number.isFinite(NUMBER_CELL[0])) NUMBER_CELL[0] = Number.NaN;
    output[0] = Number.NaN;
    block.releaseScratch();
    this.definition.run(block, this.state, this.model);
    this.group.rows++;
    NUMBER_CELL[0] = this.latest[0] = output[0];
  }
}
