// For the bundle for Node: these packages take a third of the import's time, and most programs never call them.
const LAZY_PACKAGES = ["ml-kmeans", "ml-matrix", "ml-pca", "simple-statistics"];
const PREFIX = "\0lazy:";

/** Each export is a function or constructor that requires the package at its first call. It has no static members. */
async function standIn(name) {
  const functions = Object.entries(await import(name)).filter(
    ([key, value]) => typeof value === "function" && key !== "default",
  );
  const exports = functions.map(
    ([key]) => `export function ${key}(...given) {
      loaded ??= createRequire(import.meta.url)("${name}");
      return new.target ? new loaded.${key}(...given) : loaded.${key}(...given);
    }`,
  );
  return ['import { createRequire } from "node:module";', "let loaded;", ...exports].join("\n");
}

export const isLazy = (specifier) => LAZY_PACKAGES.includes(specifier);

export const lazyPackages = {
  name: "lazy-packages",
  resolveId: (specifier) => (isLazy(specifier) ? PREFIX + specifier : null),
  load: (id) => (id.startsWith(PREFIX) ? standIn(id.slice(PREFIX.length)) : null),
};
