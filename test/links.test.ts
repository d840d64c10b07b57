import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const root = new URL("../", import.meta.url);
const docs = readdirSync(new URL("docs", root), { recursive: true }).filter((name) => name.endsWith(".md"));
const pages = [
  "README.md",
  "CHANGELOG.md",
  "CONTRIBUTING.md",
  "notebooks/README.md",
  ...docs.map((name) => `docs/${name}`),
];

function anchorsOf(url) {
  const headings = [...readFileSync(url, "utf8").matchAll(/^#+ (.+)$/gm)];
  return headings.map(
    ([, title]) =>
      `#${title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-")}`,
  );
}

test("every link between pages leads to a file, and to a heading in it", () => {
  const broken = pages.flatMap((page) => {
    const url = new URL(page, root);
    const prose = readFileSync(url, "utf8").replace(/```[\s\S]*?```|`[^`\n]*`/g, "code");
    const links = [...prose.matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => new URL(link, url));
    const isBroken = (link) =>
      !existsSync(link) || (link.hash !== "" && !anchorsOf(link).includes(link.hash));
    return links.filter(isBroken).map((link) => `${page}: ${link.href.slice(root.href.length)}`);
  });
  expect(broken).toEqual([]);
});
