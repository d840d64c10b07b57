import { expect, test } from "vitest";
import { extractFeatures, Imputer, MiniRocket, Pipeline, seriesToRows } from "../../index.js";

test("MiniRocket warns of an earlier step that it ignores, and reads its channels when told to", () => {
  const wave = (speed: number): number[] => Array.from({ length: 12 }, (_, t) => Math.sin(speed * t));
  const rows = seriesToRows([1, 2, 3].map((speed) => ({ a: wave(speed), b: wave(speed / 7) })));
  const run = (...steps: Pipeline["steps"]): [number[][], string[]] => {
    const pipeline = new Pipeline({ steps, select: ["mini*"], onWarning: "ignore" });
    return [pipeline.fit(rows).toMatrix(), pipeline.warnings.map(({ message }) => message)];
  };
  const [plain] = run(new MiniRocket({ features: 84 }));
  expect(run(new Imputer(), new MiniRocket({ features: 84 }))[1]).toEqual([
    expect.stringContaining('["*__filled"]'),
  ]);
  expect(run(new Imputer(), new MiniRocket({ features: 84, columns: ["*__filled"] }))).toEqual([plain, []]);
});

test("7 and 7.0 are one kept label, but 1.1 and 1.10 are two", () => {
  const kept = (label: (string | number)[]): unknown =>
    seriesToRows({ x: [1, 2], label }, { keep: "label" }).column("label");
  expect(kept(["7.0", 7])).toEqual(["7.0"]);
  expect(() => kept(["1.1", "1.10"])).toThrow(/one value for each series/);
});

test("an empty series is called empty", () => {
  expect(() => extractFeatures([[1, 2], [], [3]])).toThrow(/row 1: the series is empty/);
  expect(() => extractFeatures([[1, 2], [Number.NaN]])).toThrow(/row 1: a value is missing/);
});
