import { type Outline, totalWarmUp, withSteps } from "../../engine/outline.js";
import type { Cell } from "../../frame/cells.js";
import { Frame } from "../../frame/frame.js";
import { isPattern } from "../../frame/patterns.js";
import { type Random, randomIndex } from "../../math/random.js";

const FEWEST_ROWS = 200;
const DAY = 86_400_000;
const FIRST_DAY = Date.UTC(2020, 0, 1);
const SECTION_ROWS = 4;
const GAP_CHANCE = 0.02;
const FLAT_CHANCE = 0.05;
const COLUMNS_PER_PATTERN = ["a", "b", "c"];

/** Rows that have what a feature asks for: random walks with a few gaps and flat steps, labels and times. */
export function syntheticData(outline: Outline, random: Random): Frame {
  const length = Math.max(FEWEST_ROWS, 8 * totalWarmUp(outline));
  // Gaps are kept rare enough that most windows have none.
  const gapChance = Math.min(GAP_CHANCE, 0.2 / totalWarmUp(outline));
  const makers = {
    number: () => randomWalk(length, gapChance, random),
    category: (labels: readonly string[] = ["p", "q", "r", "s", "t"]) =>
      Array.from({ length }, () =>
        random() < gapChance ? null : labels[randomIndex(random, labels.length)],
      ),
    group: () => Array.from({ length }, (_, row) => "ABC"[randomIndex(random, row < length / 2 ? 2 : 3)]),
    time: () => Array.from({ length }, (_, row) => FIRST_DAY + row * DAY + randomIndex(random, DAY)),
  };
  if (outline.blueprint.facts.comparesGroups) {
    makers.group = () => Array.from({ length }, (_, row) => "ABCD"[row % SECTION_ROWS]);
    makers.time = () => Array.from({ length }, (_, row) => FIRST_DAY + Math.floor(row / SECTION_ROWS) * DAY);
  }
  const columns = new Map<string, Cell[]>();
  for (const { name, kind, choices } of outline.inputs) {
    const names = isPattern(name)
      ? COLUMNS_PER_PATTERN.map((part) => name.replaceAll("*", `${part}_${kind}`))
      : [name];
    for (const each of names) if (!columns.has(each)) columns.set(each, makers[kind](choices));
  }
  const targets = withSteps(outline).flatMap(({ settings }) => settings.target ?? []);
  for (const target of targets) if (!columns.has(target)) columns.set(target, makers.number());
  shapeBars(columns, random);
  return Frame.from(Object.fromEntries(columns));
}

function randomWalk(length: number, gapChance: number, random: Random): number[] {
  let level = 50 + 50 * random();
  return Array.from({ length }, () => {
    if (random() >= FLAT_CHANCE) level *= 1 + 0.04 * (random() - 0.5);
    return random() < gapChance ? Number.NaN : level;
  });
}

/** Puts the open, high and low around the close, as in real bars. */
function shapeBars(columns: Map<string, Cell[]>, random: Random): void {
  const closes = (columns.get("close") ?? columns.get("low") ?? []).map(Number);
  const opens = closes.map((close) => close * (1 + 0.03 * (random() - 0.5)));
  const parts = {
    open: opens,
    high: closes.map((close, row) => Math.max(close, opens[row]) * (1 + 0.01 * random())),
    low: closes.map((close, row) => Math.min(close, opens[row]) * (1 - 0.01 * random())),
  };
  for (const [name, values] of Object.entries(parts))
    if (columns.has(name) && values.length > 0) columns.set(name, values);
}
