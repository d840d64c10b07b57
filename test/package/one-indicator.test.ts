// A bundle of one class, run in a context that has the language's globals and none of Node's.
import { readdirSync, readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { createFeature, listFeatures } from "nopeek";
import { beforeAll, describe, expect, test } from "vitest";
import { bundleOne } from "../../bench/browser-bundle.mjs";

const BUNDLES = [
  { type: "ta.SimpleMovingAverage", options: { period: 3 }, entry: "nopeek/ta", bundler: "esbuild" },
  { type: "ta.RelativeStrengthIndex", options: { period: 3 }, entry: "nopeek/ta", bundler: "esbuild" },
  { type: "ta.BollingerBands", options: { period: 3 }, entry: "nopeek", bundler: "Rolldown" },
  { type: "Rolling", options: { window: 3, functions: ["std"] }, entry: "nopeek", bundler: "esbuild" },
  { type: "RelativeStrengthIndex", options: {}, entry: "nopeek", bundler: "Rolldown" },
];

const CATALOGUE = new URL("../../transformers/", import.meta.url);

function typesIn(code) {
  const named = code.match(/(?<=type: ?["`])[\w.]+/g) ?? [];
  return listFeatures()
    .map(({ type }) => type)
    .filter((type) => named.includes(type));
}

const sources = readdirSync(CATALOGUE, { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => readFileSync(new URL(name, CATALOGUE), "utf8"));

/** A bundler drops whole modules, so the classes of one source file come together. */
function typesInFileOf(type) {
  return typesIn(sources.find((source) => source.includes(`\n  type: "${type}",`)));
}

/** It runs here on the source, and as text beside the bundle. */
function exercise(create, options) {
  const feature = create(options);
  const close = Array.from({ length: 30 }, (_, row) => 10 + ((row * row) % 7));
  const rows = [...feature.fit({ close }).toRows(), feature.clone().update({ close: 9 })];
  const mistakes = [
    () => create({ ...options, groupby: "symbol" }),
    () => feature.update({ close: "nine" }),
    () => feature.inverseTransform({ close }),
  ];
  const messages = mistakes.map((mistake) => {
    try {
      return mistake();
    } catch (error) {
      return error.message;
    }
  });
  return JSON.stringify({ rows, messages, saved: feature, description: feature.describe() });
}

describe.each(BUNDLES)("$bundler's bundle of $type from $entry", ({ options, ...wanted }) => {
  let bundle = "";
  beforeAll(async () => {
    bundle = await bundleOne(wanted);
  }, 120_000);

  test("gives the outputs, errors and saved state of the whole package", () => {
    const call = `(${exercise})((options) => new Indicator(options), ${JSON.stringify(options)})`;
    const inBundle = runInNewContext(`${bundle};\n${call}`);
    const inSource = exercise((given) => createFeature({ type: wanted.type, options: given }), options);
    expect(JSON.parse(inBundle)).toEqual(JSON.parse(inSource));
  });

  test("holds no feature from another source file", () => {
    const held = typesIn(bundle);
    expect(held).toContain(wanted.type);
    expect(typesInFileOf(wanted.type)).toEqual(expect.arrayContaining(held));
  });
});
