import { statSync } from "node:fs";
import type { Cell, Column, Feature, Frame } from "../../index.js";
import { PIPELINE_TYPE } from "../../src/engine/catalogue.js";
import { executorOf } from "../../src/engine/feature.js";
import { nameCollision } from "../../src/errors.js";
import { whileLocked } from "../disk/lock.js";
import { STANDARD_STREAM } from "../disk/source.js";
import { fileError } from "../faults.js";
import { Batch, mapValues } from "../table/batch.js";
import { collect } from "../table/order.js";
import { deliver, type RunFlags, StateTarget, summary } from "./deliver.js";
import { Feed } from "./feed.js";
import { type InputFlags, outputFormat, requireDistinct, type WorkerFlags } from "./flags.js";
import { type FormulaFlags, formulaPipeline } from "./formula-flags.js";
import { columnsForFit, needsOf } from "./needs.js";
import { progressBar, say } from "./output.js";
import { readFeature, toFeature } from "./state-file.js";

const STAND_INS: Record<string, Cell> = { text: "?", time: "1970-01-01", boolean: false };

export interface FitFlags extends FormulaFlags, InputFlags, RunFlags, WorkerFlags {
  readonly state?: string;
  readonly force?: boolean;
}

/** With formulas, the data is the only file. */
export async function fit(
  first: string | undefined,
  second: string | undefined,
  flags: FitFlags,
): Promise<void> {
  const ofFormulas = formulaPipeline(flags);
  if (ofFormulas && second !== undefined)
    throw fileError("--formula", "it stands in place of a pipeline file. Give only the data.");
  const dataPath = ofFormulas ? first : second;
  if (first === undefined || dataPath === undefined)
    throw fileError("fit", "it needs a pipeline file and the data, or --formula and the data.");
  const { state: statePath, output = STANDARD_STREAM } = flags;
  if (statePath === STANDARD_STREAM) throw fileError("--state", "the state needs a file of its own.");
  requireDistinct([first, dataPath], statePath === undefined ? [output] : [statePath, output]);
  const { feature } = ofFormulas
    ? await toFeature(ofFormulas, "--formula", "definition", flags)
    : await readFeature(first, "definition", flags);

  const run = (state: StateTarget | undefined): Promise<void> =>
    Feed.use(dataPath, flags, { feature, forms: undefined, output: outputFormat(flags) }, async (feed) => {
      await deliver(fitFrames(feature, feed), { feature, feed, flags, state, earlierForms: undefined });
      const ending = state
        ? `State saved in ${state.path}.`
        : "No state saved: add --state to continue later.";
      say(`Fitted ${summary(feed.file.rowCount, feature, feed)} ${ending}`);
    });

  if (statePath === undefined) return run(undefined);
  return whileLocked(statePath, () => {
    if (!flags.force && statSync(statePath, { throwIfNoEntry: false })?.isFile()) {
      throw fileError(
        statePath,
        "it exists already, and a new fit would lose what it holds. Add --force to replace it.",
      );
    }
    return run(new StateTarget(statePath));
  });
}

/** Fits the feature, and gives the features of its training rows in at least one frame. */
export function fitFrames(feature: Feature, feed: Feed): AsyncGenerator<Frame> {
  return executorOf(feature).blueprint.facts.learns ? fitWhole(feature, feed) : fitInBatches(feature, feed);
}

function namedColumns(feature: Feature): Set<string> {
  return new Set(needsOf(feature).roles.keys());
}

/** What learns nothing gives identical output however its rows are cut, so only its first batch is a fit. */
async function* fitInBatches(feature: Feature, feed: Feed): AsyncGenerator<Frame> {
  const named = namedColumns(feature);
  let isFirst = true;
  for await (const batch of feed.batches()) {
    const frame = isFirst
      ? feed.fit(batch, (input) => start(feature, feed, batch, input, named))
      : await feed.transform(batch);
    // Labels that only a pattern chose must be read as the text that later files will be read as.
    if (isFirst && feed.replan(named)) return yield* fitInBatches(feature, feed);
    isFirst = false;
    yield frame;
  }
}

/** A column of text that is empty so far would pass for numbers, so the columns are chosen with a stand-in. */
function start(
  feature: Feature,
  { plans }: Feed,
  batch: Batch,
  input: Frame,
  named: ReadonlySet<string>,
): Frame {
  const empty = plans.filter(
    ({ name, form }) =>
      form.kind !== "number" && !named.has(name) && input.column(name).every((cell) => cell === null),
  );
  if (empty.length === 0) return feature.fit(input);
  const standIns = empty.map(
    ({ name, form }) => [name, new Array<Cell>(batch.length).fill(STAND_INS[form.kind])] as const,
  );
  feature.fit(
    new Batch(
      new Map([...input.names.map((name) => [name, input.column(name)] as const), ...standIns]),
      batch.lines,
    ).toFrame(),
  );
  feature.reset();
  return feature.transform(input);
}

/** Learning needs every row, but only of the columns that a step reads. The others are read again on the way out. */
async function* fitWhole(feature: Feature, feed: Feed): AsyncGenerator<Frame> {
  const named = namedColumns(feature);
  const held = new Set(
    (feed.sortedBy === undefined ? columnsForFit(feature, feed.plans) : feed.plans).map(({ key }) => key),
  );
  const fitOnce = async (): Promise<Frame> => {
    const batch = await collect(feed.pieces(feed.plans.filter(({ key }) => held.has(key))));
    progressBar("Learning")(0);
    return feed.fit(batch, (input) => feature.fit(input));
  };
  let fitted = await fitOnce();
  if (feed.replan(named)) fitted = await fitOnce();

  const passesInputOn = feature.type === PIPELINE_TYPE && feature.options.select === undefined;
  const passing = passesInputOn ? feed.plans.filter(({ key }) => !held.has(key)) : [];
  if (passing.length === 0) return yield fitted;
  const taken = passing.find(({ name }) => fitted.names.includes(name));
  if (taken) throw nameCollision(taken.name);
  const present = new Set([...passing.map(({ name }) => name), ...fitted.names]);
  const names = [
    ...new Set([...feed.plans.map(({ name }) => name).filter((name) => present.has(name)), ...fitted.names]),
  ];
  let done = 0;
  for await (const { columns, lines, length, originals } of feed.batches(passing)) {
    const columnOf = (name: string): Column =>
      columns.get(name) ?? fitted.column(name).slice(done, done + length);
    const ofFitted = mapValues(feed.passing.originalsOf(fitted), (original) =>
      original.slice(done, done + length),
    );
    const batch = new Batch(
      new Map(names.map((name) => [name, columnOf(name)])),
      lines,
      new Map([...originals, ...ofFitted]),
    );
    yield feed.passing.frameOf(batch);
    done += length;
  }
}
