import * as v from "valibot";
import { type Cell, numberOrNaN, type RawColumn, toCell } from "../frame/cells.js";
import { toPlainArray } from "../math/arrays.js";
import { loadState } from "../state/carried.js";
import { writeNumbers } from "../state/memory.js";
import { loadList, saveList } from "../state/packed-list.js";
import { NO_SLOT } from "../state/slots.js";
import type { GroupStates, StateStore } from "../state/state-store.js";
import { listOf, readDoubles, readList, readRecord, readSaved } from "../state/validate.js";
import type { Group, Schedule } from "./groups.js";
import type { Partition } from "./partition.js";

const SAVED_PARTS = ["states", "latest", "latestTexts"];
const savedText = v.union([v.string(), v.boolean(), v.null()]);

/** What one step keeps in the store for each group: the states of its kernels, and its latest outputs. */
export class Carried {
  /** Where the outputs start in a group's row of the store. */
  readonly offset: number;
  private readonly store: StateStore;

  constructor(
    readonly partition: Partition,
    readonly outputNames: readonly string[] = [],
    private readonly states: readonly GroupStates[] = [],
  ) {
    this.store = partition.store;
    this.offset = this.store.rows.reserve(outputNames.map(() => Number.NaN));
  }

  get isEmpty(): boolean {
    return this.outputNames.length === 0 && this.states.length === 0;
  }

  /** Keeps each group's last row of the columns, which are in the order of `outputNames`. */
  keepLatest({ groups, bounds, order }: Schedule, columns: readonly RawColumn[]): void {
    if (columns.length === 0) return;
    const lastRows = bounds.subarray(1, groups.length + 1).map((end) => (order ? order[end - 1] : end - 1));
    if (!columns.every((column) => column instanceof Float64Array)) {
      for (const [code, group] of groups.entries()) {
        const cells = columns.map((column) => cellAt(column, lastRows[code]));
        if (group.slot !== NO_SLOT) this.setLatest(group, cells);
      }
      return;
    }
    const { rows } = this.store;
    for (let code = 0; code < groups.length; code++) {
      if (groups[code].slot === NO_SLOT) continue;
      rows.open(groups[code].slot);
      for (let position = 0; position < columns.length; position++)
        rows.page[rows.base + this.offset + position] = columns[position][lastRows[code]];
    }
  }

  /** NaN stands for a missing output of any kind. */
  latest(group: Group): Cell[] {
    const texts = this.store.texts.get(group.slot);
    return this.latestNumbers(group).map((value, position) => texts?.get(this.offset + position) ?? value);
  }

  setLatest({ slot }: Group, cells: readonly Cell[]): void {
    const { rows, texts: kept } = this.store;
    const texts = new Map(kept.get(slot));
    for (const [position, cell] of cells.entries()) {
      if (typeof cell === "string" || typeof cell === "boolean") texts.set(this.offset + position, cell);
      else texts.delete(this.offset + position);
    }
    if (texts.size > 0) kept.set(slot, texts);
    else kept.drop(slot);
    rows.open(slot);
    const numbers = cells.map(numberOrNaN);
    writeNumbers(numbers, rows.page, rows.base + this.offset);
  }

  save(groups: readonly Group[]): unknown {
    return saveList(groups, (group, saved) => ({
      states: this.states.map((states) => saved(states.of(group))),
      latest: this.latestNumbers(group),
      latestTexts: this.latestTexts(group),
    }));
  }

  /** The groups' states must be blank. */
  load(groups: readonly Group[], saved: unknown): void {
    const { states, outputNames, store } = this;
    loadList(saved, "carried", groups.length, (entry, code) => {
      const group = groups[code];
      const parts = readRecord(entry, SAVED_PARTS, "carried");
      const savedStates = readList(parts.states, "carried.states", states.length);
      for (let unit = 0; unit < states.length; unit++)
        loadState(states[unit].of(group), savedStates[unit], "carried");
      const latest = readDoubles(parts.latest, "carried.latest", outputNames.length);
      store.rows.open(group.slot);
      writeNumbers(latest, store.rows.page, store.rows.base + this.offset);
      if (parts.latestTexts === undefined) return;
      const texts = readSaved(
        listOf(savedText, outputNames.length),
        parts.latestTexts,
        "carried.latestTexts",
      );
      this.setLatest(
        group,
        texts.map((text, at) => text ?? latest[at]),
      );
    });
  }

  private latestTexts(group: Group): Cell[] | undefined {
    if (!this.store.texts.get(group.slot)) return undefined;
    const texts = this.latest(group).map((cell) => (typeof cell === "number" ? null : cell));
    return texts.some((cell) => cell !== null) ? texts : undefined;
  }

  private latestNumbers({ slot }: Group): number[] {
    const { rows } = this.store;
    rows.open(slot);
    return toPlainArray(rows.page, rows.base + this.offset, this.outputNames.length);
  }
}

function cellAt(column: RawColumn, row: number): Cell {
  const cell = column[row];
  return typeof cell === "number" ? cell : toCell(cell);
}
