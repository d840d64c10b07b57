import type { Report } from "../model.js";
import { correlationsCard } from "./correlations.js";
import { element } from "./dom.js";
import { Explorer } from "./explorer.js";
import { header, stepsCard } from "./overview.js";
import { missingCard, relevanceCard } from "./rankings.js";
import { verdict } from "./verdict.js";

const report: Report = JSON.parse(document.getElementById("report")?.textContent ?? "");
const explorer = new Explorer(report);

function draw(): void {
  const { root, reveal } = explorer;
  explorer.draw();
  const findings = element("div", "halves", missingCard(report, reveal), relevanceCard(report, reveal));
  const sections = [
    header(report),
    verdict(report, reveal),
    root,
    stepsCard(report),
    findings,
    correlationsCard(report, reveal),
  ];
  document.querySelector("main")?.replaceChildren(...sections);
}

document.title = `${report.pipeline} · nopeek report`;
draw();
// A canvas does not follow the style sheet.
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
