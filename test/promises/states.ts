// Saved states with the rows that must follow them, as states.jsonl keeps them: one record a line.
import { createFeature, loadFeature } from "nopeek";
import { executorOf } from "../../src/engine/feature.js";
import { syntheticData } from "../../src/evaluate/check/synthetic.js";
import { seededRandom } from "../../src/math/random.js";
import { mapValues } from "../../src/records.js";
import { holdsFunction } from "../../src/state/json.js";

export const STATES_FILE = new URL("states.jsonl", import.meta.url);

/** A multiple of the rows that made-up data has at each time, so that no cross-section is cut. */
const LATER_ROWS = 12;
const INPUT_DIGITS = 5;
const OUTPUT_DIGITS = 13;

const bars = [
  { type: "Consolidator", options: { every: "3d", name: "bar" } },
  { type: "ta.RelativeStrengthIndex", options: { period: 3 } },
];
const scores = [
  { type: "Rolling", options: { columns: ["x", "z"], window: 4, functions: ["mean"] } },
  { type: "Pipeline", options: { steps: [{ type: "StandardScaler", options: { columns: ["x", "z"] } }] } },
  { type: "SmoothedEncoding", options: { columns: ["city"] } },
];
const windows = [
  { type: "Rolling", options: { columns: ["x", "z"], window: "5d", functions: ["sum", "max"] } },
  { type: "Lags", options: { columns: ["x"], lags: [2] } },
];
const PIPELINES = [
  { time: "when", groupBy: "store", target: "y", steps: scores, select: ["when", "*__*"] },
  { time: "when", steps: bars },
  { time: "when", steps: bars, keepRows: true },
  { time: "when", groupBy: "store", steps: windows, expireAfter: "30d", timeZone: "Europe/Paris" },
  { time: "when", groupBy: "store", steps: windows, revisable: 4, drop: "z__*" },
  { time: "when", groupBy: "store", target: "y", labelDelay: 2, steps: scores },
];

/** The catalogue's examples that a JSON file can hold, and a pipeline for each form of its state. */
export const examples = Object.values(
  import.meta.glob("../catalogue/examples/*.ts", { eager: true, import: "default" }),
)
  .flatMap(Object.entries)
  .concat([["Pipeline", PIPELINES]])
  .flatMap(([type, list]) => list.map((options) => ({ type, options })))
  .filter(({ options }) => !holdsFunction(options));

export function parseRecords(text) {
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** Made-up rows for a feature, with short numbers. Times stay whole. */
export function rowsFor(feature) {
  const frame = syntheticData(executorOf(feature).outline, seededRandom(1));
  return columnsOf(frame, INPUT_DIGITS);
}

export function makeRecord(example) {
  const feature = createFeature(example);
  const columns = rowsFor(feature);
  feature.fit(mapValues(columns, (cells) => cells.slice(0, -LATER_ROWS)));
  const saved = JSON.parse(JSON.stringify(feature));
  const rows = mapValues(columns, (cells) => cells.slice(-LATER_ROWS));
  const group = example.options.steps === windows ? feature.saveGroup(feature.groups()[0]) : undefined;
  return { example, saved, group, rows, outputs: carryOn({ saved, rows }) };
}

/** A group that was saved by itself takes the place of the same group in the whole state. */
export function carryOn({ saved, group, rows }) {
  const feature = loadFeature(saved);
  if (group) feature.loadGroup(group.key, group);
  return columnsOf(feature.transform(rows), OUTPUT_DIGITS);
}

function columnsOf(frame, digits) {
  return mapValues(frame.toColumns(), (cells) => Array.from(cells, (cell) => asJson(cell, digits)));
}

function asJson(cell, digits) {
  if (typeof cell !== "number") return cell instanceof Date ? cell.toISOString() : cell;
  if (!Number.isFinite(cell)) return Number.isNaN(cell) ? null : String(cell);
  return Number.isInteger(cell) ? cell : Number(cell.toPrecision(digits));
}
