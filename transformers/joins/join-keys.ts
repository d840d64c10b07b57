// Which columns of the data and of a joined table must agree.
import * as v from "valibot";
import { type Concern, factorize, invalidOption, labelKey, option, type Table } from "../../src/authoring.js";
import { firstRepeat, toList } from "../../src/records.js";
import { listNames, show } from "../../src/wording.js";

export type By = string | readonly string[] | Readonly<Record<string, string>>;

/** One key, by its names in the data and in the joined table. */
export interface Key {
  readonly data: string;
  readonly table: string;
}

const name = v.pipe(v.string(), v.nonEmpty());
const by: v.GenericSchema<By> = v.union([name, v.array(name), v.record(v.string(), name)]);

export const savedKeys = v.array(v.strictObject({ data: v.string(), table: v.string() }));

export function byOption(doc: string): ReturnType<typeof option.custom<By, { optional: true }>> {
  const accepts =
    'a name, a list of names, or the table\'s name for each column of the data, such as { symbol: "Ticker" }';
  return option.custom(doc, accepts, by, { optional: true });
}

/** The name itself, or else the only one that differs from it in letter case alone. */
export function findName(wanted: string, names: readonly string[]): string | undefined {
  if (names.includes(wanted)) return wanted;
  const found = names.filter((other) => other.toLowerCase() === wanted.toLowerCase());
  if (found.length <= 1) return found[0];
  throw invalidOption(
    `"${wanted}" could be any of the columns ${listNames(found)}. Spell it as one of them.`,
  );
}

/** Those of the group columns that the table has. */
export function sharedKeys(groupBy: readonly string[], tableNames: readonly string[]): Key[] {
  return groupBy.flatMap((data) => {
    const table = findName(data, tableNames);
    return table === undefined ? [] : [{ data, table }];
  });
}

/** The keys that `by` states. Names that the data lacks stand for the remaining group columns, in order. */
export function statedKeys(
  stated: By,
  groupBy: readonly string[],
  tableNames: readonly string[],
  dataNames: readonly string[],
): Key[] {
  const inData = (wanted: string): string | undefined =>
    findName(wanted, groupBy) ?? findName(wanted, dataNames);
  const inTable = (wanted: string): string => {
    const found = findName(wanted, tableNames);
    if (found !== undefined) return found;
    throw invalidOption(
      `"by" names "${wanted}", which the joined table lacks. It has: ${listNames(tableNames)}.`,
    );
  };
  const pairs = isMap(stated) ? Object.entries(stated) : pairUp(toList(stated), groupBy, inData);
  const keys = pairs.map(([data, table]) => ({ data: inData(data) ?? data, table: inTable(table) }));
  const repeated = firstRepeat(keys.map(({ data }) => data));
  if (repeated === undefined) return keys;
  throw invalidOption(`"by" names "${repeated}" twice.`);
}

function isMap(stated: By): stated is Readonly<Record<string, string>> {
  return typeof stated === "object" && !Array.isArray(stated);
}

function pairUp(
  names: readonly string[],
  groupBy: readonly string[],
  inData: (name: string) => string | undefined,
): [string, string][] {
  const found = names.map(inData);
  const strangers = names.filter((_, at) => found[at] === undefined);
  const open = groupBy.filter((column) => !found.includes(column));
  const partners = strangers.length === open.length ? open : strangers;
  return names.map((table, at) => [found[at] ?? partners[strangers.indexOf(table)], table]);
}

export function requireKeys(keys: readonly Key[], data: Table): void {
  const lost = keys.find((key) => data.names.length > 0 && !data.has(key.data));
  if (!lost) return;
  throw invalidOption(
    `"by" names "${lost.data}", which the data lacks. It has: ${listNames(data.names)}. To pair two names, write by: { name_in_data: "${lost.table}" }.`,
  );
}

/** The warning for a table that has none of the group columns. It names a column that looks like one. */
export function lackOfKeys(groupBy: readonly string[], table: Table, data: Table, time: string): Concern {
  const candidates = table.names.filter((column) => column !== time);
  const likely = groupBy.flatMap((key) => {
    const column =
      candidates.find((other) => isNamedLike(key, other)) ??
      candidates.find((other) => holdsLabelsOf(table, other, data, key));
    return column === undefined ? [] : [[key, column] as const];
  });
  const pairs = likely.map(([key, column]) => `${show(key)}: ${show(column)}`).join(", ");
  const advice =
    likely.length > 0
      ? `Its ${likely.map(([, column]) => show(column)).join(" and ")} looks like a key: if so, set by: { ${pairs} }.`
      : 'If it has keys, name them with "by".';
  const reason = `the joined table lacks ${groupBy.map(show).join(" and ")}, so every group reads all its rows. ${advice} If it is meant for all groups, set by: [].`;
  return { code: "JOIN_KEYS", reason };
}

function isNamedLike(key: string, column: string): boolean {
  const [a, b] = [key, column].map((text) => text.toLowerCase().replace(/[^\p{L}\d]/gu, ""));
  return a === b || (Math.min(a.length, b.length) >= 3 && (a.includes(b) || b.includes(a)));
}

/** Whether at least half the labels of the column that has fewer occur in the other. */
function holdsLabelsOf(table: Table, column: string, data: Table, key: string): boolean {
  const [own, groups] = [table.raw(column), data.raw(key)].map(
    (cells) =>
      new Set(
        factorize(cells).labels.flatMap((label) =>
          label === undefined ? [] : labelKey(label).toLowerCase(),
        ),
      ),
  );
  const common = [...own].filter((label) => groups.has(label)).length;
  return common > 0 && 2 * common >= Math.min(own.size, groups.size);
}
