import {
  type Arrangement,
  arrange,
  type Cell,
  type Column,
  type Table,
  toCell,
} from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { finiteOrNaN } from "../../src/math/arrays.js";
import { countUpTo } from "../../src/math/sorted.js";

export interface JoinedLayout {
  readonly time: string;
  /** Empty if the table's rows are for every group. */
  readonly groupBy: readonly string[];
  readonly columns: readonly string[];
  readonly textColumns: readonly string[];
}

/** One series of the table: its times in order, and the row that has each. */
interface Series {
  readonly times: number[];
  readonly rows: number[];
}

const NO_ROW = -1;

/** The table of an as-of join, indexed by group and time. */
export class JoinedTable {
  private readonly series = new Map<string, Series>();
  private readonly cells: Cell[][];
  private rowCount = 0;

  constructor(private readonly layout: JoinedLayout) {
    this.cells = layout.columns.map(() => []);
  }

  /** Rows may come in any order. Of two with one time, the one added later counts. */
  add(table: Table): void {
    const { arrangement, columns } = this.read(table);
    const { keys, bounds, order, times = [] } = arrangement;
    for (const [position, column] of columns.entries())
      for (const cell of column) this.cells[position].push(cell);
    for (const [code, key] of keys.entries()) {
      const series = this.series.get(key) ?? { times: [], rows: [] };
      this.series.set(key, series);
      for (let at = bounds[code]; at < bounds[code + 1]; at++) {
        const row = order ? order[at] : at;
        const position = countUpTo(series.times, times[row]);
        series.times.splice(position, 0, times[row]);
        series.rows.splice(position, 0, this.rowCount + row);
      }
    }
    this.rowCount += table.length;
  }

  /** The table's columns for a batch: for each row, the last that was known by its time and is not too old. */
  lookUp({ keys, bounds, order }: Arrangement, times: Float64Array, delay: number, maxAge: number): Column[] {
    const matches = new Int32Array(times.length).fill(NO_ROW);
    for (const [code, key] of keys.entries()) {
      const series = this.series.get(this.layout.groupBy.length > 0 ? key : "");
      for (let at = bounds[code]; series && at < bounds[code + 1]; at++) {
        const row = order ? order[at] : at;
        const latest = countUpTo(series.times, times[row] - delay) - 1;
        if (latest >= 0 && times[row] - delay - series.times[latest] <= maxAge)
          matches[row] = series.rows[latest];
      }
    }
    return this.cells.map((cells, position) => {
      if (this.isText(position)) return Array.from(matches, (row) => (row === NO_ROW ? null : cells[row]));
      return new Float64Array(matches).map((row) => (row === NO_ROW ? Number.NaN : Number(cells[row])));
    });
  }

  private isText(position: number): boolean {
    return this.layout.textColumns.includes(this.layout.columns[position]);
  }

  private read(table: Table): { arrangement: Arrangement; columns: Cell[][] } {
    const { time, groupBy, columns } = this.layout;
    try {
      return {
        arrangement: arrange(table, { time, groupBy }),
        columns: columns.map((name, position) =>
          this.isText(position)
            ? Array.from(table.raw(name), toCell)
            : Array.from(table.numbers(name), finiteOrNaN),
        ),
      };
    } catch (error) {
      if (!(error instanceof NopeekError)) throw error;
      const where =
        error.row === undefined ? "in the joined table" : `in row ${error.row} of the joined table`;
      throw new NopeekError(error.code, `${where}, ${error.reason}`, { column: error.column });
    }
  }
}
