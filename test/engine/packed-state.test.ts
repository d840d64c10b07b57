import { AsOfJoin, loadFeature, Pipeline, Rolling, ta } from "nopeek";
import { expect, test } from "vitest";
import { encodeBase64 } from "../../src/base64.js";
import { failure, reload, seeded } from "../support/helpers.js";

const USERS = 10_500;
const random = seeded(1);
const events = (start, length) => ({
  t: Array.from({ length }, (_, row) => start + row),
  user: Array.from({ length }, (_, row) => `u${row < USERS ? row : Math.floor(300 * random())}`),
  x: Array.from({ length }, () => [NaN, -0, 3, 1e300, random()][Math.floor(5 * random())]),
});

const pipeline = new Pipeline({
  time: "t",
  groupBy: "user",
  steps: [
    new Rolling({ columns: "x", window: ["4s", 3], functions: ["sum", "max"] }),
    new ta.ExponentialMovingAverage({ columns: "x", period: 2 }),
    new AsOfJoin({ table: { t: [5000], note: ["late"] }, by: [] }),
  ],
});
pipeline.fit(events(0, USERS + 6000));

test("a state of many groups is saved in columns, and every group comes back as it was", () => {
  const loaded = reload(pipeline);
  expect(pipeline.toJSON().state.groups.chunks).toHaveLength(11);
  expect(loaded.groups()).toEqual(pipeline.groups());
  for (const user of ["u0", "u7", "u4999", "u5000", "u10499"])
    expect(loaded.saveGroup(user)).toEqual(pipeline.saveGroup(user));
  const later = events(USERS + 6000, 2000);
  expect(loaded.transform(later).toColumns()).toEqual(pipeline.preview(later).toColumns());
});

test.each([
  ["a lost chunk", (chunks) => chunks.pop()],
  [
    "a wrong count",
    (chunks) => Object.assign(chunks[0], { count: 999 }) && Object.assign(chunks[10], { count: 501 }),
  ],
  ["numbers that are no base64", (chunks) => Object.assign(chunks[0], { column: "?" })],
])("%s is refused", (_, damage) => {
  const saved = pipeline.toJSON();
  damage(saved.state.steps[1].carried.chunks);
  failure(() => loadFeature(saved), "INVALID_STATE");
});

test.each([0, 1, 2, 3, 3071, 3072, 3073, 7000])("base64 of %d bytes is Node's, without padding", (length) => {
  const bytes = Uint8Array.from({ length }, () => 256 * random());
  expect(encodeBase64(bytes)).toBe(Buffer.from(bytes).toString("base64").replace(/=+$/, ""));
});
