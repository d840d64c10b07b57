import { type Column, type Frame, NopeekError } from "../../index.js";
import type { Outline } from "../../src/engine/outline.js";
import { toTable } from "../../src/frame/frame.js";
import { toLabel } from "../../src/frame/labels.js";
import { toList } from "../../src/records.js";
import { listNames } from "../../src/wording.js";
import { groupKeys } from "../table/order.js";
import { assess, correlate } from "./dependence.js";
import { compare } from "./distribution.js";
import type { GroupSizes } from "./excerpt.js";
import type { Intake } from "./intake.js";
import type { Axis, ByPart, ColumnReport, Part, Report } from "./model.js";
import { Reservoir } from "./reservoir.js";
import { describeStep, findWriters, numberSteps } from "./steps.js";
import { Tally } from "./tally.js";
import { ClassCodes, TextGaps } from "./text-columns.js";
import { Timeline } from "./timeline.js";

/** The points of all traces together. It bounds the page's size, unless even the least for each is more. */
const POINT_BUDGET = 2 ** 20;
const POINTS = { least: 256, most: 4096 };
const MOST_GROUPS = 12;
const NO_TARGET = 'Name a "target" in the pipeline to see which columns depend on it.';

/** What the frames of a fitted pipeline hold. */
export interface Layout {
  readonly outline: Outline;
  /** The columns of numbers to report on: the features, then the inputs that pass through. */
  readonly names: readonly string[];
  /** The other columns that it returns. */
  readonly textNames: readonly string[];
  readonly time: Axis | undefined;
  readonly groupBy: readonly string[];
  readonly target: string | undefined;
  /** The labels of the groups to draw; by default the largest. */
  readonly wantedGroups: readonly string[] | undefined;
  readonly groupSizes: GroupSizes;
}

export type Findings = Omit<Report, "pipeline" | "data" | "inputRows" | "warnings" | "audit" | "score">;

interface Group {
  rowCount: number;
  readonly label: string;
  readonly timeline: Timeline | undefined;
}

/** Takes a pipeline's output a frame at a time, and keeps no more of it than the page shows. */
export class Summary {
  /** The layout's, and then the target. */
  private readonly names: readonly string[];
  private readonly warmUps: number[];
  private readonly tallies: ByPart<Tally[]>;
  private readonly samples: ByPart<Reservoir>;
  private readonly groups = new Map<string, Group>();
  private readonly timelines: Timeline[] = [];
  private readonly mostTimelines: number;
  private readonly largestGroups: ReadonlySet<string>;
  private readonly classCodes = new ClassCodes();
  private readonly textGaps: TextGaps;
  private fitEnd = Number.NEGATIVE_INFINITY;

  constructor(private readonly layout: Layout) {
    const { outline, target, groupBy, wantedGroups } = layout;
    const names = [...layout.names, ...toList(target)];
    this.names = names;
    this.textGaps = new TextGaps(layout.textNames);
    const warmUps = new Map(outline.outputs.map(({ name, warmUp }) => [name, warmUp]));
    this.warmUps = names.map((name) => warmUps.get(name) ?? 1);
    this.tallies = byPart(() => this.warmUps.map((warmUp) => new Tally(warmUp)));
    this.samples = byPart(() => new Reservoir(names.length));
    const affordable = Math.max(1, Math.floor(POINT_BUDGET / (names.length * POINTS.least)));
    this.mostTimelines =
      groupBy.length === 0 ? 1 : (wantedGroups?.length ?? Math.min(MOST_GROUPS, affordable));
    this.largestGroups = new Set(layout.groupSizes.largest(this.mostTimelines));
  }

  /** Each group's rows must come in order, the training rows first. */
  add(part: Part, frame: Frame): void {
    if (frame.length === 0) return;
    const { time, target } = this.layout;
    // A later file may lack the target, or a column that no step reads.
    const present = new Set(frame.names);
    const columnOf = (name: string | undefined): Column | undefined =>
      name !== undefined && present.has(name) ? frame.column(name) : undefined;
    const { ordinals, rowsOf } = this.sortIntoGroups(frame);
    const times = time ? toTable(frame).times(time.name) : ordinals;
    if (part === "fit") for (const instant of times) this.fitEnd = Math.max(this.fitEnd, instant);
    this.textGaps.add(part, frame);
    const intakes: Intake[] = [
      (values, position) => this.tallies[part][position].add(values, ordinals),
      this.samples[part].admit(frame.length, columnOf(target)),
      ...Array.from(rowsOf, ([timeline, rows]) => timeline.admit(part, Int32Array.from(rows), times)),
    ];
    for (const [position, name] of this.names.entries()) {
      const own = columnOf(name);
      const cells = name === target && Array.isArray(own) ? this.classCodes.encode(own) : own;
      const values = cells instanceof Float64Array ? cells : new Float64Array(frame.length).fill(Number.NaN);
      for (const intake of intakes) intake(values, position);
    }
  }

