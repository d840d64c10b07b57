import { createFeature } from "nopeek";
import { Workers } from "nopeek/node";
import { afterAll, expect, test } from "vitest";
import { executorOf } from "../../src/engine/feature.js";
import { syntheticData } from "../../src/evaluate/check/synthetic.js";
import { holdsFunction } from "../../src/state/json.js";
import { seeded } from "../support/helpers.js";
import { expectSameFrame, expectSameState, rejection } from "./panel.js";

const files = import.meta.glob("../catalogue/examples/*.ts", { eager: true, import: "default" });
/** Each type's first example that is plain data, in groups. */
const examples = Object.values(files)
  .flatMap(Object.entries)
  .flatMap(([type, list]) => {
    const options = list.find((candidate) => !holdsFunction(candidate));
    return options ? [[type, { groupBy: "group", ...options }]] : [];
  });

const workers = new Workers({ threads: 2 });
afterAll(() => workers.close());

test.each(examples)("%s runs on threads as it does locally, or is refused by name", async (type, options) => {
  const [local, shared] = [0, 1].map(() => createFeature({ type, options }));
  const { blueprint, outline } = executorOf(local);
  const data = syntheticData(outline, seeded(1));
  if (blueprint.facts.comparesGroups || blueprint.facts.rows !== "same") {
    expect((await rejection(workers.fit(shared, data), "INVALID_CALL")).step).toBe(type);
    return;
  }
  const [first, second] = [data.slice(0, data.length / 2), data.slice(data.length / 2)];
  expectSameFrame(await workers.fit(shared, first), local.fit(first));
  expectSameState(shared, local);
  expectSameFrame(await workers.transform(shared, second), local.transform(second));
  expectSameState(shared, local);
});
