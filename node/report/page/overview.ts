import type { Report, Step } from "../model.js";
import { element, table } from "./dom.js";
import { counted, DRIFT, moment, NOTHING, whole } from "./format.js";
import { gapsOf } from "./rankings.js";

export function header(report: Report): HTMLElement {
  const { pipeline, data, columns, rows, warmUp, groupBy, groupCount, fitEnd, axis, target } = report;
  const features = columns.filter(({ step, name }) => step !== null && name !== target);
  const drifting = features.filter(({ drift }) => drift !== null && drift >= DRIFT.strong);
  const tiles = [
    tile(whole(features.length), "features"),
    ...(groupBy.length > 0 ? [tile(whole(groupCount), "groups")] : []),
    tile(whole(rows.fit), "training rows", "key fit"),
    ...(fitEnd === null ? [] : [tile(moment(fitEnd, axis), "fit ends")]),
    tile(whole(rows.later), "later rows", "key later"),
    tile(whole(warmUp), "warm-up rows"),
    tile(rows.later > 0 ? whole(drifting.length) : NOTHING, "drift strongly"),
    tile(whole(gapsOf(report).length), "have gaps"),
  ];
  const title = element(
    "div",
    "title",
    element("p", "note", "nopeek report"),
    element("h1", "", pipeline, element("span", "", ` on ${data.join(" and ")}`)),
  );
  return element("header", "", title, element("div", "tiles", ...tiles));
}

export function stepsCard({ steps }: Report): HTMLElement {
  const lines = steps.map((step) => [
    element("span", "step", element("span", "badge", step.number), step.type),
    element("span", "name", step.reads),
    element("span", "note", step.options),
    effectOf(step),
    counted(step.warmUp, "row"),
  ]);
  const list = element("div", "steps", table(["step", "reads", "options", "writes", "warm-up"], lines));
  return element("section", "card", element("h2", "", "Pipeline"), list);
}

function effectOf({ writes, drops }: Step): string {
  if (drops === 0) return counted(writes, "column");
  return writes === 0 ? `drops ${whole(drops)}` : `${counted(writes, "column")}, drops ${whole(drops)}`;
}

function tile(value: string, label: string, className = ""): HTMLElement {
  return element("div", "tile", element("strong", "", value), element("span", `note ${className}`, label));
}
