import { basename } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { executorOf } from "../../src/engine/feature.js";
import { MODEL_NAMES } from "../../src/evaluate/models/index.js";
import { invalidOption } from "../../src/options/parse.js";
import { parseIso } from "../../src/time/instant.js";
import { openSink } from "../disk/sink.js";
import { STANDARD_STREAM } from "../disk/source.js";
import { counted, fileError, withCommas } from "../faults.js";
import { toHtml } from "../report/html.js";
import { DEFAULT_SHARE, examine, type ReportFlags } from "./examine.js";
import { commaList, DATA_ARGUMENT, requireDistinct, THREADS_FLAG, withInputFlags } from "./flags.js";
import { withLabelFlags } from "./label.js";
import { withLabelledFiles } from "./labelled-files.js";
import { groupingsOf } from "./needs.js";
import { say } from "./output.js";
import { readFeature } from "./state-file.js";

export function defineReport(program: Command): void {
  const command = program
    .command("report")
    .description("audit and score a pipeline, and show its features in one HTML page")
    .argument("<pipeline>", "a JSON file with a Pipeline's options")
    .argument(...DATA_ARGUMENT)
    .argument("[later]", "the rows after the fit; without it, <data> is cut in two")
    .option("-o, --output <file>", "the page to write; - is standard output", "report.html")
    .option("--fit-before <time>", "fit on the rows before this time, such as 2024-01-01", toTime)
    .addOption(
      new Option("--fit-share <share>", `fit on this fraction of the rows; by default ${DEFAULT_SHARE}`)
        .argParser(toShare)
        .conflicts("fitBefore"),
    )
    .option("--groups <a,b>", "the groups to draw over time; by default the largest", commaList)
    .addOption(new Option("--model <name>", "the model to score with; by default ridge").choices(MODEL_NAMES))
    .addOption(
      new Option("--task <task>", "by default classification for text or booleans").choices([
        "regression",
        "classification",
      ]),
    )
    .option("--no-checks", "skip the leakage audit and the score")
    .option(...THREADS_FLAG)
    .action(report);
  withInputFlags(withLabelFlags(command));
}

async function report(
  pipelinePath: string,
  dataPath: string,
  laterPath: string | undefined,
  flags: ReportFlags,
): Promise<void> {
  const dataPaths = laterPath === undefined ? [dataPath] : [dataPath, laterPath];
  requireDistinct([pipelinePath, ...dataPaths], [flags.output]);
  if (laterPath !== undefined && (flags.fitBefore ?? flags.fitShare) !== undefined)
    throw invalidOption(
      "with two files the fit ends where the first does, so leave out --fit-before and --fit-share.",
    );
  const { feature } = await readFeature(pipelinePath, "definition", flags);
  if (flags.groups && groupingsOf(feature).length === 0)
    throw fileError(pipelinePath, '--groups chooses among groups, and this pipeline has no "groupBy".');

  const sink = openSink(flags.output);
  try {
    const summary = await withLabelledFiles(feature, dataPaths, flags, (told, [first, later], own) =>
      examine(told, first, later, own),
    );
    const data = dataPaths.map((path) => basename(path));
    await sink.write(toHtml({ pipeline: basename(pipelinePath), data, ...summary }));
    await sink.finish();
    sink.commit();
    const { columns, rows, warnings } = summary;
    if (executorOf(feature).blueprint.options.onWarning !== "ignore")
      for (const { code, message } of warnings) console.warn(`nopeek: ${message} [${code}]`);
    const extent = `${counted(rows.fit, "training row")} and ${withCommas(rows.later)} later`;
    const place = flags.output === STANDARD_STREAM ? "" : ` The page is ${flags.output}.`;
    say(`Reported on ${counted(columns.length, "column")}, over ${extent}.${place}`);
  } finally {
    sink.discard();
  }
}

function toTime(text: string): number {
  const time = /^-?[\d.]+$/.test(text) ? Number(text) : parseIso(text);
  if (Number.isFinite(time)) return time;
  throw new InvalidArgumentError("Use ISO text such as 2024-01-31, or a number where the times are counts.");
}

function toShare(text: string): number {
  const share = Number(text);
  if (share > 0 && share <= 1) return share;
  throw new InvalidArgumentError("Use a number above 0 and at most 1.");
}
