// The program with only `fit` and `transform`. program.ts adds the other commands.
import { Command, CommanderError } from "commander";
import { messageOf, systemCode } from "../faults.js";
import { VERSION } from "../parallel/job.js";
import { fit } from "./fit.js";
import { DATA_ARGUMENT, redisFlag, THREADS_FLAG, withInputFlags, withOutputFlags } from "./flags.js";
import { withFormulaFlags } from "./formula-flags.js";
import { clearProgress, hidePasswords, say } from "./output.js";
import { transform } from "./transform.js";

/** What a shell reports for a program that a closed pipe has ended. */
const CLOSED_PIPE_STATUS = 141;
const FLUSH_FLAG = [
  "--flush",
  "end with the rows that a step holds back, such as an unfinished bar",
] as const;

export function coreProgram(): Command {
  const program = new Command("nopeek")
    .description(
      "Fit features once, save them, and continue on new rows with identical output and no look-ahead.",
    )
    .version(VERSION)
    .configureOutput({ outputError: (message, write) => write(hidePasswords(message)) })
    .exitOverride();
  for (const define of [defineFit, defineTransform]) withInputFlags(withOutputFlags(define(program)));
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

/** Runs the command, and returns its exit code. */
export async function runProgram(argv: readonly string[], program: Command = coreProgram()): Promise<number> {
  try {
    await program.parseAsync(argv);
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
