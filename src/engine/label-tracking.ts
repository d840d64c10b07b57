// Follows labels through the steps: what reads one before it is known is a label too.
import type { LabelMark, LabelMarks } from "../frame/marks.js";
import type { Table } from "../frame/table.js";
import { includesGrouping, sameGrouping } from "../options/settings.js";
import { LabelEvidence } from "./label-evidence.js";
import { longerDelay, markOfTarget, sizeOf } from "./label-timing.js";
import { type Outline, type Output, withSteps } from "./outline.js";
import type { Lag } from "./step.js";

const NEVER = Number.POSITIVE_INFINITY;

/** A column that holds labels before their time. Its `delay` is what remains of theirs. */
interface Label extends LabelMark {
  /** Whether a lag in rows may be subtracted from the delay. Not once the rows of several groups are mixed. */
  readonly isCounted: boolean;
  /** From when each row's value is known, if the rows can tell. */
  knownAt(): Float64Array | undefined;
}

/** The targets of a feature and its steps, and the data's marked columns. */
export function declaredLabels(outline: Outline, marks: LabelMarks): Map<string, LabelMark> {
  const labels = new Map(marks);
  for (const { settings } of withSteps(outline))
    if (settings.target !== undefined) labels.set(settings.target, markOfTarget(settings, labels));
  for (const output of withSteps(outline).flatMap(({ outputs }) => outputs)) {
    const mark = labels.get(output.name);
    const origin = mark && !marks.has(output.name) ? soleOrigin(output) : undefined;
    // A target that is a scaled or differenced column is no better known than that column.
    if (mark && origin !== undefined)
      labels.set(origin, markOfTarget({ ...mark, target: origin, labelDelay: mark.delay }, labels));
  }
  return labels;
}

/** The one input column that an output is computed from, on its own row. */
function soleOrigin({ name, from, sources, leastLag }: Output): string | undefined {
  if (from.length !== 1 || sizeOf(leastLag?.(name, from[0]) ?? 0) > 0) return undefined;
  return sources.length > 0 ? soleOrigin(sources[0]) : from[0];
}

/**
 * The declared labels, and the outputs that hold one before it is known. `table` is the feature's input; without it,
 * whatever the options leave in doubt counts as a label.
 */
export function followLabels(outline: Outline, marks: LabelMarks, table?: Table): Map<string, LabelMark> {
  const labels = declaredLabels(outline, new Map([...marks].filter(([name]) => table?.has(name) ?? true)));
  if (labels.size === 0) return labels;
  const timed = withSteps(outline).find(({ settings }) => settings.time !== undefined) ?? outline;
  const tracker = new Tracker(new Map(labels), marks, table && new LabelEvidence(table, timed.settings));
  for (const output of outline.outputs) {
    const label = tracker.labelOf(output);
    if (label) labels.set(output.name, { delay: label.delay, groupBy: label.groupBy });
  }
  return labels;
}

class Tracker {
  private readonly labels = new Map<Output, Label | undefined>();
  /** By `Output.from`, which the outputs of one unit share. */
  private readonly labelsRead = new Map<readonly string[], [column: string, label: Label][]>();
  private readonly outOfFold = new Map<readonly string[], boolean>();

  constructor(
    private readonly declared: LabelMarks,
    private readonly marks: LabelMarks,
    private readonly evidence: LabelEvidence | undefined,
  ) {}

  labelOf(output: Output): Label | undefined {
    if (this.labels.has(output)) return this.labels.get(output);
    const read = this.labelsReadBy(output).flatMap(
      ([column, label]) => this.read(label, output.leastLag?.(output.name, column) ?? 0, output) ?? [],
    );
    const label = combine([...this.declaredLabel(output.name), ...read]);
    this.labels.set(output, label);
    return label;
  }

  private declaredLabel(name: string): Label[] {
    const mark = this.declared.get(name);
    return mark
      ? [{ ...mark, isCounted: true, knownAt: once(() => this.evidence?.knownTimes(name, mark)) }]
      : [];
  }

