import * as v from "valibot";
import {
  COLUMN_OPTIONS,
  type Column,
  checkMeasuredTimes,
  directWarn,
  duration,
  Frame,
  holdsOnlyNumbers,
  invalidOption,
  NO_MARKS,
  option,
  type ParsedOptions,
  parseOptions,
  resolveSettings,
  SHARED_OPTIONS,
  Table,
  TIME_OPTIONS,
} from "../../src/authoring.js";
import { locate } from "../../src/errors.js";
import { toList } from "../../src/records.js";
import type { Clock } from "../../src/time/clock.js";
import { parseOffset } from "../../src/time/duration.js";
import type { TimeUnit } from "../../src/time/epoch.js";
import type { Output } from "./calculator.js";
import type { CustomCalculators } from "./custom.js";
import { type LongTable, type SeriesData, withLongTable } from "./long-table.js";
import { SEPARATOR } from "./names.js";
import { type Segmentation, segmentRows } from "./segments.js";
import {
  addColumn,
  addKeptColumns,
  idColumns,
  keysOf,
  readValues,
  SERIES_OPTIONS,
  type SeriesOptions,
  valueColumns,
} from "./series-columns.js";
import { fillSeries, type SeriesSet } from "./series-set.js";
import {
  type CalculatorSettings,
  type Calculators,
  calculatorOptions,
  checkSettings,
  choiceFor,
  isPerColumn,
  outputsOf,
} from "./settings.js";
import type { Windowing } from "./time-windows.js";

