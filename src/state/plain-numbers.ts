// Numbers that a state holds outside any kernel. A state table copies them out and in when the group changes.
import { Memory } from "./memory.js";

export interface PlainNumbers {
  readonly memory: Memory;
  /** From the state to the memory. */
  save(): void;
  /** From the memory to the state. */
  load(): void;
}

/** A record's number or boolean. */
export class PlainMember implements PlainNumbers {
  readonly memory: Memory;
  private readonly isFlag: boolean;

  constructor(
    private readonly record: Record<string, unknown>,
    private readonly name: string,
  ) {
    this.memory = new Memory([Number(record[name])]);
    this.isFlag = typeof record[name] === "boolean";
  }

  save(): void {
    this.memory.store[this.memory.at] = Number(this.record[this.name]);
  }

  load(): void {
    const value = this.memory.store[this.memory.at];
    this.record[this.name] = this.isFlag ? value === 1 : value;
  }
}

export class PlainArray implements PlainNumbers {
  readonly memory: Memory;

  constructor(private readonly array: Float64Array) {
    this.memory = new Memory([...array]);
  }

  save(): void {
    this.memory.store.set(this.array, this.memory.at);
  }

  load(): void {
    const { array } = this;
    const { store, at } = this.memory;
    for (let position = 0; position < array.length; position++) array[position] = store[at + position];
  }
}
