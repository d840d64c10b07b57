import type { Row } from "../frame/frame.js";
import type { RowPlan } from "./row-plan.js";

/** Makes the plain objects that `update` returns, for one list of columns. */
export class RowWriter {
  /** V8 copies an object's layout at once, where adding its members one by one would turn it into a hash table. */
  private readonly blank: Row;
  private readonly cellNames: string[] = [];
  private readonly outputNames: string[] = [];
  private readonly outputPlaces: number[] = [];

  constructor(
    private readonly plan: RowPlan,
    names: readonly string[],
  ) {
    this.blank = Object.fromEntries(names.map((name) => [name, null]));
    // These are the engine's own copies of the names, which it finds without comparing their letters.
    for (const name of Object.keys(this.blank)) {
      const place = plan.written.get(name);
      if (place === undefined) {
        this.cellNames.push(name);
      } else {
        this.outputNames.push(name);
        this.outputPlaces.push(place);
      }
    }
  }

  write(cells: Row = this.blank): Row {
    const { cellNames, outputNames, outputPlaces } = this;
    const { numbers } = this.plan.row;
    // Every name is an own member by now, so even `__proto__` is safe to assign.
    const result = { ...this.blank };
    for (let position = 0; position < cellNames.length; position++)
      result[cellNames[position]] = cells[cellNames[position]];
    for (let position = 0; position < outputNames.length; position++)
      result[outputNames[position]] = numbers[outputPlaces[position]];
    return result;
  }
}
