import { defineFeature, Lags, Pipeline, Rolling } from "nopeek";
import { describe, expect, test } from "vitest";

const sumOfTwo = (options) =>
  new Rolling({ name: "r", columns: ["x"], window: 2, minPeriods: 1, functions: ["sum"], ...options });

const Sign = defineFeature({
  type: "Sign",
  name: () => "sign",
  run({ length, inputs: [input], outputs: [out] }) {
    for (let row = 0; row < length; row++) {
      out[row] = Math.sign(input[row]);
      // A kernel may use its inputs as scratch.
      input[row] = 1000;
    }
  },
});

describe("update on a pipeline", () => {
  test("follows each row's own keys and their order, and returns a new object each time", () => {
    const pipeline = new Pipeline({ steps: [sumOfTwo()] });
    const results = [{ x: 1, note: "a" }, { note: "b", x: 2 }, { x: 4 }].map((row) => pipeline.update(row));

    expect(results.map((result) => JSON.stringify(result))).toEqual([
      '{"x":1,"note":"a","x__r__sum":1}',
      '{"note":"b","x":2,"x__r__sum":3}',
      '{"x":4,"x__r__sum":6}',
    ]);
  });

  test("refuses a row that lacks a column which the row before it had", () => {
    const pipeline = new Pipeline({ steps: [sumOfTwo()] });
    pipeline.update({ x: 1 });

    expect(() => pipeline.update({ y: 5 })).toThrow(expect.objectContaining({ code: "MISSING_COLUMN" }));
    expect(pipeline.update({ x: 2 }).x__r__sum).toBe(3);
  });

  test("gives a later step the cell as it came, whatever an earlier one did to its input", () => {
    const pipeline = new Pipeline({ steps: [new Sign({ columns: ["x"] }), sumOfTwo()] });

    expect(pipeline.update({ x: -3 })).toEqual({ x: -3, x__sign: -1, x__r__sum: -3 });
  });

  test("lets a step group by an earlier step's output", () => {
    const pipeline = new Pipeline({
      steps: [new Sign({ columns: ["x"] }), sumOfTwo({ groupBy: "x__sign" })],
    });

    expect([1, -2, 4, -8].map((x) => pipeline.update({ x }).x__r__sum)).toEqual([1, -2, 5, -10]);
  });

  test("keeps what a nested pipeline does not select out of the row", () => {
    const steps = [sumOfTwo(), new Lags({ columns: ["x__r__sum"], lags: [1], name: "l" })];
    const pipeline = new Pipeline({ steps: [new Pipeline({ steps, drop: ["x__r__sum"] })] });
    pipeline.update({ x: 7 });

    expect(Object.values(pipeline.update({ x: 1 }))).toEqual([1, 7]);
  });
});
