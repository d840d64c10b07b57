import { type Column, checkMeasuredTimes, type Table, type Warn } from "../../src/authoring.js";
import { ascendingOrder } from "../../src/math/order.js";
import { countUpTo } from "../../src/math/sorted.js";
import type { Clock } from "../../src/time/clock.js";
import type { Duration } from "../../src/time/duration.js";
import { isBareDate } from "../../src/time/instant.js";
import type { Key } from "./join-keys.js";
import { inJoinedTable, JoinedColumns, NO_ROW, nameIn } from "./joined-columns.js";
import { KeyIndex } from "./key-index.js";
import { cutDigits, requireSameStyle, styleOf, type TimeStyle } from "./time-checks.js";

export interface JoinRules {
  readonly dataTime: string;
  readonly tableTime: string;
  /** Empty if the table's rows are for every group. */
  readonly keys: readonly Key[];
  readonly columns: readonly string[];
  readonly delay: Duration;
  readonly maxAge: Duration | undefined;
  readonly clock: Clock;
  readonly warn: Warn;
}

/** The rows of one key, in the order of their own times. */
interface Series {
  readonly times: number[];
  /** When this row or a later one is first known. A delay of months can make a later row known sooner. */
  readonly knownFrom: number[];
  readonly rows: number[];
}

const TOO_FINE =
  'times count to the microsecond, so a row of the joined table was matched with one that is some nanoseconds earlier. Add a "delay" such as "0.001ms".';

/** The table of an as-of join, indexed by key and time. */
export class JoinedTable {
  private readonly series: KeyIndex<Series>;
  private readonly columns: JoinedColumns;
  /** By row of the table. */
  private readonly usableUntil: number[] = [];
  private readonly cutDigits: number[] = [];
  private style: TimeStyle | undefined;

  constructor(
    private readonly rules: JoinRules,
    table: Table,
  ) {
    this.series = new KeyIndex(rules.keys, rules.warn);
    this.columns = new JoinedColumns(rules.columns, table);
    this.add(table);
  }

  /** Rows may come in any order. Of two with one time, the one added later counts. */
  add(table: Table): void {
    const { clock, delay, maxAge, warn } = this.rules;
    const time = nameIn(table, this.rules.tableTime);
    const { times, keys, cells } = inJoinedTable(() => {
      if (delay.amount > 0 || maxAge) checkMeasuredTimes(table, time, clock, warn);
      return {
        times: table.times(time, false, clock),
        keys: this.series.read(table),
        cells: this.columns.read(table),
      };
    });
    const stamps = table.raw(time);
    const style = styleOf(stamps, times, clock);
    requireSameStyle(this.style, style, time);
    const after = (wait: Duration) => (from: number, row: number) =>
      clock.shift(from, wait, 1, isBareDate(stamps[row]));
    const known = times.map(after(delay));
    const until = known.map(maxAge ? after(maxAge) : () => Number.POSITIVE_INFINITY);

    this.style ??= style;
    for (const row of ascendingOrder(times))
      this.insert(keys[row], times[row], known[row], this.columns.rowCount + row);
    for (let row = 0; row < table.length; row++) {
      this.usableUntil.push(until[row]);
      this.cutDigits.push(cutDigits(stamps[row], clock));
    }
    this.columns.add(cells);
  }

  /** The outputs of a batch: for each row, the last of the table that was known by its time and is not too old. */
  lookUp(data: Table, times: Float64Array, stepName: string): Map<string, Column> {
    const { clock, dataTime, warn } = this.rules;
    const stamps = data.raw(dataTime);
    requireSameStyle(this.style, styleOf(stamps, times, clock), dataTime);
    const { codes, entries } = this.series.match(data);
    const matches = new Int32Array(times.length).fill(NO_ROW);
    for (let row = 0; row < times.length; row++) {
      const series = entries[codes[row]];
      const latest = series ? countUpTo(series.knownFrom, times[row]) - 1 : -1;
      if (!series || latest < 0 || times[row] > this.usableUntil[series.rows[latest]]) continue;
      matches[row] = series.rows[latest];
      const cut = this.cutDigits[matches[row]];
      if (cut > 0 && series.knownFrom[latest] === times[row] && cut > cutDigits(stamps[row], clock))
        warn({ code: "TIME_PRECISION", reason: TOO_FINE, column: dataTime });
    }
    return this.columns.pick(matches, stepName);
  }

  private insert(key: string, time: number, known: number, row: number): void {
    const series = this.series.get(key) ?? { times: [], knownFrom: [], rows: [] };
    if (series.rows.length === 0) this.series.set(key, series);
    const { times, knownFrom, rows } = series;
    const position = countUpTo(times, time);
    times.splice(position, 0, time);
    rows.splice(position, 0, row);
    knownFrom.splice(position, 0, Math.min(known, knownFrom[position] ?? known));
    for (let at = position - 1; at >= 0 && knownFrom[at] > known; at--) knownFrom[at] = known;
  }
}
