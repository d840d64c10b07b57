// One group's state as JSON of its own, for a key-value store.
import * as v from "valibot";
import { NopeekError } from "../errors.js";
import type { Journal } from "../state/journal.js";
import { decode, encode, type Json } from "../state/json.js";
import { readSaved } from "../state/validate.js";
import { labelsOf } from "./arrangement.js";
import type { KeyedState } from "./keyed-state.js";
import { type Outline, withSteps } from "./outline.js";
import type { Partition } from "./partition.js";
import type { Revisions } from "./revisions.js";

const GROUP_FORMAT = 1;

/** What `saveGroup` returns. */
export interface SavedGroup {
  readonly format: number;
  /** A digest of the feature's steps, options and learned values. */
  readonly feature: string;
  readonly key: readonly string[];
  readonly state: Json;
}

const savedGroup = v.strictObject({
  format: v.literal(GROUP_FORMAT),
  feature: v.string(),
  key: v.array(v.string()),
  state: v.unknown(),
});
const savedState = v.strictObject({ steps: v.unknown(), revisions: v.optional(v.unknown()) });

/** Moves single groups out of one fitted feature and into it. */
export class GroupTransfer {
  private readonly digest: string;

  constructor(
    outline: Outline,
    private readonly keyed: Partition,
    private readonly keyedState: KeyedState,
    private readonly revisions: Revisions | undefined,
  ) {
    const steps = withSteps(outline).map(({ blueprint, inputs, outputs, learned }) => {
      const { steps: _steps, onWarning: _onWarning, ...options } = blueprint.options;
      return [blueprint.type, options, inputs, outputs.map(({ name }) => name), learned()];
    });
    this.digest = digestOf(JSON.stringify(encode(steps)));
  }

  save(key: string): SavedGroup | null {
    const { keyed, keyedState, revisions } = this;
    const group = keyed.find(key);
    if (!group) return null;
    const state = encode({ steps: keyedState.save([key]), revisions: revisions?.save([group]) });
    return { format: GROUP_FORMAT, feature: this.digest, key: labelsOf(key, keyed.settings), state };
  }

  /** Null leaves the group without state. */
  load(key: string, json: unknown, journal: Journal): void {
    const { keyed, keyedState, revisions } = this;
    keyedState.remove(key, journal);
    if (json === null) return;
    if (typeof json === "string") throw refusal("it is text. Parse it with JSON.parse first.");
    const saved = readSaved(savedGroup, json, "group");
    if (saved.feature !== this.digest)
      throw refusal("it was saved by a feature with other steps, options or learned values.");
    const { steps, revisions: logs } = readSaved(savedState, decode(saved.state), "state");
    keyedState.load(steps, journal);
    const group = keyed.find(key);
    if (!group) throw refusal(`it is that of the group ${saved.key.join(", ")}.`);
    revisions?.load([group], logs);
  }
}

function refusal(reason: string): NopeekError {
  return new NopeekError("INVALID_STATE", `this group's state cannot be loaded: ${reason}`);
}

/** FNV-1a, twice with different multipliers. It is there to catch a mistake, not a forgery. */
function digestOf(text: string): string {
  const hashes = [0x01000193, 0x5bd1e995].map((multiplier) => {
    let hash = 0x811c9dc5;
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), multiplier);
    return (hash >>> 0).toString(16).padStart(8, "0");
  });
  return hashes.join("");
}
