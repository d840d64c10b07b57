import {
  type Data,
  defineRowStep,
  invalidOption,
  type Settings,
  type Table,
  toTable,
} from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { listNames } from "../../src/wording.js";
import { type By, byOption, type Key, requireKeys, savedKeys, sharedKeys, statedKeys } from "./join-keys.js";
import {
  chooseJoined,
  inJoinedTable,
  JoinedColumns,
  keyInputs,
  NO_ROW,
  TABLE_OPTIONS,
} from "./joined-columns.js";
import { findTableLabel, LABEL_OPTIONS, labelsOfFrame } from "./joined-labels.js";
import { KeyIndex } from "./key-index.js";

interface Options {
  readonly table: Data;
  readonly by?: By;
  readonly columns?: string | readonly string[];
}

function keysOf({ table, by }: Options, { groupBy }: Settings, dataNames: readonly string[] = []): Key[] {
  const { names } = toTable(table);
  const keys = by === undefined ? sharedKeys(groupBy, names) : statedKeys(by, groupBy, names, dataNames);
  if (keys.length > 0) return keys;
  throw invalidOption(`name the key of the table with the option "by". The table has: ${listNames(names)}.`);
}

function columnsOf({ table, columns }: Options, keys: readonly Key[], { target }: Settings): string[] {
  return chooseJoined(toTable(table), columns, [target, ...keys.map((key) => key.table)]);
}

/** Within one set of rows, a key may come again only with the same values. */
function addRows(rows: Table, index: KeyIndex<number>, columns: JoinedColumns): void {
  const { keys, cells } = inJoinedTable(() => ({ keys: index.read(rows), cells: columns.read(rows) }));
  const rowOf = new Map<string, number>();
  for (const [row, key] of keys.entries()) {
    const first = rowOf.get(key) ?? row;
    if (cells.some((column) => !Object.is(column[row], column[first]))) {
      const reason = `the rows ${first} and ${row} of the joined table give the key ${key} different values. Keep one, add a key to "by", or use AsOfJoin for values that change.`;
      throw new NopeekError("INVALID_DATA", reason);
    }
    rowOf.set(key, first);
  }
  for (const [key, row] of rowOf) index.set(key, columns.rowCount + row);
  columns.add(cells);
}

/**
 * Gives each row the row of another table that has its key, as `<column>__<name>`: each shop's region, or each
 * symbol's sector. The keys are the `groupBy` columns that the table has, in any letter case, or any columns that
 * `by` names. The table has no times, so all of it counts as known from the start. For values that change or
 * were worked out from the data, use `AsOfJoin`.
 *
 * Two rows with one key and different values are an error. `append(rows)` adds keys later, or replaces their
 * values for the rows to come. The table is saved with the feature.
 *
 * Warm-up: none.
 *
 * Missing values: a row whose key is missing, or is not in the table, gets NaN, or null in a column of text.
 *
 * @example
 * const shops = { shop: [1, 2], region: ["north", "south"] };
 * const lookup = new Lookup({ table: shops, by: "shop" });
 * lookup.fit({ shop: [2, 1, 3] }).column("region__lookup"); // => ["south", "north", null]
 */
export class Lookup extends defineRowStep({
  type: "Lookup",
  stage: "interact",
  summary: "The row of a table without times that has each row's key.",
  options: {
    ...TABLE_OPTIONS,
    ...LABEL_OPTIONS,
    by: byOption("The keys. By default the `groupBy` columns that the table has."),
  },
  admitsTies: true,
  complete: (_options, given) => labelsOfFrame(given),
  name: () => "lookup",
  bind(data, { options, scope: { settings } }) {
    const keys = keysOf(options, settings, data.names);
    requireKeys(keys, data);
    return keys;
  },
  boundSchema: savedKeys,
  inputs: ({ options, scope: { settings }, bound = keysOf(options, settings) }) => keyInputs(bound, settings),
  outputs: ({ options, scope: { settings }, name, bound = keysOf(options, settings) }) =>
    columnsOf(options, bound, settings).map((column) => `${column}__${name}`),
  start: () => "unknown",
  // Without times, nothing tells when a label of the table is known.
  ownLabel: (output, { options, name }) =>
    findTableLabel(options.tableLabels, output, name) && { delay: Number.POSITIVE_INFINITY, groupBy: [] },
  prepare({ options, scope: { settings, warn }, bound }) {
    const table = toTable(options.table);
    const index = new KeyIndex<number>(bound, warn);
    const columns = new JoinedColumns(columnsOf(options, bound, settings), table);
    addRows(table, index, columns);
    return { index, columns };
  },
  run({ table }, { name, prepared: { index, columns } }) {
    const { codes, entries } = index.match(table);
    return columns.pick(
      codes.map((code) => entries[code] ?? NO_ROW),
      name,
    );
  },
  append: (rows, { prepared: { index, columns } }) => addRows(rows, index, columns),
}) {}
