// Works out, output by output, what is left of the labels that it reads.
import type { LabelMark, LabelMarks } from "../frame/marks.js";
import { includesGrouping, sameGrouping } from "../options/settings.js";
import type { LabelEvidence } from "./label-evidence.js";
import { latestMark, markOfTarget, sizeOf } from "./label-timing.js";
import type { Output, Reading } from "./outline.js";
import type { Lag } from "./step.js";

const NEVER = Number.POSITIVE_INFINITY;

/** A column that holds labels before their time. Its `delay` is what remains of theirs. */
interface Label extends LabelMark {
  /** Whether a lag in rows may be subtracted from the delay. Not once the rows of several groups are mixed. */
  readonly isCounted: boolean;
  /** From when each row's value is known, if the rows can tell. */
  knownAt(): Float64Array | undefined;
}

/** Where bars are the rows, each stands for all that went into it, and so reads that at no lag. */
export function lagOf({ name, leastLag, facts, isHeld }: Output, column: string): Lag {
  const lag = leastLag?.(name, column) ?? 0;
  return facts.rows === "replaces" && !isHeld && lag !== NEVER ? 0 : lag;
}

/** The `close` of a held bar is not the `close` that a label's name means. */
export function markOfOutput({ name, facts, isHeld }: Output, labels: LabelMarks): LabelMark | undefined {
  return isHeld && facts.rows === "replaces" ? undefined : labels.get(name);
}

export class Tracker {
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
    const { name, keyedBy, ownLabel } = output;
    const label = combine([
      ...this.fromMark(name, markOfOutput(output, this.declared)),
      ...this.fromMark(name, ownLabel),
      ...this.labelsReadBy(output, output).flatMap(
        ([column, part]) => this.read(part, lagOf(output, column), output) ?? [],
      ),
      // However far back a step looks, the row's own key says where.
      ...this.labelsReadBy(keyedBy, output).flatMap(([, part]) => this.read(part, 0, output) ?? []),
    ]);
    this.labels.set(output, label);
    return label;
  }

  private fromMark(name: string, mark: LabelMark | undefined): Label[] {
    if (!mark) return [];
    const knownAt = once(() => this.evidence?.knownTimes(name, mark));
    return [{ ...mark, isCounted: mark.alsoAfter === undefined, knownAt }];
  }

  private labelsReadBy({ from, sources }: Reading, { facts }: Output): [string, Label][] {
    let found = this.labelsRead.get(from);
    if (found) return found;
    const written = new Set(sources.map(({ name }) => name));
    const readsOtherRows = facts.carriesState || facts.comparesGroups;
    found = [
      ...from.flatMap((name) =>
        written.has(name) ? [] : this.fromMark(name, this.declared.get(name)).map(named(name)),
      ),
      ...sources.flatMap((source) => {
        const label = readsOtherRows && this.isOutOfFold(source) ? NEVER_KNOWN : this.labelOf(source);
        return label ? [named(source.name)(label)] : [];
      }),
    ];
    this.labelsRead.set(from, found);
    return found;
  }

  /** Whether each training row's value was learned from the other rows' labels, earlier and later ones alike. */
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
  const mark = { ...latestMark(parts), groupBy: (stated[0] ?? parts[0]).groupBy };
  return {
    ...mark,
    isCounted:
      mark.alsoAfter === undefined && stated.every((part) => part.isCounted && sameGrouping(part, mark)),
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
