import fc from "fast-check";
import { AsOfJoin, defineFeature, loadFeature, Pipeline, Rolling, ta } from "nopeek";
import { expect, test } from "vitest";
import { encodeBase64 } from "../../src/base64.js";
import { ValueReader, ValueWriter } from "../../src/state/packed-values.js";
import { expectSame, failure, reload, seeded } from "../support/helpers.js";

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
    new Rolling({ columns: "x", window: ["4s", "1h", "2h", 3, 5], functions: ["sum", "max"] }),
    new ta.ExponentialMovingAverage({ columns: "x", period: 2 }),
    new AsOfJoin({ table: { t: [5000], note: ["late"] }, by: [] }),
  ],
});
pipeline.fit(events(0, USERS + 6000));

test("a state of many groups is packed, and every group comes back as it was", () => {
  const loaded = reload(pipeline);
  expect(pipeline.toJSON().state.steps[0].carried.chunks.length).toBeGreaterThan(1);
  expectSame(loaded.groups(), pipeline.groups());
  for (const user of ["u0", "u7", "u4999", "u5000", "u10499"])
    expect(loaded.saveGroup(user)).toEqual(pipeline.saveGroup(user));
  const later = events(USERS + 6000, 2000);
  expectSame(loaded.transform(later).toColumns(), pipeline.preview(later).toColumns());
});

test.each([
  ["a lost chunk", (chunks) => chunks.pop()],
  ["a wrong count", (chunks) => chunks[0].count-- && chunks[1].count++],
  ["bytes that are no base64", (chunks) => Object.assign(chunks[0], { bytes: "?" })],
  ["bytes that are cut short", (chunks) => Object.assign(chunks[0], { bytes: chunks[0].bytes.slice(0, -4) })],
  ["bytes left over", (chunks) => Object.assign(chunks[0], { bytes: `${chunks[0].bytes}AAAA` })],
  ["a lost shape", (chunks) => chunks[0].shapes.pop()],
  ["lists nested without end", (chunks) => Object.assign(chunks[0], { bytes: "gYGB".repeat(1e5) })],
])("%s is refused", (_, damage) => {
  const saved = pipeline.toJSON();
  damage(saved.state.steps[0].carried.chunks);
  failure(() => loadFeature(saved), "INVALID_STATE");
});

test("a key that is saved twice is refused", () => {
  const saved = pipeline.toJSON();
  saved.state.groups.chunks[0].others[9] = "u3";
  expect(failure(() => loadFeature(saved), "INVALID_STATE").message).toContain("u3 is there twice");
});

test("packed values come back as they were, from one chunk after another", () => {
  const number = fc.oneof(fc.double(), fc.integer({ min: -2, max: 260 }), fc.constantFrom(-0, 0.1, 0.2, NaN));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(number, fc.constantFrom(null, true, "", "text")),
      fc.array(number, { maxLength: 600, size: "large" }),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom("a", "b", "__proto__"), tie("value"), { noNullPrototype: true }),
    ),
  }));
  const writer = new ValueWriter();
  const roundTrip = (values) => {
    for (const each of values) writer.write(each);
    const reader = new ValueReader(writer.take(), "test");
    expect(values.map(() => reader.read())).toEqual(values);
    reader.requireEnd();
  };
  fc.assert(fc.property(fc.array(value, { maxLength: 4 }), roundTrip), { seed: 1, numRuns: 60 });
  roundTrip([Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`name ${at}`, at]))]);
  roundTrip(Array.from({ length: 300 }, (_, at) => ({ [`name ${at}`]: Array(at).fill(at) })));
});

test("bytes mean what the state format says", () => {
  const double = (value) => [248, ...new Uint8Array(Float64Array.of(value).buffer)];
  const longList = [183, 60, ...Array(60).fill(1)];
  const bytes = [185, 127, 250, 133, ...double(128), ...double(0.1), 241, 249, 251, 239, 0, ...longList];
  const chunk = {
    bytes: Buffer.from(bytes).toString("base64"),
    shapes: [["z"], ["a", "b", "c"]],
    others: ["text"],
  };
  const reader = new ValueReader(chunk, "test");
  expect(reader.read()).toStrictEqual({ a: 127, c: [128, 0.1, 0.1, NaN, "text"] });
  expect(reader.read()).toStrictEqual({ z: Array(60).fill(1) });
  reader.requireEnd();
});

test("a state that cannot be loaded again is not packed either", () => {
  const Noting = defineFeature({
    type: "Noting",
    summary: "Keeps text.",
    state: () => ({ inner: { note: "text" } }),
    run() {},
  });
  const noting = new Noting({ columns: "x", groupBy: "user" });
  noting.fit(events(0, USERS));
  expect(failure(() => noting.toJSON(), "INVALID_STATE").message).toContain('holds "text"');
});

test.each([0, 1, 2, 3, 3071, 3072, 3073, 7000])("base64 of %d bytes is Node's, without padding", (length) => {
  const bytes = Uint8Array.from({ length }, () => 256 * random());
  expect(encodeBase64(bytes)).toBe(Buffer.from(bytes).toString("base64").replace(/=+$/, ""));
});
