// The short tables of the columns that stand out.
import type { ColumnReport, Report } from "../model.js";
import { button, type Child, card, columnName, element, table } from "./dom.js";
import type { Choose } from "./explorer.js";
import { counted, figure, missingShare, NOTHING, percent, twoPlaces, whole } from "./format.js";

export const MOST_RANKED = 10;

export function link({ columns }: Report, position: number, choose: Choose): HTMLElement {
  const made = button("link", () => choose(position), columnName(columns[position].name));
  made.title = columns[position].name;
  return made;
}

export function ranking(header: readonly Child[], rows: readonly (readonly Child[])[]): Child {
  return rows.length > 0 ? element("div", "ranking", table(header, rows)) : "";
}

export function missingCard(report: Report, choose: Choose): HTMLElement {
  const { columns, rows } = report;
  const positions = ranked(columns, (column) => (missingShare(column) > 0 ? -missingShare(column) : null));
  const share = (count: number, total: number): string => (total > 0 ? percent(count / total) : NOTHING);
  const lines = positions.slice(0, MOST_RANKED).map((position) => {
    const { fit, later } = columns[position].statistics;
    return [
      link(report, position, choose),
      whole(fit.missing + later.missing),
      share(fit.missing, rows.fit),
      share(later.missing, rows.later),
    ];
  });
  const note =
    positions.length > 0
      ? `Values are missing after the warm-up in ${counted(positions.length, "column")}.`
      : "No value is missing once a column's warm-up has passed.";
  return card("Missing values", note, ranking(["column", "rows", "of fit", "of later"], lines));
}

export function relevanceCard(report: Report, choose: Choose): HTMLElement {
  const { columns, target, relevanceNote, sampled } = report;
  if (relevanceNote !== null) return card("Relevance", relevanceNote);
  const positions = ranked(columns, ({ relevance }) => relevance?.pValue ?? null);
  const lines = positions.slice(0, MOST_RANKED).flatMap((position) => {
    const { relevance } = columns[position];
    if (!relevance) return [];
    const { pValue, isRelevant, correlation } = relevance;
    const badge = element("span", isRelevant ? "badge relevant" : "badge", figure(pValue, 2));
    return [
      [link(report, position, choose), badge, twoPlaces(correlation.fit), twoPlaces(correlation.later)],
    ];
  });
  const relevant = columns.filter(({ relevance }) => relevance?.isRelevant).length;
  const finding = `Relevant to “${target}” over ${counted(sampled.fit, "fit row")}: ${whole(relevant)} of ${counted(columns.length, "column")}.`;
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
