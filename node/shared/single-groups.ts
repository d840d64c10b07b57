import { NopeekError } from "../../index.js";
import { keyOfRow, labelsOf } from "../../src/engine/arrangement.js";
import type { Dataflow } from "../../src/engine/dataflow.js";
import { type AnyFeature, executorOf } from "../../src/engine/feature.js";
import type { GroupKey } from "../../src/engine/group-status.js";
import { requireSeparateKeys } from "../../src/engine/keyed-state.js";
import { cellOf, type RawRow } from "../../src/frame/raw-row.js";
import type { Settings } from "../../src/options/settings.js";
import { type Duration, toDuration } from "../../src/time/duration.js";
import type { StoredGroup } from "./group-store.js";

/** A fitted feature, seen as groups that stand alone. It refuses one whose groups do not. */
export class SingleGroups {
  private readonly dataflow: Dataflow;
  private readonly settings: Settings;
  private readonly idleTime: Duration | undefined;

  constructor(readonly feature: AnyFeature) {
    const { dataflow } = executorOf(feature);
    if (!dataflow)
      throw new NopeekError("NOT_FITTED", "only a fitted feature can be shared: call fit() first.", {
        step: feature.type,
      });
    this.dataflow = dataflow;
    this.settings = dataflow.status.keyed.settings;
    const { expireAfter } = this.settings;
    this.idleTime = expireAfter === undefined ? undefined : toDuration(expireAfter);
    requireShareable(dataflow, this.settings);
  }

  keys(): string[] {
    return this.dataflow.status.keyed.list().map(({ key }) => key);
  }

  keyOf(group: GroupKey | undefined): string {
    return this.dataflow.status.keyOf(group ?? []);
  }

  keyOfRow(row: RawRow): string {
    return keyOfRow(row, this.settings.groupBy);
  }

  /** Undefined where nothing expires. */
  timeOfRow(row: RawRow): number | undefined {
    const { time, clock } = this.settings;
    return this.idleTime && time !== undefined ? clock.read(cellOf(row, time), time) : undefined;
  }

  /** Leaves the feature with this group alone. */
  load(key: string, json: string | undefined): void {
    this.feature.reset();
    if (json !== undefined) this.feature.loadGroup(labelsOf(key, this.settings), parseGroup(key, json));
  }

  save(key: string): StoredGroup {
    const { feature, settings, idleTime, dataflow } = this;
    const saved = feature.saveGroup(labelsOf(key, settings));
    const group = dataflow.status.keyed.find(key);
    const due = group && idleTime && settings.clock.shift(group.lastTime, idleTime);
    return { key, json: saved ? JSON.stringify(saved) : undefined, due };
  }
}

function requireShareable({ operators, input }: Dataflow, keys: Settings): void {
  requireSeparateKeys(operators, keys, "it cannot be updated atomically for one key");
  const odd = operators.find(
    ({ steps, settings: { expireAfter, time } }) =>
      steps.length === 0 && (expireAfter !== keys.expireAfter || (expireAfter && time !== keys.time)),
  );
  if (odd) {
    const reason =
      'a key leaves Redis whole, so all steps need the same "expireAfter" and "time". Set them on the outermost pipeline.';
    throw new NopeekError("INVALID_CALL", reason, { step: odd.label });
  }
  const [column] = input.save().input?.undecided ?? [];
  if (column === undefined) return;
  const reason =
    'it has had no value yet, so each server would decide for itself whether it holds numbers. Set "columns".';
  throw new NopeekError("INVALID_CALL", reason, { column });
}

function parseGroup(key: string, json: string): unknown {
  try {
    return JSON.parse(json);
  } catch (cause) {
    const reason = `the state of the group ${key} in Redis is damaged. Reset that group.`;
    throw new NopeekError("INVALID_STATE", reason, { cause });
  }
}