  finish(): Findings {
    this.requireWantedGroups();
    const { outline, time, groupBy, target } = this.layout;
    const { names, samples, tallies, warmUps } = this;
    const timelines = this.timelines.toSorted((a, b) => b.rowCount - a.rowCount).slice(0, this.mostTimelines);
    const fitEnd = time ? this.fitEnd : null;
    const writers = findWriters(outline);
    const relevance = target === undefined ? NO_TARGET : assess(samples, this.layout.names.length);
    const sampled = byPart((part) => samples[part].columns);
    const columns = names.map(
      (name, position): ColumnReport => ({
        name,
        step: writers.get(name) ?? null,
        warmUp: warmUps[position],
        statistics: byPart((part) => tallies[part][position].statistics),
        ...compare(byPart((part) => sampled[part][position])),
        relevance: typeof relevance === "string" ? null : (relevance[position] ?? null),
        traces: timelines.map((timeline) => timeline.trace(position)),
      }),
    );
    return {
      axis: time ?? { name: "row", isDate: false },
      rows: byPart((part) => samples[part].seen),
      fitEnd,
      sampled: byPart((part) => samples[part].length),
      warmUp: warmUps.reduce((longest, warmUp) => Math.max(longest, warmUp), 1),
      steps: numberSteps(outline).map(describeStep),
      groupBy,
      groupCount: this.groups.size,
      groups: timelines.map(({ times }) => ({ ...times, fitEnd: fitEnd ?? times.fitEnd })),
      columns,
      textGaps: this.textGaps.found,
      correlations: correlate(samples.fit),
      target: target ?? null,
      classes: this.classCodes.classes,
      relevanceNote: typeof relevance === "string" ? relevance : null,
    };
  }

  /** Counts each row within its group, and lists the rows of the groups that are drawn. */
  private sortIntoGroups(frame: Frame): { ordinals: Int32Array; rowsOf: Map<Timeline, number[]> } {
    const labelColumns = this.layout.groupBy.map((name) => frame.column(name));
    const keyAt = groupKeys(frame, this.layout.groupBy);
    const ordinals = new Int32Array(frame.length);
    const rowsOf = new Map<Timeline, number[]>();
    for (let row = 0; row < frame.length; row++) {
      const key = keyAt(row);
      const group = this.groups.get(key) ?? this.addGroup(key, labelColumns, row);
      ordinals[row] = ++group.rowCount;
      if (!group.timeline) continue;
      if (!rowsOf.has(group.timeline)) rowsOf.set(group.timeline, []);
      rowsOf.get(group.timeline)?.push(row);
    }
    return { ordinals, rowsOf };
  }

  private addGroup(key: string, labelColumns: readonly Column[], row: number): Group {
    const { names, layout } = this;
    const label = labelColumns.map((cells) => toLabel(cells[row])).join("/");
    // The first is drawn too, in case a step drops all rows of the largest.
    const isDrawn =
      layout.wantedGroups?.includes(label) ?? (this.largestGroups.has(key) || this.groups.size === 0);
    const affordable = 2 ** Math.floor(Math.log2(POINT_BUDGET / (names.length * this.mostTimelines)));
    const points = Math.min(POINTS.most, Math.max(POINTS.least, affordable));
    const group = {
      rowCount: 0,
      label,
      timeline: isDrawn ? new Timeline(label, this.warmUps, points) : undefined,
    };
    if (group.timeline) this.timelines.push(group.timeline);
    this.groups.set(key, group);
    return group;
  }

  private requireWantedGroups(): void {
    const labels = Array.from(this.groups.values(), ({ label }) => label);
    const unknown = this.layout.wantedGroups?.find((label) => !labels.includes(label));
    if (unknown === undefined) return;
    throw new NopeekError(
      "INVALID_OPTION",
      `--groups: there is no group "${unknown}". The data has: ${listNames(labels)}.`,
    );
  }
}

function byPart<Value>(make: (part: Part) => Value): ByPart<Value> {
  return { fit: make("fit"), later: make("later") };
}
