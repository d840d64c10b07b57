import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Report } from "./model.js";

/** Found from the package's root, wherever the build has put this code. */
function readAsset(name: string): string {
  const root = dirname(createRequire(import.meta.url).resolve("nopeek/package.json"));
  return readFileSync(join(root, "dist", "report", name), "utf8");
}

/**
 * The whole page. Users' text enters it only as JSON without a `<`, which cannot end its element, and the
 * policy lets the page run its own script alone and load nothing.
 */
export function toHtml(report: Report): string {
  const script = readAsset("page.js");
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'`;
  const json = JSON.stringify(report).replaceAll("<", "\\u003c");
  const slots: Record<string, string> = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    style: `<style>${readAsset("page.css")}</style>`,
    data: `<script type="application/json" id="report">${json}</script>`,
    script: `<script>${script}</script>`,
  };
  return readAsset("page.html").replace(/<!-- (\w+) -->/g, (_, slot: string) => slots[slot]);
}
