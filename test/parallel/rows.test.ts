import { MiniRocket, Pipeline, StandardScaler, seriesToRows } from "nopeek";
import { Workers } from "nopeek/node";
import { afterAll, expect, test } from "vitest";
import { randomWalk } from "../support/helpers.js";
import { expectSameFrame, expectSameState } from "./panel.js";

const workers = new Workers({ threads: 2 });
afterAll(() => workers.close());

/** How many jobs the rows were cut into. */
async function expectAsLocal(local, data) {
  const shared = local.clone();
  let jobs = 0;
  expectSameFrame(await workers.transform(shared, data, { onProgress: () => jobs++ }), local.transform(data));
  expectSameState(shared, local);
  return jobs;
}

const seriesRows = (count, seed) =>
  seriesToRows(Array.from({ length: count }, (_, at) => randomWalk(20 + (at % 5), seed + at)));

function fittedScaler() {
  const scaler = new StandardScaler({ time: "t" });
  scaler.fit({ t: [0, 1], x: [1, 3] });
  return scaler;
}

test("MiniRocket and a scaler are split by rows", async () => {
  const pipeline = new Pipeline({ steps: [new MiniRocket({ features: 600 }), new StandardScaler()] });
  pipeline.fit(seriesRows(6, 1));
  expect(await expectAsLocal(pipeline, seriesRows(9, 10))).toBe(2);
});

test("with a window, the only series stays in one job", async () => {
  const rocket = new MiniRocket({ features: 84, window: 9 });
  rocket.fit(randomWalk(12));
  expect(await expectAsLocal(rocket, randomWalk(30, 2))).toBe(1);
});

test("rows out of time order leave the state of the latest", async () => {
  expect(await expectAsLocal(fittedScaler(), { t: [5, 9, 2, 4], x: [1, 2, 3, 4] })).toBe(4);
});

test("equal times in two jobs are refused as in a local run, and nothing changes", async () => {
  const scaler = fittedScaler();
  const call = workers.transform(scaler, { t: [5, 6, 5], x: [1, 2, 3] });
  await expect(call).rejects.toMatchObject({ code: "TIME_ORDER", row: 2 });
  expectSameState(scaler, fittedScaler());
});
