// Gathers the licences of the packages whose code is in a bundle.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (licence === undefined) throw new Error(`${name} has no licence file, so it cannot be bundled.`);
  return `===== ${name} ${version} =====\n\n${readFileSync(join(folder, licence), "utf8").trim()}\n`;
}

export function writeLicences(bundledFiles, target) {
  const folders = new Set(bundledFiles.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  const notices = [...folders].sort().map(noticeOf);
  writeFileSync(target, ["The files in chunks/ include code from these packages.\n", ...notices].join("\n"));
}
