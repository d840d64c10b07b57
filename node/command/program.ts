// All the commands.
import { type Command, Option } from "commander";
import { defineAudit } from "./audit.js";
import { coreProgram, runProgram as run } from "./core-program.js";
import { defineEvaluate } from "./evaluate.js";
import { extract } from "./extract.js";
import {
  commaList,
  DATA_ARGUMENT,
  positiveCount,
  redisFlag,
  THREADS_FLAG,
  withInputFlags,
  withOutputFlags,
} from "./flags.js";
import { defineForecast } from "./forecast.js";
import { describe, list } from "./inspect.js";
import { defineLabel } from "./label.js";
import { defineReport } from "./report.js";
import { defineStream } from "./stream.js";
import { defineSuggest } from "./suggest.js";
import { worker } from "./worker.js";

/** Runs the command, and returns its exit code. */
export function runProgram(argv: readonly string[]): Promise<number> {
  return run(argv, buildProgram());
}

function buildProgram(): Command {
  const program = coreProgram();
  withInputFlags(withOutputFlags(defineExtract(program)));
  defineStream(program);
  defineLabel(program);
  defineAudit(program);
  defineEvaluate(program);
  defineForecast(program);
  defineSuggest(program);
  defineWorker(program);
  defineReport(program);
  program.command("list").description("list the features").action(list);
  program
    .command("describe")
    .description("show a feature's options, or the steps of a pipeline or state file")
    .argument("<type or file>")
    .action(describe);
  return program;
}

function defineExtract(program: Command): Command {
  return program
    .command("extract")
    .description("summarize each series, or each time window of it, with the features of tsfresh or catch22")
    .argument(...DATA_ARGUMENT)
    .option("--id <a,b>", "the columns that tell series apart", commaList)
    .option("--time <column>", "the column that orders each series")
    .option(
      "--columns <a,b>",
      "the columns to read, as names and * patterns; by default every numeric one",
      commaList,
    )
    .option(
      "--keep <a,b>",
      "columns to copy that have one value for each series, such as its label",
      commaList,
    )
    .option(
      "--calculators <preset or file>",
      "minimal, efficient, comprehensive (the default), deltapy, catch22, catch24, or a .json file with a map",
    )
    .option("--every <duration>", "cut each series into windows that start this far apart, such as 1d or 3mo")
    .option("--period <duration>", "the length of a window; by default --every")
    .option("--offset <duration>", "shift the windows' starts")
    .addOption(
      new Option("--label <bound>", "which bound of a window the time column holds").choices([
        "start",
        "end",
      ]),
    )
    .addOption(new Option("--missing <rule>", "what to do with a missing value").choices(["error", "drop"]))
    .option(...THREADS_FLAG)
    .addOption(redisFlag())
    .action(extract);
}

function defineWorker(program: Command): Command {
  return program
    .command("worker")
    .description("take the jobs that extract and transform send to a Redis")
    .requiredOption("--redis <url>", "such as redis://:password@host:6379")
    .option("--threads <n>", "how many jobs to run at once; by default one for each core", positiveCount)
    .option("--module <file>", "a module that exports your own features and functions")
    .option(
      "--lock-seconds <n>",
      "how long it may be silent before its jobs go to others; 30 by default",
      positiveCount,
    )
    .action(worker);
}
