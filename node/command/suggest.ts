import { type Command, Option } from "commander";
import { type ForecastSuggestion, type Frame, suggestPipeline, type TableSuggestion } from "../../index.js";
import { MODEL_NAMES } from "../../src/evaluate/models/index.js";
import type { Task } from "../../src/evaluate/target.js";
import { invalidOption } from "../../src/options/parse.js";
import { openSink } from "../disk/sink.js";
import { STANDARD_STREAM } from "../disk/source.js";
import { commaList, DATA_ARGUMENT, positiveCount, requireDistinct, withInputFlags } from "./flags.js";
import { type SearchFlags, searchOptions, withSearchFlags } from "./forecast.js";
import { say } from "./output.js";
import { onWholeFile } from "./whole-file.js";

interface SuggestFlags extends SearchFlags {
  readonly known?: readonly string[];
  readonly task?: Task;
  readonly output?: string;
}

export function defineSuggest(program: Command): void {
  const command = program
    .command("suggest")
    .description("choose the features for a forecast or a labelled table, and write their pipeline file")
    .argument(...DATA_ARGUMENT)
    .option(
      "--horizon <steps>",
      "how many steps will be forecast; without it, the rows have no order",
      positiveCount,
    );
  withSearchFlags(command)
    .option("--known <a,b>", "the columns that will be known ahead, such as prices", commaList)
    .addOption(
      new Option("--task <task>", "for a table; by default classification for text or booleans")
        .choices(["regression", "classification"])
        .conflicts("horizon"),
    )
    .option("-o, --output <file>", "write the pipeline to this file, not to standard output")
    .action(suggestFile);
  withInputFlags(command);
}

async function suggestFile(dataPath: string, flags: SuggestFlags): Promise<void> {
  const { output = STANDARD_STREAM } = flags;
  requireDistinct([dataPath], [output]);
  const sink = openSink(output);
  try {
    const { spec, summary } = await onWholeFile(dataPath, flags, undefined, (data) => suggest(data, flags), {
      measuresTime: flags.horizon !== undefined,
    });
    await sink.write(`${JSON.stringify(spec.options, null, 2)}\n`);
    await sink.finish();
    sink.commit();
    say(summary);
  } finally {
    sink.discard();
  }
}

function suggest(data: Frame, flags: SuggestFlags): Promise<ForecastSuggestion | TableSuggestion> {
  const { target, horizon, known, task } = flags;
  if (target === undefined) throw invalidOption("name the column to predict with --target.");
  if (horizon !== undefined) return suggestPipeline(data, { ...searchOptions(flags), horizon, known });
  const model = MODEL_NAMES.find((name) => name === flags.model);
  const stray = (["time", "every", "season", "known", ...(model ? [] : ["model" as const])] as const).find(
    (name) => flags[name] !== undefined,
  );
  if (stray) throw invalidOption(`--${stray} ${flags[stray]} is for a forecast, which needs --horizon.`);
  const { groupBy, budget, seed, onProgress } = searchOptions(flags);
  return suggestPipeline(data, { target, task, model, groupBy, budget, seed, onProgress });
}
