import * as v from "valibot";
import { type Cell, double, Kernel, listOf, readSaved, type Undo } from "../../src/authoring.js";

const savedCell = v.union([v.null(), v.boolean(), v.string(), double, v.strictObject({ date: double })]);

/** Some cells of a group's last row, of any kind. The list is replaced, and never changed. */
export class LastCells extends Kernel {
  cells: readonly Cell[];

  constructor(count: number) {
    super();
    this.cells = new Array<Cell>(count).fill(null);
  }

  save(): unknown {
    return this.cells.map((cell) => (cell instanceof Date ? { date: cell.getTime() } : cell));
  }

  load(saved: unknown): void {
    this.cells = readSaved(listOf(savedCell, this.cells.length), saved, "cells").map((cell) =>
      typeof cell === "object" && cell !== null ? new Date(cell.date) : cell,
    );
  }

  checkpoint(): Undo {
    const { cells } = this;
    return () => {
      this.cells = cells;
    };
  }
}
