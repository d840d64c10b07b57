// The list of columns, beside the detail of the chosen one.
import type { ColumnReport, Report } from "../model.js";
import { detail } from "./detail.js";
import { button, columnName, element } from "./dom.js";
import { counted, driftBadge, missingShare, NOTHING, percent, relevanceRank, whole } from "./format.js";
import { sparkline } from "./time-chart.js";

/** Shows a column, given its position in the report. */
export type Choose = (position: number) => void;

/** The least rank comes first. */
const ORDERS: readonly (readonly [label: string, rank: (column: ColumnReport) => number])[] = [
  ["In step order", () => 0],
  ["Most drift", ({ drift }) => -(drift ?? -1)],
  ["Most missing", (column) => -missingShare(column)],
  ["Most relevant", (column) => relevanceRank(column) ?? 2],
];

export class Explorer {
  readonly root: HTMLElement;
  private readonly search = element("input");
  private readonly order: HTMLSelectElement;
  private readonly group: HTMLSelectElement;
  private readonly list = element("div", "list");
  private readonly panel = element("div", "detail");
  private rows = new Map<number, HTMLElement>();
  /** A sparkline is drawn when its row scrolls into view. */
  private readonly undrawn = new Map<Element, () => void>();
  private readonly watcher = new IntersectionObserver((entries) => this.drawVisible(entries));
  private chosen: number;

  constructor(private readonly report: Report) {
    const { columns, groups, groupBy, groupCount, relevanceNote, target } = report;
    this.chosen = target === null ? 0 : columns.length - 1;
    Object.assign(this.search, {
      type: "search",
      placeholder: `Filter ${counted(columns.length, "column")}`,
      ariaLabel: "Filter",
    });
    this.order = menu(
      "Order",
      ORDERS.slice(0, relevanceNote === null ? undefined : -1).map(([label]) => label),
    );
    this.group = menu(
      "Group",
      groups.map(({ label }) => label),
    );
    this.search.addEventListener("input", () => this.drawList());
    this.order.addEventListener("change", () => this.drawList());
    this.group.addEventListener("change", () => this.draw());

    const share = groups.length < groupCount ? ` (${groups.length} of ${whole(groupCount)})` : "";
    const groupMenu =
      groupBy.length > 0 ? [element("label", "group note", groupBy.join("/") + share, this.group)] : [];
    const header = element(
      "div",
      "row note",
      ...["column", "", "missing", "drift"].map((text) => element("span", "", text)),
    );
    const side = element(
      "div",
      "side",
      element("div", "controls", this.search, this.order),
      header,
      this.list,
    );
    this.root = element("section", "card explorer", side, element("div", "main", ...groupMenu, this.panel));
  }

  draw(): void {
    this.drawList();
    this.choose(this.chosen);
  }

  /** For links from elsewhere on the page. */
  readonly reveal: Choose = (position) => {
    this.choose(position);
    this.rows.get(position)?.scrollIntoView({ block: "nearest" });
    this.root.scrollIntoView({ block: "nearest" });
  };

  private choose(position: number): void {
    this.rows.get(this.chosen)?.removeAttribute("aria-current");
    this.rows.get(position)?.setAttribute("aria-current", "true");
    this.chosen = position;
    this.panel.replaceChildren(
      ...detail(this.report, this.report.columns[position], this.group.selectedIndex),
    );
  }

  private drawList(): void {
    const { columns, target } = this.report;
    const isTarget = (position: number): number => Number(columns[position].name === target);
    const wanted = this.search.value.trim().toLowerCase();
    const [, rank] = ORDERS[this.order.selectedIndex];
    const positions = [...columns.keys()]
      .filter((position) => columns[position].name.toLowerCase().includes(wanted))
      .sort((a, b) => isTarget(b) - isTarget(a) || rank(columns[a]) - rank(columns[b]));
    this.watcher.disconnect();
    this.undrawn.clear();
    this.rows = new Map(positions.map((position) => [position, this.row(position)]));
    this.rows.get(this.chosen)?.setAttribute("aria-current", "true");
    this.list.replaceChildren(...this.rows.values());
    if (positions.length === 0) this.list.append(element("p", "empty", "No column has that in its name."));
  }

  private row(position: number): HTMLElement {
    const column = this.report.columns[position];
    const group = this.group.selectedIndex;
    const holder = element("span", "sparkline");
    const missing = missingShare(column);
    const kind = column.step === null ? "row input" : "row";
    const row = button(
      column.name === this.report.target ? "row target" : kind,
      () => this.choose(position),
      columnName(column.name),
      holder,
      element("span", "note", missing > 0 ? percent(missing) : NOTHING),
      driftBadge(column.drift),
    );
    row.title = column.name;
    this.undrawn.set(row, () => sparkline(holder, this.report.groups[group], column.traces[group]));
    this.watcher.observe(row);
    return row;
  }

  private drawVisible(entries: readonly IntersectionObserverEntry[]): void {
    for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
      this.undrawn.get(target)?.();
      this.undrawn.delete(target);
      this.watcher.unobserve(target);
    }
  }
}

function menu(label: string, choices: readonly string[]): HTMLSelectElement {
  const made = element("select", "", ...choices.map((choice) => element("option", "", choice)));
  made.ariaLabel = label;
  return made;
}
