// All that is known of one column.
import type { ColumnReport, Report, Statistics } from "../model.js";
import { element, table } from "./dom.js";
import { counted, driftBadge, figure, twoPlaces, whole } from "./format.js";
import { histogramChart } from "./histogram-chart.js";
import { timeChart } from "./time-chart.js";

const MOST_CLASSES = 12;
const FIGURES = ["mean", "std", "min", "max"] as const;
const COUNTS: readonly (readonly [string, keyof Statistics])[] = [
  ["values", "present"],
  ["in warm-up", "warmingUp"],
  ["missing", "missing"],
];

export function detail(report: Report, column: ColumnReport, groupPosition: number): HTMLElement[] {
  const group = report.groups[groupPosition];
  const step = report.steps.find(({ number }) => number === column.step);
  const source = step ? `Step ${step.number}, ${step.type}` : "A column of the input";
  const origin = column.name === report.target ? describeTarget(report) : source;
  const warmUp = column.warmUp > 1 ? ` · warm-up ${counted(column.warmUp, "row")}` : "";
  const resolution =
    group.rowsPerPoint > 1 ? `Each point spans the extremes of ${counted(group.rowsPerPoint, "row")}. ` : "";
  const gaps = column.traces[groupPosition].gaps ? "Red marks show missing values. " : "";
  const scope = report.groupCount > 1 ? ", all groups" : "";
  return [
    element("h3", "name", column.name),
    element("p", "note", origin + warmUp),
    timeChart(group, column.traces[groupPosition], report.axis),
    element("p", "note hint", `${resolution}${gaps}Drag to zoom, double-click to return.`),
    element(
      "div",
      "distribution",
      element(
        "div",
        "",
        element(
          "h4",
          "",
          `Distribution${scope}`,
          element("span", "note", "drift ", driftBadge(column.drift)),
        ),
        histogramChart(column.histogram),
      ),
      statisticsTable(column),
    ),
  ];
}

function describeTarget({ classes }: Report): string {
  const codes = classes.slice(0, MOST_CLASSES).map((label, code) => `${code} is ${label}`);
  if (classes.length > MOST_CLASSES) codes.push("…");
  return codes.length > 0 ? `The target, by class: ${codes.join(", ")}` : "The target";
}

function statisticsTable({ statistics: { fit, later }, relevance }: ColumnReport): HTMLElement {
  const rows = [
    ...FIGURES.map((name) => [name, figure(fit[name]), figure(later[name])]),
    ...COUNTS.map(([label, name]) => [label, whole(fit[name] ?? 0), whole(later[name] ?? 0)]),
  ];
  if (relevance && relevance.correlation.fit !== null)
    rows.push([
      "r with target",
      twoPlaces(relevance.correlation.fit),
      twoPlaces(relevance.correlation.later),
    ]);
  return table(["", element("span", "key fit", "fit"), element("span", "key later", "later")], rows);
}
