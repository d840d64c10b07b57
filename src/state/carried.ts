import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { isRecord, mapValues, setOwn } from "../records.js";
import { show } from "../wording.js";
import type { Undo } from "./journal.js";
import { PlainArray, PlainMember } from "./plain-numbers.js";
import type { StateTable } from "./state-table.js";
import { double, readDouble, readDoubles, readList, readRecord, readSaved } from "./validate.js";

/** A piece of state that looks after its own saving and rollback. */
export abstract class Kernel {
  /** What the state means, as plain data. */
  abstract save(): unknown;
  /** Takes over saved state, on a new kernel. Throws if the state is damaged. */
  abstract load(saved: unknown): void;
  /** Returns a function that takes back everything done after this call. */
  abstract checkpoint(): Undo;

  /** @internal See `moveState`. From then on, the table sees to rollback. */
  moveInto(_table: StateTable): boolean {
    return false;
  }
}

export type StatePart = number | boolean | undefined | Float64Array | Kernel | State | StatePart[];

/** What a feature carries from row to row, for one group. */
export interface State {
  [name: string]: StatePart;
}

/** All that one unit carries for one group. */
export type AnyState = State | Kernel;

/** A kernel whose state is a record of numbers or other kernels. */
export abstract class RecordKernel extends Kernel {
  protected abstract readonly state: State;

  save(): unknown {
    return saveState({ ...this.state });
  }

  load(saved: unknown): void {
    loadState(this.state, saved, "kernel");
  }

  checkpoint(): Undo {
    return checkpointState(this.state);
  }

  /** @internal */
  override moveInto(table: StateTable): boolean {
    return moveState(this.state, table);
  }
}

export function isStateRecord(part: StatePart): part is State {
  return isRecord(part) && Object.getPrototypeOf(part) === Object.prototype;
}

export function saveState(part: StatePart): unknown {
  if (part === undefined || typeof part === "number" || typeof part === "boolean") return part;
  if (part instanceof Kernel) return part.save();
  if (part instanceof Float64Array) return Array.from(part);
  if (Array.isArray(part)) return part.map(saveState);
  if (isStateRecord(part)) return mapValues(part, saveState);
  const reason = `a feature's state holds ${show(part)}, which cannot be saved. Keep it to numbers, booleans, kernels, Float64Arrays, arrays and plain objects.`;
  throw new NopeekError("INVALID_STATE", reason);
}

/** Fills a new state with saved values. The new state's shape is what the saved one is checked against. */
export function loadState(fresh: StatePart, saved: unknown, path: string): StatePart {
  // JavaScript callers may start a number as null.
  if (fresh === undefined || fresh === null) return readSaved(v.nullish(double), saved, path) ?? undefined;
  if (typeof fresh === "number") return readDouble(saved, path);
  if (typeof fresh === "boolean") return readSaved(v.boolean(), saved, path);
  if (fresh instanceof Kernel) fresh.load(saved);
  else if (fresh instanceof Float64Array) fresh.set(readDoubles(saved, path, fresh.length));
  else if (Array.isArray(fresh)) return loadList(fresh, saved, path);
  else loadRecord(fresh, saved, path);
  return fresh;
}

/** A list of numbers may grow and shrink; any other list keeps its length. */
function loadList(fresh: StatePart[], saved: unknown, path: string): StatePart[] {
  if (fresh.every((item) => typeof item === "number")) return [...readDoubles(saved, path)];
  const items = readList(saved, path, fresh.length);
  return fresh.map((item, position) => loadState(item, items[position], `${path}.${position}`));
}

/** A record within a state may gain members, as a table of counts does, if it starts empty. Those hold numbers. */
function loadRecord(fresh: State, saved: unknown, path: string): void {
  const names = Object.keys(fresh);
  if (names.length === 0 && path.includes(".") && isRecord(saved)) {
    for (const [name, value] of Object.entries(saved))
      setOwn(fresh, name, readSaved(v.union([double, v.boolean()]), value, `${path}.${name}`));
    return;
  }
  const parts = readRecord(saved, names, path);
  for (const name of names) fresh[name] = loadState(fresh[name], parts[name], `${path}.${name}`);
}

export function checkpointState(state: StatePart): Undo {
  const undos: Undo[] = [];
  collectUndos(state, undos);
  return () => {
    for (const undo of undos) undo();
  };
}

function collectUndos(part: StatePart, undos: Undo[]): void {
  if (typeof part !== "object" || part === null) return;
  if (part instanceof Kernel) {
    undos.push(part.checkpoint());
  } else if (part instanceof Float64Array) {
    const before = part.slice();
    undos.push(() => part.set(before));
  } else if (Array.isArray(part)) {
    const before = part.slice();
    undos.push(() => Object.assign(part, before, { length: before.length }));
    for (const item of before) collectUndos(item, undos);
  } else {
    const before = { ...part };
    undos.push(() => {
      for (const name in part) if (!Object.hasOwn(before, name)) delete part[name];
      Object.assign(part, before);
    });
    for (const name in before) collectUndos(before[name], undos);
  }
}

/** Each change of group copies an array out and in, so a longer one is better off as each group's own. */
const LONGEST_PLAIN_ARRAY = 64;

/**
 * Moves a new state's numbers into a table, so that it can serve every group. False if some part cannot lie in one;
 * the table and the state are then of no further use.
 */
export function moveState(part: StatePart, table: StateTable): boolean {
  // What starts as undefined may become anything.
  if (typeof part !== "object" || part === null) return false;
  if (part instanceof Kernel) return part.moveInto(table);
  if (part instanceof Float64Array) {
    if (part.length > LONGEST_PLAIN_ARRAY) return false;
    table.addPlain(new PlainArray(part));
    return true;
  }
  // An empty list is one of numbers, and those may grow.
  if (Array.isArray(part)) return part.length > 0 && part.every((item) => moveState(item, table));
  for (const [name, member] of Object.entries(part)) {
    if (typeof member === "number" || typeof member === "boolean")
      table.addPlain(new PlainMember(part, name));
    else if (!moveState(member, table)) return false;
  }
  return true;
}
