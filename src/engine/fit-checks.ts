// What the first fit's data shows about a pipeline that is legal, but probably not what was meant.
import { isMissing, isNumeric, type RawColumn } from "../frame/cells.js";
import { isPattern, matches } from "../frame/patterns.js";
import type { Table } from "../frame/table.js";
import type { Settings } from "../options/settings.js";
import { parseIso } from "../time/instant.js";
import { show } from "../wording.js";
import { arrange } from "./arrangement.js";
import type { Operator } from "./operator.js";
import { type Outline, withSteps } from "./outline.js";
import type { Concern } from "./warnings.js";

/** Without a leading zero, which marks a code. */
const NUMBER_TEXT = /^\s*[-+]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?\s*$/i;

/** The input's columns that are read as numbers although no option names them. */
export function columnsReadByDefault(expected: Outline, fitted: Outline): string[] {
  const named = new Set(
    withSteps(expected).flatMap(({ inputs }) => inputs.map(({ name }) => name.toLowerCase())),
  );
  return fitted.inputs.flatMap(({ name, kind }) =>
    kind === "number" && !named.has(name.toLowerCase()) ? [name] : [],
  );
}

/** `expected` is the outline before the fit. */
export function warnOfTextNumbers(root: Operator, expected: Outline, fitted: Outline, table: Table): void {
  const bound = withSteps(fitted);
  const read = new Set([
    ...root.placement.reserved,
    ...table.marks.groupBy,
    ...bound.flatMap(({ inputs }) => inputs.map(({ name }) => name)),
  ]);
  const unread = table.names.filter((name) => !read.has(name) && holdsNumbersAsText(table.raw(name)));
  if (unread.length === 0) return;
  const operators = withSteps(root);
  for (const [position, { inputs, steps }] of withSteps(expected).entries()) {
    const found = new Set(bound[position].inputs.map(({ name }) => name.toLowerCase()));
    // A step that does not find its usual column takes every numeric one.
    const patterns = inputs.flatMap(({ name, kind }) => {
      if (kind !== "number" || steps.length > 0) return [];
      if (isPattern(name)) return [name];
      return found.has(name.toLowerCase()) || operators[position].blueprint.facts.needsTables ? [] : ["*"];
    });
    for (const column of unread.filter((name) => patterns.some((pattern) => matches(pattern, name)))) {
      const reason = `it holds numbers written as text, so it gets no features. Convert them to numbers, or set "columns" if it is not to be read.`;
      operators[position].placement.warn({ code: "TEXT_NUMBERS", reason, column });
    }
  }
}

function holdsNumbersAsText(cells: RawColumn): boolean {
  if (cells instanceof Float64Array) return false;
  let lead = 0;
  for (let row = 0; row < cells.length && Math.abs(lead) < 100; row++) {
    const cell = cells[row];
    if (typeof cell === "string" && cell !== "") lead += NUMBER_TEXT.test(cell) ? 1 : -1;
  }
  return lead > 0 && !isNumeric(cells);
}

export function warnOfUnsetTime(root: Operator, table: Table): void {
  const unordered = withSteps(root).find(
    ({ blueprint, settings, steps }) =>
      steps.length === 0 &&
      blueprint.facts.carriesState &&
      settings.time === undefined &&
      settings.groupBy.every((name) => table.has(name)),
  );
  const concern = unordered && findUnsetTime(table, unordered.settings, "rows can see later ones");
  if (concern) unordered.placement.warn(concern);
}

/** Rows that are in the order of any one column of dates are taken to be in time order. */
export function findUnsetTime(table: Table, settings: Settings, consequence: string): Concern | undefined {
  if (table.length < 2) return undefined;
  const { groupBy } = settings;
  const dated = table.names.filter((name) => !groupBy.includes(name) && startsWithDate(table.raw(name)));
  if (dated.length === 0) return undefined;
  const { bounds, order } = arrange(table, settings);
  const falls = dated.map((name) => findFall(table.raw(name), bounds, order));
  if (falls.includes(undefined)) return undefined;
  const [column] = dated;
  const advice = groupBy.length === 0 ? ', and "groupBy" if the rows belong to several series' : "";
  const reason = `the dates are not ascending (${falls[0]}), and "time" is not set, so ${consequence}. Set "time": ${show(column)}${advice}.`;
  return { code: "TIME_NOT_SET", reason, column };
}

function dateOf(cell: unknown): number {
  if (typeof cell === "string") return parseIso(cell);
  return cell instanceof Date ? cell.getTime() : Number.NaN;
}

function startsWithDate(cells: RawColumn): boolean {
  if (cells instanceof Float64Array) return false;
  let row = 0;
  while (row < cells.length && isMissing(cells[row])) row++;
  return !Number.isNaN(dateOf(cells[row]));
}

/** The first date of a group that is earlier than the one before it, in words. */
function findFall(cells: RawColumn, bounds: Int32Array, order: Int32Array | undefined): string | undefined {
  for (let code = 0; code + 1 < bounds.length; code++) {
    let previous: unknown;
    for (let at = bounds[code]; at < bounds[code + 1]; at++) {
      const cell = cells[order ? order[at] : at];
      if (isMissing(cell)) continue;
      // Text that sorts later is spared the parsing.
      const sortsLater = typeof cell === "string" && typeof previous === "string" && cell >= previous;
      if (!sortsLater && dateOf(cell) < dateOf(previous)) return `${show(cell)} follows ${show(previous)}`;
      previous = cell;
    }
  }
  return undefined;
}
