import { checkpointState, Kernel, loadState, moveState, type State, saveState } from "./carried.js";
import type { Undo } from "./journal.js";
import { Memory } from "./memory.js";
import type { StateTable } from "./state-table.js";

/**
 * A kernel whose own numbers lie in memory, where a table serves them without a copy. They stand in the order of
 * `initial`, and are saved under its names, beside the members of `state`.
 */
export abstract class NumberKernel<Parts extends State = State> extends Kernel {
  protected readonly memory: Memory;

  constructor(
    private readonly initial: Readonly<Record<string, number>>,
    protected readonly state: Parts,
  ) {
    super();
    this.memory = new Memory(Object.values(initial));
  }

  save(): unknown {
    return saveState(this.asRecord());
  }

  load(saved: unknown): void {
    const record = this.asRecord();
    loadState(record, saved, "kernel");
    this.memory.write(Object.keys(this.initial).map((name) => Number(record[name])));
    for (const name of Object.keys(this.state)) Object.assign(this.state, { [name]: record[name] });
  }

  checkpoint(): Undo {
    const numbers = this.memory.read();
    const undoParts = checkpointState(this.state);
    return () => {
      this.memory.write(numbers);
      undoParts();
    };
  }

  /** @internal */
  override moveInto(table: StateTable): boolean {
    table.addFixed(this.memory);
    return moveState(this.state, table);
  }

  private asRecord(): State {
    const numbers = this.memory.read();
    const named = Object.keys(this.initial).map((name, position) => [name, numbers[position]]);
    return { ...Object.fromEntries(named), ...this.state };
  }
}
