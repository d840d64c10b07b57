import { type Command, InvalidArgumentError, Option } from "commander";
import {
  backtest,
  type Feature,
  type ForecastOptions,
  type Frame,
  forecast,
  suggestPipeline,
} from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { hasCode } from "../../src/errors.js";
import { FORECAST_MODELS, type ForecastModelName } from "../../src/evaluate/forecast/trainers.js";
import { invalidOption } from "../../src/options/parse.js";
import { toList } from "../../src/records.js";
import { openSink } from "../disk/sink.js";
import { STANDARD_STREAM } from "../disk/source.js";
import { counted } from "../faults.js";
import { plotForecast } from "../report/forecast-plot.js";
import {
  commaList,
  DATA_ARGUMENT,
  type InputFlags,
  type OutputFlags,
  positiveCount,
  requireDistinct,
  withInputFlags,
  withOutputFlags,
} from "./flags.js";
import { writeFrame } from "./label.js";
import { print, progressBar, say } from "./output.js";
import { readFeature } from "./state-file.js";
import { numberOrText, onWholeFile } from "./whole-file.js";

/** The intervals of a plot, unless others are asked for. */
const PLOTTED_LEVELS = [80, 95];

export interface SearchFlags extends InputFlags {
  readonly time?: string;
  readonly groupBy?: readonly string[];
  readonly target?: string;
  readonly horizon?: number;
  readonly every?: string;
  readonly season?: number;
  readonly model?: ForecastModelName;
  readonly budget?: number;
  readonly seed?: number;
}

interface ForecastFlags extends SearchFlags, OutputFlags {
  readonly horizon: number;
  readonly pipeline?: string;
  readonly future?: string;
  readonly levels?: readonly number[];
  readonly plot?: string;
  readonly backtest?: number;
}

/** The flags that `forecast` and `suggest` share. */
export function withSearchFlags(command: Command): Command {
  return command
    .option("--time <column>", "the column of times")
    .option("--group-by <a,b>", "the columns that tell series apart", commaList)
    .option("--target <column>", "the column to predict")
    .option(
      "--every <duration>",
      "the spacing, such as 1d or businessDay; by default it is found",
      numberOrText,
    )
    .option("--season <steps>", "the length of a season; by default it is found", positiveCount)
    .addOption(new Option("--model <name>", "by default the one that does best").choices(FORECAST_MODELS))
    .option("--budget <count>", "the most candidates to try; by default 24", positiveCount)
    .option("--seed <number>", "seeds every random choice", numberOrText);
}

export function searchOptions(flags: SearchFlags): Omit<ForecastOptions, "horizon"> {
  const { time, groupBy, target, every, season, model, budget, seed, timezone: timeZone } = flags;
  const show = progressBar("Choosing");
  return {
    time,
    groupBy,
    target,
    every,
    season,
    model,
    budget,
    seed,
    timeZone,
    onProgress: (done, total) => show(done / total),
  };
}

export function defineForecast(program: Command): void {
  const command = program
    .command("forecast")
    .description("forecast the next values of each series")
    .argument(...DATA_ARGUMENT)
    .requiredOption("--horizon <steps>", "how many steps to forecast", positiveCount);
  withSearchFlags(command)
    .option("--pipeline <file>", "the features; by default a backtest chooses them")
    .option("--future <file>", "what is known ahead, such as prices, by time and group")
    .option("--levels <a,b>", "add intervals of these coverages, such as 80,95", numberList)
    .option("--plot <file>", "draw the history, the forecast and its intervals in this HTML file")
    .addOption(
      new Option(
        "--backtest <origins>",
        "print the scores of this many earlier forecasts, in place of a new one",
      )
        .argParser(positiveCount)
        .conflicts(["plot", "output"]),
    )
    .action(forecastFile);
  withInputFlags(withOutputFlags(command));
}

function numberList(text: string): number[] {
  const numbers = commaList(text).map(Number);
  if (numbers.every((number) => number > 0)) return numbers;
  throw new InvalidArgumentError("It must be percentages such as 80,95.");
}

async function forecastFile(dataPath: string, given: ForecastFlags): Promise<void> {
  const read = [dataPath, ...toList(given.pipeline), ...toList(given.future)];
  requireDistinct(read, [given.output ?? STANDARD_STREAM, ...toList(given.plot)]);
  const pipeline =
    given.pipeline === undefined ? undefined : (await readFeature(given.pipeline, "either", given)).feature;
  const flags = withRolesOf(pipeline, given);
  const { time, groupBy = [], target, horizon, plot } = flags;
  // It has its own header, and lacks the target and maybe the groups.
  const futureFlags = {
    ...flags,
    target: undefined,
    groupBy: undefined,
    names: undefined,
    sheet: undefined,
    inputFormat: undefined,
  };
  const future =
    flags.future === undefined
      ? undefined
      : await onWholeFile(flags.future, futureFlags, undefined, (data) => data, {
          labels: groupBy,
          measuresTime: true,
        });
  const known = future?.names.filter((name) => ![time, target, ...groupBy].includes(name));
  const options = { ...searchOptions(flags), horizon, pipeline };

  const work = async (history: Frame): Promise<void> => {
    if (flags.backtest) {
      const scores = await backtest(history, {
        ...options,
        known,
        levels: flags.levels,
        origins: flags.backtest,
      });
      return print(`${scores}\n`);
    }
    const chosen = {
      ...options,
      ...(pipeline ? {} : await choose(history, { ...searchOptions(flags), horizon }, known)),
      future,
    };
    const result = await forecastWithLevels(history, chosen, flags);
    const sink = plot === undefined ? undefined : openSink(plot);
    try {
      await sink?.write(plotForecast(history, result, { time, groupBy, target, timeZone: flags.timezone }));
      await sink?.finish();
      await writeFrame(result, flags);
      sink?.commit();
    } finally {
      sink?.discard();
    }
    const place = plot === undefined ? "" : ` The plot is ${plot}.`;
    say(`Forecast ${counted(horizon, "step")} of ${result.length / horizon} series.${place}`);
  };
  await onWholeFile(dataPath, flags, pipeline, work, { measuresTime: true });
}

function withRolesOf(
  pipeline: Feature | undefined,
  flags: ForecastFlags,
): ForecastFlags & { time: string; target: string } {
  const own = pipeline && executorOf(pipeline).blueprint.options;
  const isInput = (name: string): boolean => pipeline?.inputs.some((input) => input.name === name) ?? false;
  const {
    time = own?.time,
    groupBy = toList(own?.groupBy),
    target = pipeline?.labelColumns.find(isInput) ?? own?.target,
  } = flags;
  if (time === undefined) throw invalidOption("name the column of times with --time.");
  if (target === undefined) throw invalidOption("name the column to forecast with --target.");
  return { ...flags, time, groupBy, target };
}

async function choose(
  history: Frame,
  options: ForecastOptions,
  known: string[] | undefined,
): Promise<Partial<ForecastOptions>> {
  const { pipeline, model, season, summary } = await suggestPipeline(history, { ...options, known });
  say(summary);
  return { pipeline, model, season };
}

/** A plot gets intervals unasked, unless the series are too short for them. */
async function forecastWithLevels(
  history: Frame,
  options: ForecastOptions,
  { levels, plot }: ForecastFlags,
): Promise<Frame> {
  if (levels || plot === undefined) return forecast(history, { ...options, levels });
  return forecast(history, { ...options, levels: PLOTTED_LEVELS }).catch((error: unknown) => {
    if (!hasCode(error, "CANNOT_LEARN")) throw error;
    return forecast(history, options);
  });
}
