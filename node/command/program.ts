import { Command, CommanderError, Option } from "commander";
import { messageOf, systemCode } from "../faults.js";
import { VERSION } from "../parallel/job.js";
import { defineAudit } from "./audit.js";
import { defineEvaluate } from "./evaluate.js";
import { extract } from "./extract.js";
import { fit } from "./fit.js";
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
import { withFormulaFlags } from "./formula-flags.js";
import { describe, list } from "./inspect.js";
import { defineLabel } from "./label.js";
import { clearProgress, hidePasswords, say } from "./output.js";
import { defineReport } from "./report.js";
import { defineStream } from "./stream.js";
import { defineSuggest } from "./suggest.js";
import { transform } from "./transform.js";
import { worker } from "./worker.js";

/** What a shell reports for a program that a closed pipe has ended. */
const CLOSED_PIPE_STATUS = 141;
const FLUSH_FLAG = [
  "--flush",
  "end with the rows that a step holds back, such as an unfinished bar",
] as const;

function buildProgram(): Command {
  const program = new Command("nopeek")
    .description(
      "Fit features once, save them, and continue on new rows with identical output and no look-ahead.",
    )
    .version(VERSION)
    .configureOutput({ outputError: (message, write) => write(hidePasswords(message)) })
    .exitOverride();
  for (const define of [defineFit, defineTransform, defineExtract])
    withInputFlags(withOutputFlags(define(program)));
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

function defineFit(program: Command): Command {
  return withFormulaFlags(program.command("fit"))
    .description("fit a pipeline, and write the features of its training rows")
    .usage("[options] <pipeline> <data>\n       nopeek fit [options] --formula <name=expression> <data>")
    .argument("[pipeline]", "a JSON file with a Pipeline's options")
    .argument("[data]", DATA_ARGUMENT[1])
    .option("--state <file>", "save the fitted pipeline in this file")
    .option("--force", "replace the state file if there is one")
    .option(...FLUSH_FLAG)
    .option(...THREADS_FLAG)
    .action(fit);
}

function defineTransform(program: Command): Command {
  return program
    .command("transform")
    .description("write the features of the next rows, and advance the saved state")
    .argument("<state>", "a file saved by fit")
    .argument(...DATA_ARGUMENT)
    .option("--dry-run", "leave the state as it is")
    .option(
      "--append <file>",
      "first add these rows to a join's table; name=file says which join",
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .option("--skip-seen", "drop the rows that the state has already had")
    .option("--revise", "take such rows as corrections, or as late rows")
    .option(...FLUSH_FLAG)
    .option(...THREADS_FLAG)
    .addOption(redisFlag())
    .action(transform);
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

/** Runs the command, and returns its exit code. */
export async function runProgram(argv: readonly string[]): Promise<number> {
  try {
    await buildProgram().parseAsync(argv);
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    if (error instanceof Error && systemCode(error.cause) === "EPIPE") return CLOSED_PIPE_STATUS;
    say(`nopeek: ${messageOf(error)}`);
    return 1;
  } finally {
    clearProgress();
  }
}
