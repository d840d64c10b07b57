import {
  COLUMN_OPTIONS,
  type Column,
  classCodes,
  type Data,
  expandNames,
  Frame,
  factorize,
  type GivenOptions,
  invalidOption,
  isNumeric,
  option,
  parseOptions,
  type Table,
  toTable,
} from "../../../src/authoring.js";
import { locate, NopeekError } from "../../../src/errors.js";
import { toList } from "../../../src/records.js";
import { assessRelevance, RELEVANCE_OPTIONS, type Verdict } from "./assess.js";

const CALL = "relevanceTable";
const OPTIONS = { target: option.text("The column of labels."), ...COLUMN_OPTIONS, ...RELEVANCE_OPTIONS };

interface Target {
  readonly values: Float64Array;
  /** For a target of text: the label that each value stands for. */
  readonly labels?: readonly (string | undefined)[];
}

/**
 * Tests each column for dependence with the target, as `SelectRelevant` does. The result has one row for each
 * column: `feature`, `pValue` and `relevant` (0 or 1). With more than two classes, `pValue` is the least of the
 * classes', which follow as `pValue__<class>` and `relevant__<class>`.
 */
export function relevanceTable(data: Data, options: GivenOptions<typeof OPTIONS>): Frame {
  const parsed = parseOptions(OPTIONS, options, CALL);
  try {
    const table = toTable(data);
    const { values, labels } = readTarget(table, parsed.target);
    const names = chooseFeatures(table, toList(parsed.columns), parsed.target);
    const features = names.map((name) => table.numbers(name));
    const { byClass, ...overall } = assessRelevance(features, values, labels !== undefined, parsed);
    const classColumns = byClass.flatMap((verdict) =>
      verdictColumns(verdict, `__${labels?.[verdict.value] ?? verdict.value}`),
    );
    return Frame.from(
      Object.fromEntries([["feature", names], ...verdictColumns(overall, ""), ...classColumns]),
    );
  } catch (error) {
    throw locate(error, { step: CALL });
  }
}

function readTarget(table: Table, name: string): Target {
  if (isNumeric(table.raw(name))) return { values: table.numbers(name) };
  const factors = factorize(table.raw(name));
  return { values: classCodes(factors), labels: factors.labels };
}

function chooseFeatures(table: Table, wanted: readonly string[], target: string): string[] {
  if (wanted.includes(target))
    throw invalidOption(`"${target}" is the target, and cannot be one of "columns" too.`);
  const numeric = table.names.filter((name) => name !== target && isNumeric(table.raw(name)));
  const names = wanted.length > 0 ? expandNames(wanted, table.names, numeric) : numeric;
  if (names.length > 0) return names;
  throw new NopeekError(
    "MISSING_COLUMN",
    "the data has no column of numbers to test, other than the target.",
  );
}

function verdictColumns({ pValues, relevant }: Verdict, ending: string): [string, Column][] {
  return [
    [`pValue${ending}`, pValues],
    [`relevant${ending}`, Float64Array.from(relevant, Number)],
  ];
}
