import * as v from "valibot";
import {
  type GroupKey,
  Kernel,
  keyOf,
  labelKey,
  labelsOf,
  type Partition,
  type Row,
  readSaved,
  toLabel,
  type Undo,
} from "../../../src/authoring.js";
import { NopeekError } from "../../../src/errors.js";
import { isRecord } from "../../../src/records.js";
import { show } from "../../../src/wording.js";
import { record, textThat, wholeNumber } from "../../common/nested-options.js";

type SelectorFunction = (candidates: Row[], time: Date) => readonly (GroupKey | Row)[];
type TopSelector = { readonly top: number; readonly by: string; readonly ascending?: boolean };
export type Selector = TopSelector | SelectorFunction;

const topSelector = record({
  top: wholeNumber(1, 2 ** 30),
  by: textThat((name) => name !== "", "the name of a column"),
  ascending: v.optional(v.boolean("true or false")),
});
const selectorFunction = v.custom<SelectorFunction>((given) => typeof given === "function");

export const selector: v.GenericSchema<Selector> = v.lazy((given) =>
  isRecord(given) ? topSelector : selectorFunction,
);

/** A symbol that can be selected: its group's key, and its latest value of each column. */
export interface Candidate {
  readonly key: string;
  readonly values: readonly number[];
}

/** A saved key may spell 7 as "7.0", alone or in a list of labels. */
function respell(key: string): string {
  return key.startsWith('["') ? key.replace(/(?<=[[,]")[-\d.]+(?="[,\]])/g, labelKey) : labelKey(key);
}

/** The keys of the selected groups. It may name groups that have had no row yet. */
export class Members extends Kernel {
  keys: ReadonlySet<string> = new Set();

  save(): unknown {
    return [...this.keys];
  }

  load(saved: unknown): void {
    this.keys = new Set(readSaved(v.array(v.string()), saved, "members").map(respell));
  }

  checkpoint(): Undo {
    const { keys } = this;
    return () => {
      this.keys = keys;
    };
  }
}

/** Of equal values, the earlier candidate wins. */
export function selectTop(candidates: readonly Candidate[], { top, ascending }: TopSelector): string[] {
  const direction = ascending ? 1 : -1;
  return candidates
    .filter(({ values }) => !Number.isNaN(values[0]))
    .sort((a, b) => direction * (a.values[0] - b.values[0]))
    .slice(0, top)
    .map(({ key }) => key);
}

export function toRow({ key, values }: Candidate, columns: readonly string[], partition: Partition): Row {
  const labels = labelsOf(key, partition.settings);
  return Object.fromEntries([
    ...partition.settings.groupBy.map((name, position) => [name, labels[position]]),
    ...columns.map((name, position) => [name, values[position]]),
  ]);
}

/** The keys of the groups that a user's function returned, as symbols or as rows. */
export function toKeys(returned: unknown, partition: Partition): string[] {
  const { groupBy } = partition.settings;
  if (!Array.isArray(returned)) throw badSelection(`it returned ${show(returned)}`);
  return returned.map((item: unknown) => {
    const cells =
      isRecord(item) && !(item instanceof Date) ? groupBy.map((name) => item[name]) : [item].flat();
    const labels = cells.flatMap((cell) => toLabel(cell) ?? []);
    if (labels.length !== groupBy.length) throw badSelection(`its list holds ${show(item)}`);
    return keyOf(labels);
  });
}

function badSelection(finding: string): NopeekError {
  const reason = `the selector must return a list of symbols or of the rows that it was given, but ${finding}.`;
  return new NopeekError("USER_CODE", reason);
}
