// Scores as tables that a person can read.
import type { Cell } from "../frame/cells.js";
import { toLabel } from "../frame/labels.js";
import { listNames } from "../wording.js";
import type { Metrics } from "./metrics.js";
import type { FoldScore, Scores } from "./scores.js";

const SIGNIFICANT_DIGITS = 4;
const MOST_RANKED_COLUMNS = 20;

/** The first and last times that a model learned from and forecast. Without `time` they are row numbers. */
export interface Periods {
  readonly trainFrom: Cell;
  readonly trainTo: Cell;
  readonly testFrom: Cell;
  readonly testTo: Cell;
}

type Printable = Scores<FoldScore & Partial<Periods>>;

/** Makes `String` and the consoles of Node and Deno show the tables. The result stays plain data. */
export function printable<Result extends Printable>(result: Result): Result {
  return withText(result, () => printScores(result));
}

/** Gives a result the text that `String` and a console show. */
export function withText<Result extends object>(result: Result, text: () => string): Result {
  const print = { value: text };
  return Object.defineProperties(result, {
    toString: print,
    [Symbol.for("nodejs.util.inspect.custom")]: print,
  });
}

export function describeBaseline({ name, season, column }: Scores["baseline"]): string {
  if (season !== undefined) return `${name}, ${season}${typeof season === "number" ? " rows" : ""}`;
  return column === undefined ? name : `${name} ${column}`;
}

function printScores({ task, baseline, steps, folds, importance, withheld }: Printable): string {
  const metrics: (keyof Metrics)[] = task === "regression" ? ["rmse", "mae"] : ["logLoss", "auc", "accuracy"];
  const figures = (own: Metrics): string[] => metrics.map((name) => figure(own[name] ?? Number.NaN));
  const periods = folds[0].trainFrom === undefined ? [] : ["trained on", "tested on"];
  const tables = [
    [
      ["step", "columns", ...metrics, "gain", "skill"],
      [`naive: ${describeBaseline(baseline)}`, "", ...figures(baseline)],
      ...steps.map((step, at) => [
        at === 0 ? step.step : `+ ${step.step}`,
        String(step.columns),
        ...figures(step),
        figure(step.gain),
        percent(step.skill),
      ]),
    ],
    [
      ["fold", ...periods, "rows", metrics[0], "skill"],
      ...folds.map((fold, at) => [
        String(at),
        ...(periods.length > 0
          ? [period(fold.trainFrom, fold.trainTo), period(fold.testFrom, fold.testTo)]
          : []),
        String(fold.testRows),
        figures(fold)[0],
        percent(fold.skill),
      ]),
    ],
  ];
  const ranked = importance?.slice(0, MOST_RANKED_COLUMNS).map((own) => [own.column, figure(own.importance)]);
  if (ranked) tables.push([["column", "importance"], ...ranked]);
  const notes =
    withheld.length > 0 ? [plain(`Withheld from the model as labels: ${listNames(withheld)}.`)] : [];
  return [...tables.map(aligned), ...notes].join("\n\n");
}

export function aligned(rows: readonly string[][]): string {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at]?.length ?? 0)));
  return rows
    .map((row) =>
      plain(
        row
          .map((cell, at) => cell.padEnd(widths[at]))
          .join("  ")
          .trimEnd(),
      ),
    )
    .join("\n");
}

/** A column's name must not steer a terminal. */
function plain(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

function period(from: Cell | undefined, to: Cell | undefined): string {
  const short = (cell: Cell | undefined): string =>
    (toLabel(cell) ?? "-").replace(/T00:00:00\.000Z$|\.000(?=Z$)/, "");
  return `${short(from)} to ${short(to)}`;
}

export function figure(value: number): string {
  if (Number.isNaN(value)) return "-";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-6 || size >= 1e15)) return value.toExponential(1);
  return size >= 1000
    ? Math.round(value).toLocaleString("en-US")
    : value.toPrecision(value === 0 ? 1 : SIGNIFICANT_DIGITS);
}

function percent(share: number): string {
  if (Number.isNaN(share)) return "-";
  return share < -10 ? "below -1000%" : `${(100 * share).toFixed(1)}%`;
}
