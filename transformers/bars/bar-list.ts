import {
  type Cell,
  type Column,
  type Group,
  labelsOf,
  type Partition,
  type Table,
} from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import type { Clock } from "../../src/time/clock.js";
import { showInstant } from "../../src/time/instant.js";

export const BAR_PARTS = ["open", "high", "low", "close", "volume"] as const;
export const CELL_FORMS = ["number", "date", "text"] as const;

const MOST_BARS_IN_A_CALL = 20_000_000;

export type CellForm = (typeof CELL_FORMS)[number];
export type Bar = Record<(typeof BAR_PARTS)[number], number>;

/** The form of a column's cells, which the bars give back in their own time and group columns. */
export function formOf(table: Table, column: string): CellForm {
  const cell = table.raw(column)[0];
  if (cell instanceof Date) return "date";
  return typeof cell === "string" || typeof cell === "boolean" ? "text" : "number";
}

/** The bars that one call has closed. */
export class BarList {
  private readonly causes: number[] = [];
  private readonly stamps: number[] = [];
  private readonly owners: Group[] = [];
  private readonly parts: number[][] = BAR_PARTS.map(() => []);

  /** `cause` is the input row that closed the bar. */
  add(bar: Bar, stamp: number, group: Group, cause: number): void {
    if (this.causes.push(cause) > MOST_BARS_IN_A_CALL) {
      const reason = `one call would make over ${MOST_BARS_IN_A_CALL} bars. Check the times, or send smaller batches.`;
      throw new NopeekError("INVALID_DATA", reason, { row: cause });
    }
    this.stamps.push(stamp);
    this.owners.push(group);
    const [opens, highs, lows, closes, volumes] = this.parts;
    opens.push(bar.open);
    highs.push(bar.high);
    lows.push(bar.low);
    closes.push(bar.close);
    volumes.push(bar.volume);
  }

  toTable(source: Table, partition: Partition, timeForm: CellForm, groupForms: readonly CellForm[]): Table {
    const { time = "", groupBy, clock } = partition.settings;
    const columns = new Map<string, Column>([[time, timeColumn(this.stamps, timeForm, clock)]]);
    const labels = groupBy.length > 0 ? this.owners.map(({ key }) => labelsOf(key, partition.settings)) : [];
    for (const [position, name] of groupBy.entries()) {
      columns.set(
        name,
        groupColumn(
          labels.map((parts) => parts[position]),
          groupForms[position],
        ),
      );
    }
    for (const [position, name] of BAR_PARTS.entries())
      columns.set(name, Float64Array.from(this.parts[position]));
    return source.replace(columns, Int32Array.from(this.causes));
  }
}

function timeColumn(stamps: readonly number[], form: CellForm, clock: Clock): Column {
  if (form === "number") return Float64Array.from(stamps).map((stamp) => clock.toNumber(stamp));
  return stamps.map((stamp) => (form === "date" ? new Date(stamp) : showInstant(stamp)));
}

/** A label stays text unless it reads back from the form that the first fit's had. */
function groupColumn(labels: readonly string[], form: CellForm): Column {
  const cells = labels.map((label): Cell => {
    if (form === "number" && String(Number(label)) === label) return Number(label);
    return form === "date" && new Date(label).toJSON() === label ? new Date(label) : label;
  });
  return form === "number" && cells.every((cell) => typeof cell === "number")
    ? Float64Array.from(cells)
    : cells;
}
