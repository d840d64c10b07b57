import { statSync } from "node:fs";
import type { Feature, Frame } from "../../index.js";
import { type FileForms, mergeForms } from "../columns/forms.js";
import { openSink, type Sink } from "../disk/sink.js";
import { attempt, counted, fileError } from "../faults.js";
import type { Feed } from "./feed.js";
import { type OutputFlags, openWriter } from "./flags.js";
import { clearProgress } from "./output.js";
import { writeFeature } from "./state-file.js";

export interface RunFlags extends OutputFlags {
  readonly flush?: boolean;
}

/** A state file that is to be replaced. */
export class StateTarget {
  private readonly version: string;

  /** Make it before the file is read. */
  constructor(readonly path: string) {
    this.version = this.versionNow();
  }

  /** The lock keeps other commands out. This catches whatever else has written the file in the meantime. */
  requireUnchanged(): void {
    if (this.versionNow() === this.version) return;
    throw fileError(
      this.path,
      "something else changed it while this command ran, so it is left as it is now.",
    );
  }

  private versionNow(): string {
    const stats = attempt(this.path, "read", () =>
      statSync(this.path, { bigint: true, throwIfNoEntry: false }),
    );
    return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeNs}` : "";
  }
}

export interface Delivery {
  readonly feature: Feature;
  readonly feed: Feed;
  readonly flags: RunFlags;
  readonly state: StateTarget | undefined;
  readonly earlierForms: FileForms | undefined;
}

/**
 * Writes the features, and then the state. Both are whole on the disk before either takes its place, and the
 * state comes last, so that no row counts as done before its features are out.
 */
export async function deliver(
  frames: AsyncIterable<Frame>,
  { feature, feed, flags, state, earlierForms }: Delivery,
): Promise<void> {
  const writer = openWriter(flags);
  let stateSink: Sink | undefined;
  try {
    stateSink = state && openSink(state.path);
    if (feed.passing.keeping === "types") writer.storedTypes = await feed.file.storedTypes(feed.plans);
    for await (const frame of frames) {
      const outputs = new Set(feature.outputNames);
      writer.kinds = new Map(
        feed.plans.flatMap(({ name, form }) => (outputs.has(name) ? [] : [[name, form.kind]])),
      );
      if (process.stdout.isTTY) clearProgress();
      await writer.write(frame, feed.passing.originalsOf(frame));
    }
    if (flags.flush) await writer.write(feature.flush());
    await writer.finish();
    if (stateSink) await writeFeature(stateSink, feature, mergeForms(earlierForms, feed.forms));
    await stateSink?.finish();
    state?.requireUnchanged();
    writer.commit();
    stateSink?.commit();
  } finally {
    writer.discard();
    stateSink?.discard();
  }
}

export function summary(rowCount: number, { outputNames }: Feature, { sortedBy }: Feed): string {
  const order = sortedBy === undefined ? "" : `, sorted by "${sortedBy}",`;
  return `${counted(rowCount, "row")}${order} into ${counted(outputNames.length, "feature")}.`;
}
