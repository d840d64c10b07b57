// The short tables of the columns that stand out.
import type { ByPart, ColumnReport, Report } from "../model.js";
import { button, type Child, card, columnName, element, table } from "./dom.js";
import type { Choose } from "./explorer.js";
import { counted, NOTHING, percent, pValueText, relevanceRank, twoPlaces, whole } from "./format.js";

export const MOST_RANKED = 10;

interface Gap {
  readonly name: string;
  readonly position?: number;
  readonly missing: ByPart<number>;
  readonly total: number;
}

export function link({ columns }: Report, position: number, choose: Choose): HTMLElement {
  const made = button("link", () => choose(position), columnName(columns[position].name));
  made.title = columns[position].name;
  return made;
}

export function ranking(header: readonly Child[], rows: readonly (readonly Child[])[]): Child {
  return rows.length > 0 ? element("div", "ranking", table(header, rows)) : "";
}

/** Every column that lacks a value after its warm-up, the worst first. Only those of numbers have a position. */
export function gapsOf({ columns, textGaps }: Report): Gap[] {
  const ofNumbers = columns.map(({ name, statistics: { fit, later } }, position) => ({
    name,
    position,
    missing: { fit: fit.missing, later: later.missing },
  }));
  return [...ofNumbers, ...textGaps]
    .map((gap) => ({ ...gap, total: gap.missing.fit + gap.missing.later }))
    .filter(({ total }) => total > 0)
    .sort((a, b) => b.total - a.total);
}

export function missingCard(report: Report, choose: Choose): HTMLElement {
  const { rows } = report;
  const gaps = gapsOf(report);
  const share = (count: number, total: number): string => (total > 0 ? percent(count / total) : NOTHING);
  const lines = gaps.map(({ name, position, missing, total }) => [
    position === undefined ? columnName(name) : link(report, position, choose),
    whole(total),
    share(missing.fit, rows.fit),
    share(missing.later, rows.later),
  ]);
  const total = gaps.reduce((sum, gap) => sum + gap.total, 0);
  const note =
    gaps.length > 0
      ? `${counted(total, "missing value")} after the warm-up, in ${counted(gaps.length, "column")}.`
      : "No value is missing once a column's warm-up has passed.";
  return card("Missing values", note, ranking(["column", "rows", "of fit", "of later"], lines));
}

export function relevanceCard(report: Report, choose: Choose): HTMLElement {
  const { columns, target, relevanceNote, sampled } = report;
  if (relevanceNote !== null) return card("Relevance", relevanceNote);
  const positions = ranked(columns, relevanceRank);
  const lines = positions.slice(0, MOST_RANKED).flatMap((position) => {
    const { relevance } = columns[position];
    if (!relevance) return [];
    const { pValue, isRelevant, correlation } = relevance;
    const badge = element("span", isRelevant ? "badge relevant" : "badge", pValueText(pValue));
    return [
      [link(report, position, choose), badge, twoPlaces(correlation.fit), twoPlaces(correlation.later)],
    ];
  });
  const relevant = columns.filter(({ relevance }) => relevance?.isRelevant).length;
  const finding = `Relevant to “${target}” over ${counted(sampled.fit, "training row")}: ${whole(relevant)} of ${counted(columns.length - 1, "column")}.`;
  const caution = "The tests take rows to be independent, so trust what holds up on the later rows.";
  return card(
    "Relevance",
    `${finding} ${caution}`,
    ranking(["column", "p-value", "r in fit", "r later"], lines),
  );
}

/** The positions of the columns that have a rank, the least first. */
function ranked(columns: readonly ColumnReport[], rankOf: (column: ColumnReport) => number | null): number[] {
  const ranks = columns.map(rankOf);
  return [...ranks.keys()]
    .filter((position) => ranks[position] !== null)
    .sort((a, b) => Number(ranks[a]) - Number(ranks[b]));
}
