// SEEDS=20000 runs it at length, and FIRST_SEED picks the start.
import { deepStrictEqual, equal, throws } from "node:assert/strict";
import { createFeature } from "nopeek";
import { test } from "vitest";
import { reload } from "../../support/helpers.js";
import { dice, randomPipeline, randomTicks, SYMBOLS } from "./generate.js";
import { createModel } from "./model.js";

const SEEDS = Number(process.env.SEEDS ?? 120);
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);

const asNumber = (cell) => (typeof cell === "number" ? cell : NaN);
const isMissing = (cell) => cell === null || Number.isNaN(cell);

/** Calls that must leave no trace. */
function disturb(feature, rows, { pick }) {
  const before = JSON.stringify(feature);
  const other = rows.map((row) => ({ ...row, sym: row.sym === "C" ? "D" : row.sym, close: 999 }));
  pick([
    () => feature.preview(other),
    () =>
      throws(
        () => feature.transform([...other, { ...other[0], t: -1, sym: "A" }, { ...other[0], sym: null }]),
        { code: "MISSING_GROUP" },
      ),
    () => {
      if (feature.preview(other).length === 0) return;
      const stop = feature.onUpdate(() => {
        throw new Error("refused");
      });
      throws(() => feature.transform(other), { code: "USER_CODE" });
      stop();
    },
  ])();
  equal(JSON.stringify(feature), before);
}

function oneByOne(feature, rows) {
  const heard = [];
  for (const row of rows) {
    const previewed = feature.preview(row);
    // A listener makes a row take a checkpoint, so it is left out where `update` returns all that comes out.
    const stop = feature.preview([row]).length > 1 ? feature.onUpdate((each) => heard.push(each)) : undefined;
    const updated = feature.update(row);
    stop?.();
    deepStrictEqual(updated, previewed);
    if (!stop && updated) heard.push(updated);
  }
  return heard;
}

function checkStatus(feature, lastRows, hasGaps) {
  for (const sym of SYMBOLS) {
    const last = lastRows.get(sym);
    const { outputNames } = feature;
    if (last)
      deepStrictEqual(
        feature.latest(sym),
        Object.fromEntries(outputNames.map((name) => [name, asNumber(last[name])])),
      );
    const isFull = last !== undefined && outputNames.every((name) => !isMissing(last[name]));
    if (isFull || !hasGaps) equal(feature.isReady(sym), isFull, `isReady(${sym})`);
  }
}

function checkSeed(seed) {
  const roll = dice(seed);
  const spec = randomPipeline(roll);
  const hasGaps = roll.chance(0.3);
  const ticks = randomTicks(roll, hasGaps);
  const needsWholeTimes = JSON.stringify(spec).includes("CrossSectional");
  const model = createModel(spec);
  const lastRows = new Map();
  // The twin gets each time's rows in one plain batch, and is never disturbed or saved.
  const twin = createFeature(spec);
  let feature = createFeature(spec);

  for (let start = 0; start < ticks.length; ) {
    const taken = ticks.slice(start, start + (start === 0 ? 2 : 1) + roll.below(4));
    const rows = taken.flat();
    const expected = taken.flatMap(model.run);
    for (const [at, tick] of taken.entries()) twin.fit(tick, { firstFit: start + at === 0 });
    if (start > 0 && roll.chance(0.4)) disturb(feature, rows, roll);
    const isLive = start > 0 && !needsWholeTimes && roll.chance(0.4);
    deepStrictEqual(
      isLive ? oneByOne(feature, rows) : feature.fit(rows, { firstFit: start === 0 }).toRows(),
      expected,
    );
    start += taken.length;

    for (const row of expected) lastRows.set(row.sym, row);
    if (roll.chance(0.3)) feature = roll.chance(0.5) ? reload(feature) : feature.clone();
    if (roll.chance(0.12)) {
      const sym = roll.pick(SYMBOLS);
      for (const each of [feature, twin, model]) each.reset(sym);
      lastRows.delete(sym);
    }
    checkStatus(feature, lastRows, hasGaps);
  }
  const flushed = feature.flush().toRows();
  deepStrictEqual(flushed, twin.flush().toRows());
  for (const row of flushed) lastRows.set(row.sym, row);
  checkStatus(feature, lastRows, true);
  equal(feature.flush().length, 0);
}

test("random nested pipelines agree with a plain model under splits, saves, previews, resets and refusals", {
  timeout: 0,
}, () => {
  const failures = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
    try {
      checkSeed(seed);
    } catch (error) {
      failures.push(
        `seed ${seed}: ${JSON.stringify(randomPipeline(dice(seed)).options.steps)}\n${error.stack}`,
      );
    }
  }
  equal(
    failures.length,
    0,
    `${failures.length} failed:\n${failures
      .sort((a, b) => a.length - b.length)
      .slice(0, 5)
      .join("\n\n")}`,
  );
});
