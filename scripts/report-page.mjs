// Bundles the report's page, with the plotting library and its licence, into dist/report/.
import { copyFileSync, readFileSync } from "node:fs";
import { build } from "esbuild";

export async function buildReportPage() {
  const licence = readFileSync("node_modules/uplot/LICENSE", "utf8");
  const notice = `/*! This page includes uPlot.\n\n${licence}*/`;
  await build({
    entryPoints: ["node/report/page/page.ts", "node/report/page/page.css"],
    outdir: "dist/report",
    bundle: true,
    minify: true,
    target: "es2022",
    banner: { js: notice },
  });
  copyFileSync("node/report/page/page.html", "dist/report/page.html");
}
