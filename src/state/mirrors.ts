// Plain numbers of a state that several groups share. They are copied out and in when the group changes.
import { Memory } from "./memory.js";
import type { Mirror } from "./state-table.js";

export class MemberMirror implements Mirror {
  readonly memory = new Memory(1);
  private readonly isFlag: boolean;

  constructor(
    private readonly record: Record<string, unknown>,
    private readonly name: string,
  ) {
    this.isFlag = typeof record[name] === "boolean";
  }

  put(): void {
    this.memory.store[this.memory.at] = Number(this.record[this.name]);
  }

  take(): void {
    const value = this.memory.store[this.memory.at];
    this.record[this.name] = this.isFlag ? value === 1 : value;
  }
}

export class ArrayMirror implements Mirror {
  readonly memory: Memory;

  constructor(private readonly array: Float64Array) {
    this.memory = new Memory(array.length);
  }

  put(): void {
    this.memory.store.set(this.array, this.memory.at);
  }

  take(): void {
    const { array } = this;
    const { store, at } = this.memory;
    for (let position = 0; position < array.length; position++) array[position] = store[at + position];
  }
}
