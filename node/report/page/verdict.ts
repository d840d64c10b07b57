// What a reader needs first: is anything wrong, and do the features help?
import type { Report, Score } from "../model.js";
import { type Child, columnName, element, table } from "./dom.js";
import type { Choose } from "./explorer.js";
import { counted, figure, percent, whole } from "./format.js";
import { link, ranking } from "./rankings.js";

type Tone = "good" | "caution" | "alert" | "neutral";

const MOST_LISTED = 2;
const MOST_IMPORTANT = 7;
const LEAK_KINDS = { future: "look-ahead", copy: "copy of the target", label: "target leakage" };

export function verdict(report: Report, choose: Choose): HTMLElement {
  const linkTo = (name: string): HTMLElement => {
    const position = report.columns.findIndex((column) => column.name === name);
    return position < 0 ? columnName(name) : link(report, position, choose);
  };
  const { score } = report;
  const checks = [warningsFinding(report), auditFinding(report, linkTo)];
  const parts =
    typeof score === "string"
      ? [...checks, finding("neutral", "No score", note(score))]
      : [element("div", "checks", ...checks), scoreFinding(report, score), importanceFinding(score, linkTo)];
  const section = element("section", "card verdict", ...parts);
  section.ariaLabel = "Verdict";
  return section;
}

function warningsFinding({ warnings }: Report): HTMLElement {
  if (warnings.length === 0) return finding("good", "No warnings");
  const items = warnings.map(({ code, message }) =>
    element("li", "note", element("span", "badge moderate", code), ` ${message}`),
  );
  return finding("caution", counted(warnings.length, "warning"), ...shortList(items));
}

function auditFinding(report: Report, linkTo: (name: string) => HTMLElement): HTMLElement {
  const { audit } = report;
  if (typeof audit === "string") return finding("neutral", "No leakage audit", note(audit));
  const scope = note(
    `The audit cut or altered later rows ${counted(audit.probes, "time")}, on ${rowsOf(report, audit.rows)}.`,
  );
  if (audit.leaks.length === 0) return finding("good", "No leakage found", scope);
  const items = audit.leaks.map(({ column, kind, message }) =>
    element("li", "", linkTo(column), note(element("span", "badge strong", LEAK_KINDS[kind]), ` ${message}`)),
  );
  return finding("alert", `Leakage in ${counted(items.length, "column")}`, ...shortList(items), scope);
}

function scoreFinding(report: Report, score: Score): HTMLElement {
  const { task, skill, folds, foldsWon } = score;
  const isRegression = task === "regression";
  const lines = (
    [
      [`baseline: ${score.baselineName}`, score.baseline],
      ["input columns alone", score.inputs],
      ["with the features", score.pipeline],
    ] as const
  ).map(([name, { loss, mae, auc }]) => [name, figure(loss), figure(isRegression ? mae : auc)]);
  const isBetter = skill !== null && skill > 0;
  const addsNothing = isBetter && Number(score.pipeline.loss) >= Number(score.inputs.loss);
  const model =
    score.model === "trees" ? "Boosted trees" : `${isRegression ? "Ridge" : "Logistic"} regression`;
  const isSuspect =
    typeof report.audit !== "string" && report.audit.leaks.some(({ kind }) => kind !== "label");
  return finding(
    isBetter && !isSuspect && !addsNothing ? "good" : "caution",
    isBetter ? `Beats the baseline by ${percent(skill)}` : "Does not beat the baseline",
    table(isRegression ? ["", "RMSE", "MAE"] : ["", "log loss", "AUC"], lines),
    addsNothing ? note(element("strong", "", "The input columns do as well without the features.")) : "",
    note(
      isSuspect ? element("strong", "", "A leak may inflate this score. ") : "",
      `${model} of “${report.target}”, by ${score.method} on ${rowsOf(report, score.rows)}, ${whole(score.testRows)} of them tested. It wins ${foldsWon} of ${counted(folds, "fold")}.`,
      score.withheld > 0 ? ` The model did not get ${counted(score.withheld, "label column")}.` : "",
    ),
  );
}

function importanceFinding(
  { importance, task, skill }: Score,
  linkTo: (name: string) => HTMLElement,
): HTMLElement {
  const lines = importance.slice(0, MOST_IMPORTANT).map((own) => {
    const bar = element("span", "bar");
    bar.style.setProperty("--share", `${(100 * own.importance) / importance[0].importance}%`);
    return [linkTo(own.column), bar, figure(own.importance, 3)];
  });
  const loss = task === "regression" ? "RMSE" : "log loss";
  const caution = skill !== null && skill > 0 ? "" : " It says little until the model beats the baseline.";
  const meaning = `The rise in ${loss} when a column is shuffled.${caution}`;
  const text = lines.length > 0 ? meaning : `Shuffling a column never raises the ${loss}.`;
  return finding("neutral", "Most important features", ranking([], lines), note(text));
}

function rowsOf({ inputRows }: Report, rows: number): string {
  return rows < inputRows ? `${whole(rows)} of ${counted(inputRows, "row")}` : `all ${counted(rows, "row")}`;
}

function shortList(items: readonly HTMLElement[]): HTMLElement[] {
  const [first, rest] = [items.slice(0, MOST_LISTED), items.slice(MOST_LISTED)];
  const list = element("ul", "", ...first);
  if (rest.length === 0) return [list];
  const more = element("summary", "note", `${whole(rest.length)} more`);
  return [list, element("details", "", more, element("ul", "", ...rest))];
}

function finding(tone: Tone, title: string, ...children: Child[]): HTMLElement {
  return element("div", `finding ${tone}`, element("h2", "", title), ...children);
}

function note(...children: Child[]): HTMLElement {
  return element("p", "note", ...children);
}
