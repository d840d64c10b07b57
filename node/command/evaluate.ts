import { type Command, Option } from "commander";
import { type WalkForwardOptions, walkForward } from "../../index.js";
import { MODEL_NAMES } from "../../src/evaluate/models/index.js";
import { describeBaseline } from "../../src/evaluate/print-scores.js";
import { counted } from "../faults.js";
import { evaluateSeries, refuseSeriesFlags, type SeriesFlags, withSeriesFlags } from "./evaluate-series.js";
import { DATA_ARGUMENT, withInputFlags } from "./flags.js";
import { type LabelFlags, onLabelledFile, withLabelFlags } from "./label.js";
import { print, say } from "./output.js";
import { readFeature } from "./state-file.js";
import { numberOrText, type RoleFlags, withRoleFlags } from "./whole-file.js";

/** The flags that are options of `walkForward` as they stand. */
const PASSED_FLAGS = [
  "time",
  "groupBy",
  "labelDelay",
  "folds",
  "gap",
  "trainSize",
  "testSize",
  "alpha",
  "model",
  "task",
  "season",
  "importance",
  "seed",
] as const;

type EvaluateFlags = RoleFlags &
  LabelFlags &
  SeriesFlags &
  Pick<WalkForwardOptions, (typeof PASSED_FLAGS)[number]>;

export function defineEvaluate(program: Command): void {
  const command = program
    .command("evaluate")
    .description(
      "score a pipeline on later rows, beside a naive forecast; or with --id, the features of whole series",
    )
    .usage("[options] <pipeline> <data>\n       nopeek evaluate --id <a,b> [options] [pipeline] <data>")
    .argument("<pipeline>", "a pipeline or state file; each fold fits it afresh")
    .argument("[data]", DATA_ARGUMENT[1])
    .option("--folds <count>", "the number of test periods; by default 5", numberOrText)
    .option(
      "--gap <span>",
      "what to leave out before each test period; at least the label's delay",
      numberOrText,
    )
    .option("--test-size <span>", "the length of a test period", numberOrText)
    .option(
      "--train-size <span>",
      "slide a training period of this length; by default it expands",
      numberOrText,
    )
    .option("--alpha <number>", "the ridge's penalty; by default 1", numberOrText)
    .addOption(
      new Option("--model <name>", "by default ridge, which is logistic for classes").choices(MODEL_NAMES),
    )
    .addOption(
      new Option("--task <task>", "by default classification for text or booleans").choices([
        "regression",
        "classification",
      ]),
    )
    .option("--season <span>", "the season of the naive forecast; by default the best", numberOrText)
    .option("--importance", "rank the columns by permutation importance")
    .option("--seed <number>", "seeds every random choice", numberOrText)
    .action((first: string, second: string | undefined, flags: EvaluateFlags) => {
      if (flags.id) return evaluateSeries(second === undefined ? undefined : first, second ?? first, flags);
      refuseSeriesFlags(flags);
      return second === undefined
        ? command.error("error: missing required argument 'data'")
        : evaluate(first, second, flags);
    });
  withInputFlags(withSeriesFlags(withLabelFlags(withRoleFlags(command))));
}

async function evaluate(pipelinePath: string, dataPath: string, flags: EvaluateFlags): Promise<void> {
  const options = Object.fromEntries(PASSED_FLAGS.map((name) => [name, flags[name]]));
  const { feature } = await readFeature(pipelinePath, "either", flags);
  const result = await onLabelledFile(dataPath, flags, feature, (data, target) =>
    walkForward(feature, data, { ...options, target }),
  );
  const { predictions, ...scores } = result;
  await print(`${flags.json ? JSON.stringify(scores, null, 2) : result}\n`);
  const verdict = scores.skill > 0 ? "beats" : "does not beat";
  const delay = typeof scores.labelDelay === "number" ? counted(scores.labelDelay, "row") : scores.labelDelay;
  say(
    `On ${counted(predictions.length, "test row")}, the pipeline ${verdict} the naive forecast (${describeBaseline(scores.baseline)}). A label counts as known after ${delay}.`,
  );
}
