import { locate } from "../errors.js";
import type { Group } from "../feature/groups.js";
import type { Lane } from "../feature/lane.js";
import type { LiveRow, RowPlan, RowStep } from "../feature/row-plan.js";
import type { RawRow } from "../feature/runner.js";
import { ReusableBlock } from "../kernels/block.js";
import type { AnyState } from "../state/carried.js";
import type { Journal } from "../state/journal.js";
import type { StepDefinition } from "./definition.js";
import type { Model, Unit } from "./unit.js";

/**
 * A unit's work on a live row, as a block of one row. The block's arrays are views of the row's numbers, so outputs
 * are written where later steps read them.
 */
export class UnitOnRow implements RowStep {
  private readonly row: LiveRow;
  private readonly cells: () => RawRow;
  private readonly runBlock: StepDefinition["run"];
  private readonly hasTime: boolean;
  private readonly commonModel: Model | undefined;
  /** The inputs, the outputs and the time stand one after another from here. */
  private readonly firstPlace: number;
  /** Where each input's value is found. The unit works on a copy, which it is free to change. */
  private readonly sources: number[] = [];
  /** The inputs that no earlier step has put there. */
  private readonly toParse: number[] = [];
  readonly outputPlaces: readonly number[];
  private block: ReusableBlock | undefined = undefined;

  constructor(
    private readonly label: string,
    definition: StepDefinition,
    private readonly unit: Unit,
    private readonly lane: Lane<AnyState>,
    plan: RowPlan,
  ) {
    const { inputs, outputCount, keptPositions } = unit;
    this.row = plan.row;
    this.cells = plan.cellsOf(inputs.filter(({ kind }) => kind !== "number").map(({ name }) => name));
    this.runBlock = definition.run;
    this.hasTime = definition.needsTime !== undefined;
    this.firstPlace = plan.row.reserve(inputs.length + outputCount + 1);
    this.outputPlaces = keptPositions.map((position) => this.firstPlace + inputs.length + position);
    for (const [position, { name, kind }] of inputs.entries()) {
      const known = kind === "number" ? (plan.written.get(name) ?? plan.parsed.get(name)) : undefined;
      const source = known ?? plan.row.reserve(1);
      this.sources.push(source);
      if (known === undefined) this.toParse.push(position);
      if (known === undefined && kind === "number") plan.parsed.set(name, source);
    }
    this.commonModel = unit.learnedPerGroup ? undefined : unit.modelFor(undefined);
  }

  run(group: Group, journal: Journal | undefined): void {
    const { lane, outputPlaces } = this;
    const block = this.block ?? this.createBlock();
    try {
      if (this.toParse.length > 0) this.parseCells();
      block.isComplete = this.copyInputs();
      if (this.hasTime) block.times[0] = group.lastTime;
      block.releaseScratch();
      this.runBlock(block, lane.enter(group, journal), this.commonModel ?? this.unit.modelFor(group));
    } catch (error) {
      throw locate(error, { step: this.label });
    }
    const { numbers } = this.row;
    const { store, at } = lane.latest;
    for (let output = 0; output < outputPlaces.length; output++)
      store[at + output] = numbers[outputPlaces[output]];
  }

  /** Says whether all are present. */
  private copyInputs(): boolean {
    const { sources, firstPlace } = this;
    const { numbers } = this.row;
    let isComplete = true;
    for (let position = 0; position < sources.length; position++) {
      const value = numbers[sources[position]];
      // The row began as all NaN.
      if (Number.isFinite(value)) numbers[firstPlace + position] = value;
      else isComplete = false;
    }
    return isComplete;
  }

  private parseCells(): void {
    const { toParse, sources, unit } = this;
    const cells = this.cells();
    for (let entry = 0; entry < toParse.length; entry++)
      this.row.numbers[sources[toParse[entry]]] = unit.readCell(cells, toParse[entry]);
  }

  private createBlock(): ReusableBlock {
    const block = new ReusableBlock(this.sources.length, this.unit.outputCount);
    let place = this.firstPlace;
    const view = (): Float64Array => this.row.numbers.subarray(place, ++place);
    block.begin(1);
    block.inputs = block.inputs.map(view);
    block.outputs = block.outputs.map(view);
    block.times = view();
    this.block = block;
    return block;
  }
}