  private labelsReadBy({ from, sources, facts }: Output): [string, Label][] {
    let found = this.labelsRead.get(from);
    if (found) return found;
    const written = new Set(sources.map(({ name }) => name));
    const readsOtherRows = facts.carriesState || facts.comparesGroups;
    found = [
      ...from.flatMap((name) => (written.has(name) ? [] : this.declaredLabel(name).map(named(name)))),
      ...sources.flatMap((source) => {
        const label = readsOtherRows && this.isOutOfFold(source) ? NEVER_KNOWN : this.labelOf(source);
        return label ? [named(source.name)(label)] : [];
      }),
    ];
    this.labelsRead.set(from, found);
    return found;
  }

  /** Whether each fit row's value was learned from the other rows' labels, earlier and later ones alike. */
  private isOutOfFold({ from, sources, facts, settings }: Output): boolean {
    let answer = this.outOfFold.get(from);
    if (answer !== undefined) return answer;
    const isDealt =
      facts.readsTarget &&
      settings.time === undefined &&
      !Number.isFinite(markOfTarget(settings, this.marks).delay);
    answer = isDealt || sources.some((source) => this.isOutOfFold(source));
    this.outOfFold.set(from, answer);
    return answer;
  }

  /** What is left of a label in an output that reads it at a lag; undefined if it is known by then. */
  private read(label: Label, lag: Lag, { facts, settings }: Output): Label | undefined {
    const { evidence } = this;
    const { delay } = label;
    const isLagged = sizeOf(lag) > 0;
    if (lag === NEVER) return undefined;
    if (delay === NEVER || !(isLagged || facts.carriesState || facts.comparesGroups)) return label;

    const knownAt = once(() => {
      const before = label.knownAt();
      const after = before && evidence?.afterLag(before, isLagged ? lag : 0, settings);
      return after && facts.comparesGroups ? evidence?.acrossGroups(after) : after;
    });
    const staysInGroup = label.isCounted && includesGrouping(settings, label);
    const isCounted = staysInGroup && !facts.comparesGroups;
    if (!isLagged) return { ...label, isCounted, knownAt };

    if (typeof lag === "string") {
      if (delay === undefined || (typeof delay === "string" && sizeOf(lag) >= sizeOf(delay)))
        return undefined;
    } else if (!evidence?.hasTies(settings)) {
      if (delay === undefined) return undefined;
      if (typeof delay === "number" && staysInGroup)
        return lag >= delay ? undefined : { ...label, delay: delay - lag, isCounted, knownAt };
    }
    const times = knownAt();
    return times && evidence?.isKnownInTime(times) ? undefined : { ...label, isCounted: false, knownAt };
  }
}

const NEVER_KNOWN: Label = { delay: NEVER, groupBy: [], isCounted: false, knownAt: () => undefined };

function named(column: string): (label: Label) => [string, Label] {
  return (label) => [column, label];
}

/** A column is known once all its parts are. */
function combine(parts: readonly Label[]): Label | undefined {
  if (parts.length < 2) return parts[0];
  const stated = parts.filter(({ delay }) => delay !== undefined);
  const { groupBy } = stated[0] ?? parts[0];
  const hasDuration = stated.some(({ delay }) => typeof delay === "string");
  const hasRows = stated.some(({ delay }) => typeof delay === "number");
  return {
    // With rows first, a duration cannot pass for the whole delay.
    delay: stated
      .map(({ delay }) => delay)
      .reduce((a, b) => (typeof a === "string" ? longerDelay(b, a) : longerDelay(a, b)), undefined),
    groupBy,
    isCounted:
      !(hasRows && hasDuration) && stated.every((part) => part.isCounted && sameGrouping(part, { groupBy })),
    knownAt: once(() =>
      parts
        .map((part) => part.knownAt())
        .reduce((a, b) => a && b && a.map((time, row) => Math.max(time, b[row]))),
    ),
  };
}

function once<Value>(compute: () => Value): () => Value {
  let cache: { value: Value } | undefined;
  return () => {
    cache ??= { value: compute() };
    return cache.value;
  };
}