export interface ExtractOptions extends SeriesOptions {
  /** Whose days, weeks and months cut the windows, and where a bare date is that day. Default UTC. */
  readonly timeZone?: string;
  /** The unit of times that are numbers. Default `"ms"`. */
  readonly timeUnit?: TimeUnit;
  /** What to do about a warning. Default `"print"`. */
  readonly onWarning?: "print" | "ignore" | "throw";
  /** Names and `*` patterns. By default those of a map for each column, or else every numeric column. */
  readonly columns?: string | readonly string[];
  /** Default `"comprehensive"`. */
  readonly calculators?: Calculators;
  /** Your own calculators. A preset computes them all; a map names those it wants. */
  readonly custom?: CustomCalculators;
  /** Cuts each series into time windows that start this far apart, such as `"1d"` or `"3mo"`. */
  readonly every?: string;
  /** The length of a window. Default `every`. */
  readonly period?: string;
  /** Shifts the windows' starts, as `"9h"` or `"-30m"`. */
  readonly offset?: string;
  /** Which bound of a window the time column holds. Default `"start"`; its values are known only at its end. */
  readonly label?: "start" | "end";
  /** Whether a missing value is an error (the default), or is left out of its series. */
  readonly missing?: "error" | "drop";
  /** Called after each series: one column of one id or window. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** An extraction that is checked and laid out, with its features still to be filled in. */
export interface Extraction {
  readonly settings: CalculatorSettings;
  readonly hasDates: boolean;
  /** One for each column that is read. `features` are the frame's own columns. */
  readonly parts: readonly {
    readonly series: SeriesSet;
    readonly outputs: readonly Output[];
    readonly features: readonly Float64Array[];
  }[];
  readonly frame: Frame;
}

export const EXTRACT_STEP = "extractFeatures";

const shift = v.pipe(
  v.string(),
  v.check((text) => parseOffset(text) !== undefined),
);
const listener = v.custom<(done: number, total: number) => void>((value) => typeof value === "function");

const OPTIONS = {
  ...SERIES_OPTIONS,
  ...TIME_OPTIONS,
  onWarning: SHARED_OPTIONS.onWarning,
  ...COLUMN_OPTIONS,
  ...calculatorOptions("comprehensive"),
  every: option.custom("", 'a duration such as "1d" or "3mo"', duration, { optional: true }),
  period: option.custom("", 'a duration such as "1d" or "3mo"', duration, { optional: true }),
  offset: option.custom("", 'a duration such as "9h" or "-30m"', shift, { optional: true }),
  label: option.choice("", ["start", "end"], { optional: true }),
  missing: option.choice("", ["error", "drop"], { default: "error" }),
  onProgress: option.custom("", "a function", listener, { optional: true }),
} satisfies Record<keyof ExtractOptions, v.GenericSchema>;

type Options = ParsedOptions<typeof OPTIONS>;

/**
 * The features of tsfresh, DeltaPy and catch22, with columns named as in tsfresh: one row for each id, in order of first
 * appearance, or with `every` one for each id and time window. A row sums up all of its series or window, so it
 * is known only at the end of that. `RollingExtractor` gives a value for each row from earlier rows alone.
 */
export function extractFeatures(data: SeriesData, options?: ExtractOptions): Frame {
  return fillExtraction(planExtraction(data, options), options?.onProgress);
}

export function planExtraction(data: SeriesData, options: ExtractOptions | undefined): Extraction {
  try {
    const parsed = parseOptions(OPTIONS, options, EXTRACT_STEP);
    // A long table may have a column of arrays beside its numbers, which is then skipped.
    const roles = { keys: keysOf(parsed), columns: wantedColumns(parsed), prefersNumbers: !parsed.keep };
    return withLongTable(data, roles, (long) => layOut(long, parsed));
  } catch (error) {
    throw locate(error, { step: EXTRACT_STEP });
  }
}

export function fillExtraction(
  { parts, frame }: Extraction,
  onProgress: ExtractOptions["onProgress"],
): Frame {
  let done = 0;
  const afterEach = (): void => onProgress?.(++done, parts.length * frame.length);
  try {
    for (const { series, outputs, features } of parts) fillSeries(series, outputs, features, afterEach);
  } catch (error) {
    throw locate(error, { step: EXTRACT_STEP });
  }
  return frame;
}

function layOut(long: LongTable, options: Options): Extraction {
  const { table, owners } = long;
  const { time, calculators, custom } = options;
  const timeBased = checkSettings(options).find(({ needsTime }) => needsTime);
  if (timeBased && time === undefined) {
    throw invalidOption(`the calculator "${timeBased.calculator}" needs the option "time".`);
  }
  const windowing = readWindowing(options);
  const settings = resolveSettings({ options });
  const { clock } = settings;
  if (time !== undefined && (windowing || timeBased))
    checkMeasuredTimes(table, time, clock, directWarn(EXTRACT_STEP, settings));
  const rows = segmentRows(long, toList(options.id), time, windowing, clock);
  const hasDates = time !== undefined && (table.length === 0 || !holdsOnlyNumbers(table.raw(time)));
  const segments = rows.segments.map(({ from, to }) => ({
    from,
    to,
    row: owners?.[from] ?? rows.order[from],
  }));
  const result = keyColumns(table, rows, options, hasDates, clock);
  addKeptColumns(result, table, rows, options);
  const parts = valueColumns(table, wantedColumns(options), options).map((column) => {
    const series = { column, values: readValues(long, column, rows, options), times: rows.times, segments };
    const outputs = outputsOf(choiceFor(calculators, column), custom, hasDates);
    const features = outputs.map(({ ending }) =>
      addColumn(result, column + SEPARATOR + ending, new Float64Array(segments.length)),
    );
    return { series, outputs, features };
  });
  const windowLength = options.label === "end" ? undefined : (options.period ?? options.every);
  const groupBy = toList(options.id);
  // Without `keep`, later steps go on reading a numeric id, as programs may rely on.
  const ids = options.keep === undefined ? undefined : groupBy;
  const frame = Frame.over(
    new Table(segments.length, new Map()).marked({ ...NO_MARKS, groupBy, ids, windowLength }),
    result,
  );
  return { settings: { calculators, custom }, hasDates, parts, frame };
}

function readWindowing(options: Options): Windowing | undefined {
  const { every, period = every, offset = "0", time } = options;
  const stray = (["period", "offset", "label"] as const).find((name) => options[name] !== undefined);
  if (every === undefined && stray !== undefined) throw invalidOption(`"${stray}" needs the option "every".`);
  if (every !== undefined && time === undefined) throw invalidOption('"every" needs the option "time".');
  if (every === undefined || period === undefined) return undefined;
  const [step, length, start] = [every, period, offset].map(parseOffset);
  return step && length && start && { every: step, period: length, offset: start };
}

function wantedColumns({ columns, calculators }: Options): readonly string[] {
  return toList(columns ?? (isPerColumn(calculators) ? Object.keys(calculators) : undefined));
}

/** The ids of each row of the result, and the time of its window. */
function keyColumns(
  table: Table,
  rows: Segmentation,
  options: Options,
  hasDates: boolean,
  clock: Clock,
): Map<string, Column> {
  const { time, every, label = "start" } = options;
  const columns = idColumns(table, rows, options);
  if (time === undefined || every === undefined) return columns;
  const stamps = rows.segments.map(({ window }) => window?.[label] ?? Number.NaN);
  return columns.set(
    time,
    hasDates
      ? stamps.map((stamp) => new Date(stamp))
      : Float64Array.from(stamps, (stamp) => clock.toNumber(stamp)),
  );
}
