import type { Cell } from "../frame/cells.js";
import type { Row } from "../frame/frame.js";

/** Makes the plain objects that `update` returns, for one list of columns. */
export class RowWriter {
  /** V8 copies an object's layout at once, where adding its members one by one would turn it into a hash table. */
  private readonly blank: Row;
  private readonly cellNames: string[] = [];
  private readonly cellPositions: number[] = [];
  private readonly outputNames: string[] = [];
  private readonly outputPositions: number[] = [];

  constructor(
    private readonly numbers: Float64Array,
    /** Where the steps' outputs stand among the numbers. */
    outputs: ReadonlyMap<string, number>,
    names: readonly string[],
    /** The names of the cells that `write` gets. */
    given: readonly string[],
  ) {
    this.blank = Object.fromEntries(names.map((name) => [name, null]));
    const positions = new Map(given.map((name, position) => [name, position]));
    // An object's keys are V8's own copies of the names, which it finds without comparing their letters.
    for (const name of Object.keys(this.blank)) {
      const position = outputs.get(name);
      if (position === undefined) {
        this.cellNames.push(name);
        this.cellPositions.push(positions.get(name) ?? 0);
      } else {
        this.outputNames.push(name);
        this.outputPositions.push(position);
      }
    }
  }

  write(cells: readonly Cell[]): Row {
    const { cellNames, cellPositions, outputNames, outputPositions, numbers } = this;
    // Every name is an own member by now, so even `__proto__` is safe to assign.
    const result = { ...this.blank };
    for (let position = 0; position < cellNames.length; position++)
      result[cellNames[position]] = cells[cellPositions[position]];
    for (let position = 0; position < outputNames.length; position++)
      result[outputNames[position]] = numbers[outputPositions[position]];
    return result;
  }
}
