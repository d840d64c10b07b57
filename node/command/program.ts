import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { systemCode } from "../files.js";
import { describe, list } from "./inspect.js";
import { say } from "./output.js";
import { fit, transform } from "./run-features.js";

const OUTPUT_FLAG = [
  "-o, --output <file>",
  "write the features to this file, not to standard output",
] as const;

function buildProgram(): Command {
  const { version }: { version: string } = createRequire(import.meta.url)("nopeek/package.json");
  const program = new Command("nopeek")
    .description("Fit features once, save them, and carry on with the same bits and no look-ahead.")
    .version(version)
    .exitOverride();
  program
    .command("fit")
    .description("fit a pipeline, and write the features of its training rows")
    .argument("<pipeline>", "a JSON file with a Pipeline's options")
    .argument("<data>", "a CSV file")
    .option("--state <file>", "save the fitted pipeline in this file")
    .option(...OUTPUT_FLAG)
    .action(fit);
  program
    .command("transform")
    .description("write the features of the next rows, and advance the saved state")
    .argument("<state>", "a file saved by fit")
    .argument("<data>", "a CSV file")
    .option(...OUTPUT_FLAG)
    .option("--dry-run", "leave the state as it is")
    .action(transform);
  program.command("list").description("list the features").action(list);
  program
    .command("describe")
    .description("show a feature's options, or the steps of a pipeline or state file")
    .argument("<type or file>")
    .action(describe);
  return program;
}

/** Runs the command, and returns its exit code. */
export async function runProgram(argv: readonly string[]): Promise<number> {
  // A failed write reaches its own callback too; without a listener it would also crash the process.
  process.stdout.on("error", () => {});
  try {
    await buildProgram().parseAsync(argv);
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    const isClosedPipe = error instanceof Error && systemCode(error.cause) === "EPIPE";
    if (!isClosedPipe) say(`nopeek: ${error instanceof Error ? error.message : String(error)}`);
    return 1;
  }
}
