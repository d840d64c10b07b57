import {
  crossValidate,
  Lags,
  makeTarget,
  Pipeline,
  Rolling,
  SelectRelevant,
  StandardScaler,
  walkForward,
  walkForwardAsync,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose, failure, seeded } from "../support/helpers.js";

const range = (length) => Array.from({ length }, (_, at) => at);
const random = seeded(11);
const rows = range(240).map((day) => {
  const [a, b] = [random() - 0.5, random() - 0.5];
  const kind = a < -0.15 ? "low" : a < 0.15 ? "mid" : "high";
  return { day, a, b, y: 3 * a + 0.1 * random(), kind, both: a * b > 0 };
});
const scaled = (target, options) =>
  new Pipeline({ target, steps: [new StandardScaler({ columns: ["a", "b"] })], select: "*__z", ...options });
const timed = (target) => scaled(target, { time: "day" });

describe("classification", () => {
  const data = { a: range(8), b: range(8), y: ["no", "no", "no", "yes", "no", "yes", "no", "yes"] };
  const answering = (answers) => ({ fit() {}, predict: () => answers });

  test("reports AUC, log loss and accuracy against the class shares", () => {
    const result = walkForward(scaled("y"), data, { folds: 1, model: answering([0.2, 0.4, 0.4, 0.9]) });
    // Of the four pairs of a yes and a no, three are in order and one is tied.
    const logLoss = -Math.log(0.8 * 0.4 * 0.6 * 0.9) / 4;
    const shares = -Math.log(0.75 * 0.25) / 2;
    expectClose(
      [result.auc, result.accuracy, result.logLoss, result.skill],
      [3.5 / 4, 3 / 4, logLoss, 1 - logLoss / shares],
    );
    expect(result).toMatchObject({ task: "classification", classes: ["no", "yes"] });
    expect(result.baseline).toMatchObject({ name: "class shares", auc: 0.5, accuracy: 0.5 });
    expect(result.predictions.toRows()[1]).toMatchObject({
      actual: "yes",
      predicted: "no",
      probability__yes: 0.4,
    });
  });

  test("takes each row's probabilities, and refuses too few", () => {
    const answers = [0.2, 0.4, 0.4, 0.9].map((share) => [1 - share, share]);
    expect(walkForward(scaled("y"), data, { folds: 1, model: answering(answers) }).auc).toBe(3.5 / 4);
    const three = { ...data, y: data.y.with(0, "maybe") };
    failure(() => walkForward(scaled("y"), three, { folds: 1, model: answering(answers) }), "USER_CODE");
  });

  test("learns three classes by logistic regression, and an interaction only by trees", () => {
    expect(walkForward(timed("kind"), rows).accuracy).toBeGreaterThan(0.85);
    expect(walkForward(timed("both"), rows, { folds: 1 }).auc).toBeLessThan(0.7);
    expect(walkForward(timed("both"), rows, { folds: 1, model: "trees" }).auc).toBeGreaterThan(0.9);
  });

  test("is for numbers only on request, and not for a quantity or for stray text", () => {
    const coded = rows.map((row) => ({ ...row, up: row.a > 0 ? 10 : 9 }));
    expect(walkForward(timed("up"), coded).task).toBe("regression");
    expect(walkForward(timed("up"), coded, { task: "classification" }).classes).toEqual([9, 10]);
    failure(() => walkForward(timed("y"), rows, { task: "classification" }), "INVALID_DATA");
    failure(() => walkForward(timed("y"), rows.with(3, { ...rows[3], y: "n/a" })), "NOT_A_NUMBER");
  });
});

describe("the result", () => {
  test("ranks the columns by permutation importance on request", () => {
    const { importance, rmse } = walkForward(timed("y"), rows, { importance: true });
    expect(importance.map(({ column }) => column)).toEqual(["a__z", "b__z"]);
    // Two independent draws of 3a differ by 3 sqrt(2 / 12) in the root mean square.
    expectClose([importance[0].importance + rmse], [3 * Math.sqrt(2 / 12)], { relative: 0.1 });
    expect(Math.abs(importance[1].importance)).toBeLessThan(0.005);
    expect(walkForward(timed("y"), rows).importance).toBeUndefined();
  });

  test("tells steps of one type apart, and prints as tables", () => {
    const steps = [3, 5].map((window) => new Rolling({ columns: "a", window, functions: ["mean", "max"] }));
    const large = rows.map(({ day, a, y }) => ({ day, a, y: 1e8 * y }));
    const result = walkForward(
      new Pipeline({ time: "day", target: "y", steps: [...steps, new Lags({ name: "past" })] }),
      large,
    );
    expect(result.steps.map(({ step }) => step)).toEqual([
      "inputs",
      "Rolling (a__rolling_3)",
      "Rolling (a__rolling_5)",
      "past",
    ]);
    expect(String(result)).toMatch(/\n\+ past +\d+ +\d,\d{3},\d{3} .*\d\.\d%\n/);
  });
});

