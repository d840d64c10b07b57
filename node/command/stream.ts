import { type Command, InvalidArgumentError } from "commander";
import { whileLocked } from "../disk/lock.js";
import { openSink } from "../disk/sink.js";
import { STANDARD_STREAM } from "../disk/source.js";
import { counted, fileError, messageOf } from "../faults.js";
import { StateTarget } from "./deliver.js";
import { formOptions, requireDistinct, withInputFlags } from "./flags.js";
import { timeNamesOf } from "./needs.js";
import { say } from "./output.js";
import { type FeatureFile, readFeature, writeFeature } from "./state-file.js";
import { type AnswerFlags, Answers } from "./stream-answers.js";
import { linesOf } from "./stream-lines.js";
import { INPUT_NAME, libraryForms } from "./stream-rows.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const SAVE_SIGNAL = "SIGUSR2";
const STREAM_FORMATS = [undefined, "csv", "tsv", "jsonl"];
const SAVE_SECONDS = { usual: 10, most: 86_400 };

interface StreamFlags extends AnswerFlags {
  readonly saveEvery?: number;
  readonly dryRun?: boolean;
  readonly flush?: boolean;
}

export function defineStream(program: Command): void {
  const command = program
    .command("stream")
    .description("answer each line of JSON Lines or CSV on standard input at once, and keep the state saved")
    .argument("<state>", "a file saved by fit")
    .option("--save-every <seconds>", `the time between saves; ${SAVE_SECONDS.usual} by default`, toSeconds)
    .option("--dry-run", "leave the state as it is")
    .option("--flush", "when the input ends, write the rows that a step holds back")
    .option("--raw-text", "do not escape text that a spreadsheet would run as a formula");
  withInputFlags(command).action(stream);
}

function toSeconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= SAVE_SECONDS.most) return Number(text);
  throw new InvalidArgumentError(`It must be above 0, and at most ${SAVE_SECONDS.most}.`);
}

async function stream(statePath: string, flags: StreamFlags): Promise<void> {
  if (statePath === STANDARD_STREAM) throw fileError(INPUT_NAME, "the state needs a file of its own.");
  if (!STREAM_FORMATS.includes(formOptions(flags).format))
    throw fileError(INPUT_NAME, "only JSON Lines, CSV and TSV can be answered line by line.");
  requireDistinct([STANDARD_STREAM], [statePath, STANDARD_STREAM]);
  return flags.dryRun ? serve(statePath, flags) : whileLocked(statePath, () => serve(statePath, flags));
}

async function serve(statePath: string, flags: StreamFlags): Promise<void> {
  let target = new StateTarget(statePath);
  const state = await readFeature(statePath, "state");
  // An unfitted state would fail every row.
  state.feature.preview([]);
  const answers = new Answers(state, flags);
  let savedCount = 0;
  async function saveChanges(isForced = false): Promise<void> {
    if (flags.dryRun || (answers.rowCount === savedCount && !isForced)) return;
    target = await save(state, target);
    savedCount = answers.rowCount;
  }

  // Rows and saves take turns, so a saved state never holds a row whose answer is not yet out.
  let turn: Promise<unknown> = Promise.resolve();
  function inTurn(work: () => Promise<void>): Promise<void> {
    const done = turn.then(work);
    turn = done.catch(() => {});
    return done;
  }
  // A full disk may pass, so a save that fails does not stop the answers.
  const saveNow = (): Promise<void> =>
    inTurn(saveChanges).catch((error) => say(`nopeek: ${messageOf(error)}`));
  const timer: NodeJS.Timeout = setTimeout(
    () => saveNow().then(() => timer.refresh()),
    1000 * (flags.saveEvery ?? SAVE_SECONDS.usual),
  ).unref();
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  process.on(SAVE_SIGNAL, saveNow);

  let isFlushed = false;
  try {
    for await (const line of linesOf(process.stdin, stopper.signal)) await inTurn(() => answers.take(line));
    isFlushed = Boolean(flags.flush) && !stopper.signal.aborted;
    if (isFlushed) await inTurn(() => answers.flush());
    await answers.finish();
  } finally {
    clearTimeout(timer);
    await inTurn(() => saveChanges(isFlushed)).finally(() => {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      process.off(SAVE_SIGNAL, saveNow);
    });
  }
  const hasAdvanced = !flags.dryRun && (savedCount > 0 || isFlushed);
  say(
    `Answered ${counted(answers.rowCount, "row")} and refused ${counted(answers.badCount, "bad row")}. ${statePath} ${hasAdvanced ? "has advanced" : "is unchanged"}.`,
  );
}

/** Returns the file as it is afterwards. */
async function save({ feature, forms }: FeatureFile, target: StateTarget): Promise<StateTarget> {
  const sink = openSink(target.path);
  try {
    await writeFeature(sink, feature, forms ?? libraryForms(timeNamesOf(feature)));
    await sink.finish();
    target.requireUnchanged();
    sink.commit();
    return new StateTarget(target.path);
  } finally {
    sink.discard();
  }
}
