// What a frame knows about its columns beyond their values. It travels from one call to the next.

/** A number of rows of the same group, or a duration. Undefined means any later time. */
export type LabelDelay = number | string | undefined;

/** When the values of a label column become known. */
export interface LabelMark {
  readonly delay: LabelDelay;
  /** Beside a delay in rows: a duration that must have passed too, where the rows have times. */
  readonly alsoAfter?: string;
  /** The groups whose rows the delay counts. */
  readonly groupBy: readonly string[];
}

export type LabelMarks = ReadonlyMap<string, LabelMark>;

export interface Marks {
  readonly labels: LabelMarks;
  /** The columns that a model is to predict, by default. */
  readonly targets: readonly string[];
  /** The columns of times and of groups. */
  readonly times: readonly string[];
  readonly groupBy: readonly string[];
  /** The ids of whole series, which default columns and patterns skip: their order often follows the label. */
  readonly ids?: readonly string[];
  /** For each feature that starts late, the most rows that it lacks at the start of a group. */
  readonly warmUps: ReadonlyMap<string, number>;
  /** Where each row sums up a window that starts at its time: the window's length. */
  readonly windowLength?: string;
  /** The engine's records of the features that made the columns, in order. They trace a label that is named later. */
  readonly makers?: readonly object[];
}

export const NO_MARKS: Marks = { labels: new Map(), targets: [], times: [], groupBy: [], warmUps: new Map() };

/** The marks of a result, added to those of the data that it was made from. */
export function mergeMarks(earlier: Marks, later: Marks): Marks {
  if (earlier === NO_MARKS) return later;
  const union = <Item>(a: readonly Item[], b: readonly Item[]): Item[] => [...new Set([...a, ...b])];
  return {
    ...earlier,
    labels: new Map([...earlier.labels, ...later.labels]),
    targets: later.targets.length > 0 ? later.targets : earlier.targets,
    times: union(later.times, earlier.times),
    groupBy: union(later.groupBy, earlier.groupBy),
    warmUps: new Map([...earlier.warmUps, ...later.warmUps]),
    makers: union(earlier.makers ?? [], later.makers ?? []),
  };
}
