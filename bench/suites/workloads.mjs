// The headline: whole pipelines as users run them. Each is a process of its own, so none inherits a heap or compiled code.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { figure, printTable, verdict } from "../measure.mjs";

const WORKLOADS = ["panel", "files", "live", "talib", "threads", "unused"];

function resultsOf(name) {
  const script = fileURLToPath(new URL(`../workloads/${name}.mjs`, import.meta.url));
  const lines = execFileSync(process.execPath, [script], { encoding: "utf8" }).trim().split("\n");
  const isResult = (line) => line.startsWith("{");
  for (const note of lines.filter((line) => !isResult(line))) console.log(note);
  return lines.filter(isResult).map((line) => JSON.parse(line));
}

function judged({ own, other, least, most }) {
  if (least)
    return [`${(other / own).toFixed(2)} times as fast`, `${least}: ${verdict(other >= least * own)}`];
  return [`${(own / other).toFixed(2)} of its time`, most ? `${most}: ${verdict(own <= most * other)}` : "–"];
}

printTable(
  "Whole pipelines",
  ["workload", "against", "nopeek", "the other", "ratio", "target"],
  WORKLOADS.flatMap(resultsOf).map((result) => {
    const { work, against, unit, own, other } = result;
    return [work, against, ...[own, other].map((time) => `${figure(time)} ${unit}`), ...judged(result)];
  }),
);
