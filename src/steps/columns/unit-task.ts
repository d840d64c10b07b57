import type { Partition } from "../../engine/partition.js";
import type { RowPlan, RowTask } from "../../engine/row-plan.js";
import { ReusableBlock } from "../../kernels/block.js";
import type { GroupStates } from "../../state/state-store.js";
import type { StepDefinition } from "./definition.js";
import type { Model, Unit } from "./unit.js";

/** Adds a unit's work on a live row to the plan. */
export function planUnit(
  plan: RowPlan,
  definition: StepDefinition,
  unit: Unit,
  states: GroupStates,
  partition: Partition,
): void {
  const sources = unit.inputs.map(({ name, kind }, position) =>
    kind === "number" ? plan.numberOf(name) : plan.parse(name, (cell) => unit.readCell(cell, position)),
  );
  const { time, clock: sharedClock } = partition.settings;
  const { clock } = unit.modelFor(undefined);
  const hasOwnTime = definition.needsTime && time !== undefined && clock !== sharedClock;
  const ownTime = hasOwnTime ? plan.parse(time, (cell) => clock.read(cell, time)) : undefined;
  const first = plan.reserve(sources.length + unit.outputCount + 1);
  // A kernel may still write an output that is not used. As in a batch, that one stays missing.
  const used = new Map(
    unit.usedNames.map((name, at) => [name, first + sources.length + unit.usedPositions[at]]),
  );
  for (const name of unit.outputNames) plan.write(name, used.get(name) ?? plan.reserve(1));
  if (unit.isSkipped) return;
  plan.add(
    ({ numbers }) => new UnitTask(numbers, sources, first, definition, unit, states, partition, ownTime),
  );
}

/**
 * A live row as a block of one. The block's arrays are views of the row's numbers, so outputs are written where
 * later steps read them.
 */
class UnitTask implements RowTask {
  private readonly block: ReusableBlock;
  private readonly runBlock: StepDefinition["run"];
  private readonly hasTime: boolean;
  private readonly commonModel: Model | undefined;
  private readonly timeAt: number;

  constructor(
    private readonly numbers: Float64Array,
    /** Where each input's value is found. The unit works on a copy, which it is free to change. */
    private readonly sources: readonly number[],
    /** Those copies, the outputs and the time stand one after another from here. */
    private readonly first: number,
    definition: StepDefinition,
    private readonly unit: Unit,
    private readonly states: GroupStates,
    private readonly partition: Partition,
    /** Where the time is found, if the step reads it in another zone than its pipeline. */
    private readonly ownTime: number | undefined,
  ) {
    this.runBlock = definition.run;
    this.hasTime = definition.needsTime !== undefined;
    this.commonModel = unit.learnedPerGroup ? undefined : unit.modelFor(undefined);
    this.timeAt = first + sources.length + unit.outputCount;
    this.block = ReusableBlock.ofOneRow(numbers.subarray(first), sources.length, unit.outputCount);
  }

  run(): void {
    const { numbers, sources, first, timeAt, block } = this;
    const group = this.partition.current;
    let isComplete = true;
    for (let position = 0; position < sources.length; position++) {
      const value = numbers[sources[position]];
      const isPresent = Number.isFinite(value);
      numbers[first + position] = isPresent ? value : Number.NaN;
      if (!isPresent) isComplete = false;
    }
    for (let at = first + sources.length; at < timeAt; at++) numbers[at] = Number.NaN;
    if (this.hasTime) numbers[timeAt] = this.ownTime === undefined ? group.lastTime : numbers[this.ownTime];
    block.isComplete = isComplete;
    block.releaseScratch();
    this.runBlock(block, this.states.of(group), this.commonModel ?? this.unit.modelFor(group));
  }
}
