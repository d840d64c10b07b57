import * as v from "valibot";
import {
  defineRowStep,
  duration,
  type Input,
  invalidOption,
  isNumeric,
  missingColumn,
  option,
  type Scope,
  Table,
  toCell,
} from "../../src/authoring.js";
import { BUSINESS_DAYS, MONTH_END, spacingOf } from "../../src/time/spacing.js";
import { timeLike } from "../../src/time/time-cell.js";
import { absentTimes, findGaps, type Gap } from "./gaps.js";
import { LastCells } from "./last-cells.js";

const BUSINESS_DAY = "businessDay";
const PREVIOUS = "previous";

const filler = v.union([v.pipe(v.number(), v.finite()), v.literal(PREVIOUS)]);
const boundSchema = v.strictObject({
  constants: v.array(v.strictTuple([v.string(), v.number()])),
  repeated: v.array(v.string()),
});

type Filler = v.InferOutput<typeof filler>;
type Fill = Filler | Readonly<Record<string, Filler>>;

/** Which columns get a number in a new row, and which repeat the row before. */
function bindFill(table: Table, fill: Fill | undefined, scope: Scope): v.InferOutput<typeof boundSchema> {
  const { time, groupBy } = scope.settings;
  const open = table.names.filter((name) => name !== time && !groupBy.includes(name));
  if (fill === undefined || fill === PREVIOUS) return { constants: [], repeated: fill ? open : [] };
  if (typeof fill === "number") {
    const numeric = open.filter((name) => isNumeric(table.raw(name)));
    return { constants: numeric.map((name) => [name, fill]), repeated: [] };
  }
  const names = Object.keys(fill);
  for (const name of names) {
    if (!table.has(name)) throw missingColumn(name, table.names);
    if (!open.includes(name)) throw invalidOption(`"fill" cannot set "${name}", which orders the rows.`);
  }
  return {
    constants: names.flatMap((name): [string, number][] =>
      fill[name] === PREVIOUS ? [] : [[name, fill[name]]],
    ),
    repeated: names.filter((name) => fill[name] === PREVIOUS),
  };
}

/** A column with each gap's cells before the row that ends it. */
function insert(
  cells: ArrayLike<unknown>,
  gaps: readonly Gap[],
  cellsOf: (gap: Gap) => readonly unknown[],
): unknown[] {
  const result: unknown[] = [];
  let next = 0;
  for (let row = 0; row < cells.length; row++) {
    if (gaps[next]?.row === row) for (const cell of cellsOf(gaps[next++])) result.push(cell);
    result.push(cells[row]);
  }
  return result;
}

function repeat({ count }: Gap, cell: unknown): unknown[] {
  return new Array<unknown>(count).fill(cell);
}

/**
 * Inserts a row for each time that a group lacks, so that later steps can count rows. It returns **more rows than it
 * is given**, with all their columns, and `is_filled`: 1 on a new row, and 0 on the others.
 *
 * A gap is known only once it ends, so its rows come out just before the group's next row, in whichever call brings
 * that. Nothing is added before a group's first row or after its last. A row that is off the grid stands for the
 * nearest step. Month ends are filled with month ends, unless earlier rows show a fixed day such as the 30th.
 *
 * Warm-up: none. The warm-up of later steps counts the new rows too.
 *
 * Missing values: a new row has its time and its group. Its other cells are missing, unless `fill` sets them. The
 * missing cells of given rows stay as they are.
 *
 * @example
 * const daily = new FillGaps({ time: "day", every: "1d", fill: { sold: 0, price: "previous" } });
 * const frame = daily.fit({ day: ["2024-01-01", "2024-01-03"], sold: [5, 7], price: [2, 3] });
 * frame.toRows()[1]; // => { day: "2024-01-02", sold: 0, price: 2, is_filled: 1 }
 */
export class FillGaps extends defineRowStep({
  type: "FillGaps",
  summary: "Inserts the rows that a regular series lacks, and marks them.",
  options: {
    every: option.custom(
      "The spacing of the rows. Business days are Monday to Friday.",
      'a duration such as "1h", "1d" or "1mo", or "businessDay"',
      v.union([duration, v.literal(BUSINESS_DAY)]),
    ),
    fill: option.custom<Fill, { optional: true }>(
      "The cells of a new row: a number for every numeric column, the previous row's cells, or either by column.",
      'a number, "previous", or an object that gives one of these for each column that it names',
      v.union([filler, v.record(v.string(), filler)]),
      { optional: true },
    ),
    maxRows: option.count("A call that would insert more rows is refused.", { default: 1_000_000 }),
  },
  rows: "inserts",
  needsTime: true,
  measuresTime: () => true,
  name: () => "is_filled",
  bind(table, { options, scope }) {
    if (!scope.feedsAcrossGroups || scope.settings.groupBy.length === 0)
      return bindFill(table, options.fill, scope);
    throw invalidOption(
      "a later step works across groups, and a gap's rows come too late for it. Fill the gaps before this pipeline.",
    );
  },
  boundSchema,
  inputs: (): Input[] => [],
  outputs: ({ name }) => [name],
  prepare: ({ options: { every } }) => (every === BUSINESS_DAY ? BUSINESS_DAYS : spacingOf(every)),
  state: ({ bound }) => ({
    lastTime: Number.NaN,
    day: MONTH_END,
    last: new LastCells(bound.repeated.length),
  }),
  run(batch, { name, options, scope, bound: { constants, repeated }, prepared: spacing }) {
    const { table, schedule, times, stateOf } = batch;
    const { time, groupBy, clock } = scope.settings;
    const gaps = findGaps(batch, spacing, clock, options.maxRows);
    const numbers = new Map(constants);
    const newCells = (column: string): ((gap: Gap) => unknown[]) => {
      const cells = table.raw(column);
      if (column === time)
        return (gap) => absentTimes(gap, spacing, clock).map((at) => timeLike(cells[gap.row], at, clock));
      if (groupBy.includes(column)) return (gap) => repeat(gap, cells[gap.row]);
      const kept = repeated.indexOf(column);
      if (kept < 0) return (gap) => repeat(gap, numbers.get(column) ?? null);
      return (gap) =>
        repeat(gap, gap.previousRow < 0 ? stateOf(gap.group).last.cells[kept] : cells[gap.previousRow]);
    };
    const rows = Int32Array.from({ length: table.length }, (_, row) => table.originOf(row));
    const origins = Int32Array.from(
      insert(rows, gaps, (gap) => repeat(gap, rows[gap.row])),
      Number,
    );
    const columns = table.names.map((column): [string, ArrayLike<unknown>] => [
      column,
      gaps.length === 0 ? table.raw(column) : insert(table.raw(column), gaps, newCells(column)),
    ]);
    const marks = insert(new Uint8Array(table.length), gaps, (gap) => repeat(gap, 1));

    for (const [code, group] of schedule.groups.entries()) {
      const end = schedule.bounds[code + 1] - 1;
      if (end < schedule.bounds[code]) continue;
      const row = schedule.order ? schedule.order[end] : end;
      const state = stateOf(group);
      state.lastTime = times[row];
      state.last.cells = repeated.map((column) =>
        table.has(column) ? toCell(table.raw(column)[row]) : null,
      );
    }
    return new Table(origins.length, new Map(columns), undefined, origins, table.marks).extend(
      new Map([[name, Float64Array.from(marks, Number)]]),
    );
  },
}) {}
