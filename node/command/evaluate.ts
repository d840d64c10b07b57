import type { Command } from "commander";
import { type WalkForwardOptions, type WalkForwardResult, walkForward } from "../../index.js";
import { counted } from "../faults.js";
import { DATA_ARGUMENT, withInputFlags } from "./flags.js";
import { alignColumns, print, say } from "./output.js";
import { readFeature } from "./state-file.js";
import { numberOrText, onWholeFile, type RoleFlags, withRoleFlags } from "./whole-file.js";

const SHOWN_DIGITS = 5;

type EvaluateFlags = RoleFlags &
  Pick<WalkForwardOptions, "folds" | "gap" | "trainSize" | "testSize" | "alpha">;

export function defineEvaluate(program: Command): void {
  const command = program
    .command("evaluate")
    .description("score a pipeline with a ridge regression on later rows, beside a naive forecast")
    .argument("<pipeline>", "a pipeline or state file; each fold fits it afresh")
    .argument(...DATA_ARGUMENT)
    .option("--folds <count>", "the number of test periods; by default 5", numberOrText)
    .option("--gap <span>", "the label's horizon: a number of times, or a duration such as 5d", numberOrText)
    .option("--test-size <span>", "the length of a test period", numberOrText)
    .option(
      "--train-size <span>",
      "slide a training period of this length; by default it expands",
      numberOrText,
    )
    .option("--alpha <number>", "the ridge's penalty; by default 1", numberOrText)
    .action(evaluate);
  withInputFlags(withRoleFlags(command));
}

async function evaluate(pipelinePath: string, dataPath: string, flags: EvaluateFlags): Promise<void> {
  const { time, groupBy, target, folds, gap, trainSize, testSize, alpha } = flags;
  const options = { time, groupBy, target, folds, gap, trainSize, testSize, alpha };
  const { feature } = await readFeature(pipelinePath, "either");
  const { predictions, ...scores } = await onWholeFile(dataPath, flags, feature, (data) =>
    walkForward(feature, data, options),
  );
  await print(flags.json ? `${JSON.stringify(scores, null, 2)}\n` : tables(scores));
  const verdict = scores.skill > 0 ? "beats" : "does not beat";
  say(
    `On ${counted(predictions.length, "test row")}, the pipeline ${verdict} the naive forecast (${scores.baseline.name}).`,
  );
}

function tables({ baseline, steps, folds }: Omit<WalkForwardResult, "predictions">): string {
  const byStep = alignColumns([
    ["step", "columns", "rmse", "mae", "gain", "skill"],
    [`naive: ${baseline.name}`, "", figure(baseline.rmse), figure(baseline.mae), "", ""],
    ...steps.map(({ step, columns, rmse, mae, gain, skill }, position) => [
      position === 0 ? step : `+ ${step}`,
      String(columns),
      ...[rmse, mae, gain].map(figure),
      percent(skill),
    ]),
  ]);
  const byFold = alignColumns([
    ["fold", "trained on", "tested on", "rows", "rmse", "skill"],
    ...folds.map((fold, position) => [
      String(position),
      `${fold.trainFrom} to ${fold.trainTo}`,
      `${fold.testFrom} to ${fold.testTo}`,
      String(fold.testRows),
      figure(fold.rmse),
      percent(fold.skill),
    ]),
  ]);
  return `${byStep}\n${byFold}`;
}

function figure(value: number): string {
  return value.toPrecision(SHOWN_DIGITS);
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}
