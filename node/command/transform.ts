import type { Feature, Frame } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { indices } from "../../src/math/random.js";
import { whileLocked } from "../disk/lock.js";
import { STANDARD_STREAM } from "../disk/source.js";
import { counted, fileError } from "../faults.js";
import { Batch } from "../table/batch.js";
import { groupKeys } from "../table/order.js";
import { deliver, type RunFlags, StateTarget, summary } from "./deliver.js";
import { Feed } from "./feed.js";
import { formOptions, type InputFlags, outputFormat, requireDistinct, type WorkerFlags } from "./flags.js";
import { appendFile } from "./joins.js";
import { say } from "./output.js";
import { requireRevisable, reviseRows } from "./revise.js";
import { readFeature } from "./state-file.js";

export interface TransformFlags extends InputFlags, RunFlags, WorkerFlags {
  readonly dryRun?: boolean;
  readonly skipSeen?: boolean;
  readonly append?: readonly string[];
  readonly revise?: boolean;
}

export async function transform(statePath: string, dataPath: string, flags: TransformFlags): Promise<void> {
  if (statePath === STANDARD_STREAM) throw fileError("standard input", "the state needs a file of its own.");
  requireDistinct([dataPath], [statePath, flags.output ?? STANDARD_STREAM]);
  if (flags.dryRun) return carryOn(statePath, dataPath, flags, undefined);
  return whileLocked(statePath, () => carryOn(statePath, dataPath, flags, new StateTarget(statePath)));
}

async function carryOn(
  statePath: string,
  dataPath: string,
  flags: TransformFlags,
  state: StateTarget | undefined,
): Promise<void> {
  const { feature, forms } = await readFeature(statePath, "state");
  const tables = {
    pipelinePath: statePath,
    options: {
      ...formOptions(flags),
      timezone: flags.timezone ?? forms?.timezone,
      missingValues: flags.missingValues ?? forms?.missingValues,
      timeFrom: flags.timeFrom ?? forms?.timeFrom?.columns,
      encoding: flags.encoding ?? forms?.encoding,
    },
    onFile: (path: string) => requireDistinct([path], [statePath, flags.output ?? STANDARD_STREAM]),
  };
  for (const argument of flags.append ?? []) await appendFile(feature, argument, tables);
  const revisable = flags.revise ? requireRevisable(feature, statePath) : undefined;
  const choose = flags.skipSeen || revisable ? rowChooser(feature, statePath) : undefined;
  await Feed.use(dataPath, flags, { feature, forms, output: outputFormat(flags) }, async (feed) => {
    let rowCount = 0;
    let revisedCount = 0;
    async function* frames(): AsyncGenerator<Frame> {
      if (choose && revisable) {
        const seen: Batch[] = [];
        for await (const all of feed.batches()) seen.push(feed.file.locating(all, () => choose(all, "seen")));
        const { frame, count } = reviseRows(
          Batch.concat(seen),
          feature,
          feed,
          revisable,
          flags.skipSeen ?? false,
        );
        revisedCount = count;
        if (frame) yield frame;
      }
      for await (const all of feed.batches()) {
        const batch = choose ? feed.file.locating(all, () => choose(all, "new")) : all;
        rowCount += batch.length;
        yield await feed.transform(batch);
      }
    }
    await deliver(frames(), { feature, feed, flags, state, earlierForms: forms });
    const revised = revisable ? ` Revised ${counted(revisedCount, "row")}.` : "";
    const skipped = flags.skipSeen
      ? ` Skipped ${counted(feed.file.rowCount - rowCount - revisedCount, "row")} seen before.`
      : "";
    say(
      `Transformed ${summary(rowCount, feature, feed)}${revised}${skipped} ${statePath} ${state ? "has advanced" : "is unchanged"}.`,
    );
  });
}

/** A row is new if it is later than the last that the state, as it is now, has had of their group. */
function rowChooser(feature: Feature, statePath: string): (batch: Batch, wanted: "new" | "seen") => Batch {
  const groups = executorOf(feature).dataflow?.partitions.find(({ settings }) => settings.time !== undefined);
  const time = groups?.settings.time;
  if (!groups || time === undefined) {
    throw fileError(
      statePath,
      '--skip-seen tells rows apart by their times, and this pipeline has no "time".',
    );
  }
  const lastTimes = new Map(groups.list().map(({ key, lastTime }) => [key, lastTime]));
  return (batch, wanted) => {
    const times = batch.toTable().times(time, false, groups.settings.clock);
    const keyAt = groupKeys(batch, groups.settings.groupBy);
    const isNew = (row: number): boolean =>
      times[row] > (lastTimes.get(keyAt(row)) ?? Number.NEGATIVE_INFINITY);
    return batch.take(indices(batch.length).filter((row) => isNew(row) === (wanted === "new")));
  };
}
