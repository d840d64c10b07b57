// Keeps the file's own text or stored values in the given rows, where a step has inserted others between them.
import type { Cell, Feature, Frame } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { withSteps } from "../../src/engine/outline.js";
import { toLabel } from "../../src/frame/labels.js";
import type { Settings } from "../../src/options/settings.js";
import { isRecord } from "../../src/records.js";
import { Spelled } from "../cells/spelled.js";
import type { Original } from "../columns/originals.js";
import type { Batch } from "../table/batch.js";
import { groupKeys } from "../table/order.js";

const NO_ROW = -1;

export interface Insertion extends Pick<Settings, "time" | "groupBy"> {
  /** Whether a new row may have a value in a column. */
  fills(name: string): boolean;
}

/** Undefined unless a step inserts rows, and none changes the rows in another way. */
export function insertionOf(feature: Feature): Insertion | undefined {
  const { outline, blueprint } = executorOf(feature);
  const changing = withSteps(outline).filter(
    ({ steps, blueprint: { facts } }) => steps.length === 0 && facts.rows !== "same",
  );
  const onlyInserts =
    blueprint.facts.rows === "inserts" && changing.every((step) => step.blueprint.facts.rows === "inserts");
  if (!onlyInserts) return undefined;
  const fills = (name: string): boolean =>
    changing.some(
      ({
        settings: { time, groupBy },
        blueprint: {
          options: { fill },
        },
      }) =>
        name === time ||
        groupBy.includes(name) ||
        (isRecord(fill) ? Object.hasOwn(fill, name) : fill !== undefined),
    );
  return { ...changing[0].settings, fills };
}

/** The batch's originals, spread over the rows of its output. */
export function spreadOriginals(
  frame: Frame,
  batch: Batch,
  { time = "", groupBy, fills }: Insertion,
): Map<string, Original> {
  const keys = [time, ...groupBy];
  if (!keys.every((name) => frame.names.includes(name))) return new Map();
  const pairs = keys.map((name) => [frame.column(name), batch.column(name)]);
  const keyAt = groupKeys(batch, groupBy);
  const latest = new Map<string, number>();
  // The given rows keep their order, and a new row comes just before the next of its group, at a time of its own.
  const sources = new Int32Array(frame.length);
  const isGiven = new Uint8Array(frame.length);
  let next = 0;
  for (let row = 0; row < frame.length && next < batch.length; row++) {
    if (pairs.every(([output, input]) => isSame(output[row], input[next]))) {
      isGiven[row] = 1;
      latest.set(keyAt(next), next++);
    }
    sources[row] = isGiven[row] ? next - 1 : (latest.get(keyAt(next)) ?? NO_ROW);
  }
  if (next < batch.length) return new Map();

  const spread = (name: string, original: Spelled): Spelled => {
    const [output, input] = [frame.column(name), batch.column(name)];
    const texts: string[] = [];
    const rows = sources.map((source, row) => {
      if (isGiven[row]) return source;
      const text = toLabel(output[row]);
      const repeats = text !== undefined && source !== NO_ROW && isSame(output[row], input[source]);
      return repeats ? source : original.length + texts.push(text ?? "") - 1;
    });
    return Spelled.concat([original, Spelled.ofTexts(texts)]).take(rows);
  };
  const originals = new Map<string, Original>();
  for (const [name, original] of batch.originals) {
    if (!frame.names.includes(name)) continue;
    if (original instanceof Spelled) originals.set(name, spread(name, original));
    // A new value need not fit the stored type.
    else if (!fills(name))
      originals.set(
        name,
        Array.from(sources, (source, row) => (isGiven[row] ? original[source] : null)),
      );
  }
  return originals;
}

function isSame(one: Cell, other: Cell): boolean {
  return one === other || toLabel(one) === toLabel(other);
}