describe("walkForwardAsync", () => {
  const firstColumn = { fit() {}, predict: (given) => given.map(([value]) => value) };
  const later = (model) => ({ fit: async () => {}, predict: async (given) => model.predict(given) });

  test("gives what walkForward does, and tells its progress", async () => {
    const progress = [];
    const onProgress = (done, total) => progress.push(`${done}/${total}`);
    const result = await walkForwardAsync(timed("y"), rows, {
      folds: 2,
      model: async () => later(firstColumn),
      onProgress,
    });
    expect(result).toEqual(walkForward(timed("y"), rows, { folds: 2, model: firstColumn }));
    expect(progress).toEqual(["1/4", "2/4", "3/4", "4/4"]);
  });

  test("rejects with the signal's reason, even while a model hangs", async () => {
    const controller = new AbortController();
    const model = {
      ...firstColumn,
      fit: () => new Promise(() => setTimeout(() => controller.abort("stop"))),
    };
    await expect(walkForwardAsync(timed("y"), rows, { model, signal: controller.signal })).rejects.toBe(
      "stop",
    );
    await expect(walkForwardAsync(timed("y"), rows, { signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: "AbortError",
    });
  });

  test("names a model's failure", async () => {
    const model = { ...firstColumn, fit: () => Promise.reject(new Error("no memory")) };
    await expect(walkForwardAsync(timed("y"), rows, { model })).rejects.toMatchObject({
      code: "USER_CODE",
      step: "walkForwardAsync",
    });
  });
});

describe("crossValidate", () => {
  const countByFold = (list) => range(5).map((number) => list.filter(({ fold }) => fold === number).length);

  test("tests every row once, with each class spread evenly", () => {
    const rare = rows.slice(0, 100).map((row, at) => ({ ...row, kind: at < 10 ? "rare" : "usual" }));
    const tested = crossValidate(scaled("kind"), rare).predictions.toRows();
    expect(tested.map(({ row }) => row).sort((a, b) => a - b)).toEqual(range(100));
    expect(countByFold(tested.filter(({ actual }) => actual === "rare"))).toEqual([2, 2, 2, 2, 2]);
    expect(countByFold(tested)).toEqual([20, 20, 20, 20, 20]);
  });

  test("keeps a group in one fold, and never reads its other rows' labels", () => {
    const visits = rows.map((row, at) => ({ ...row, patient: at % 20, y: rows[at % 20].y }));
    const subject = new Pipeline({
      target: "y",
      onWarning: "ignore",
      steps: [new Lags({ columns: "y", lags: [1] })],
    });
    const { predictions, withheld } = crossValidate(subject, visits, { groupBy: "patient" });
    expect(new Set(predictions.toRows().map(({ patient, fold }) => `${patient} ${fold}`)).size).toBe(20);
    expect(withheld).toEqual(["y__lags__lag_1"]);
  });

  test("scores a given test set", () => {
    const { folds, predictions, skill } = crossValidate(scaled("y"), rows.slice(0, 200), {
      test: rows.slice(200),
    });
    expect(folds).toMatchObject([{ trainRows: 200, testRows: 40 }]);
    expect(predictions.toRows()[1]).toMatchObject({ row: 1, actual: rows[201].y });
    expect(skill).toBeGreaterThan(0.9);
  });

  test("selects among wide noise in each fold, and so finds no skill", () => {
    const noise = Object.fromEntries(range(300).map((at) => [`c${at}`, range(60).map(random)]));
    const subject = new Pipeline({ target: "y", steps: [new SelectRelevant({ fdrLevel: 0.99 })] });
    expect(crossValidate(subject, { ...noise, y: range(60).map((at) => at % 2 === 0) }).skill).toBeLessThan(
      0.05,
    );
  });

  test("refuses to shuffle rows that have an order", () => {
    failure(() => crossValidate(timed("y"), rows), "INVALID_CALL");
    failure(() => crossValidate(new Lags({ target: "y" }), rows), "INVALID_CALL");
    failure(() => crossValidate(scaled("target"), makeTarget(rows, { column: "a" })), "INVALID_CALL");
    failure(() => crossValidate(scaled("y"), rows.slice(0, 3)), "INVALID_DATA");
  });
});
