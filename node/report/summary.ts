import { type Column, type Frame, NopeekError } from "../../index.js";
import type { Outline } from "../../src/engine/outline.js";
import { toTable } from "../../src/frame/frame.js";
import { toLabel } from "../../src/frame/labels.js";
import { listNames } from "../../src/wording.js";
import { groupKeys } from "../table/order.js";
import { assess, correlate } from "./dependence.js";
import { compare } from "./distribution.js";
import type { Intake } from "./intake.js";
import type { Axis, ByPart, ColumnReport, Part, Report } from "./model.js";
import { Reservoir } from "./reservoir.js";
import { describeStep, findWriters, numberSteps } from "./steps.js";
import { Tally } from "./tally.js";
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
  readonly time: Axis | undefined;
  readonly groupBy: readonly string[];
  readonly target: string | undefined;
  /** The labels of the groups to draw; by default the first that appear. */
  readonly wantedGroups: readonly string[] | undefined;
}

interface Group {
  rowCount: number;
  readonly label: string;
  readonly timeline: Timeline | undefined;
}

/** Takes a pipeline's output a frame at a time, and keeps no more of it than the page shows. */
export class Summary {
  private readonly warmUps: number[];
  private readonly tallies: ByPart<Tally[]>;
  private readonly samples: ByPart<Reservoir>;
  private readonly groups = new Map<string, Group>();
  private readonly timelines: Timeline[] = [];
  private readonly mostTimelines: number;

  constructor(private readonly layout: Layout) {
    const { outline, names, groupBy, wantedGroups } = layout;
    const warmUps = new Map(outline.outputs.map(({ name, warmUp }) => [name, warmUp]));
    this.warmUps = names.map((name) => warmUps.get(name) ?? 1);
    this.tallies = byPart(() => this.warmUps.map((warmUp) => new Tally(warmUp)));
    this.samples = byPart(() => new Reservoir(names.length));
    const affordable = Math.max(1, Math.floor(POINT_BUDGET / (names.length * POINTS.least)));
    this.mostTimelines =
      groupBy.length === 0 ? 1 : (wantedGroups?.length ?? Math.min(MOST_GROUPS, affordable));
  }

  /** Each group's rows must come in order, the fit rows first. */
  add(part: Part, frame: Frame): void {
    if (frame.length === 0) return;
    const { names, time, target } = this.layout;
    // A later file may lack the target, or a column that no step reads.
    const present = new Set(frame.names);
    const columnOf = (name: string | undefined): Column | undefined =>
      name !== undefined && present.has(name) ? frame.column(name) : undefined;
    const { ordinals, rowsOf } = this.sortIntoGroups(frame);
    const times = time ? toTable(frame).times(time.name) : ordinals;
    const intakes: Intake[] = [
      (values, position) => this.tallies[part][position].add(values, ordinals),
      this.samples[part].admit(frame.length, columnOf(target)),
      ...Array.from(rowsOf, ([timeline, rows]) => timeline.admit(part, Int32Array.from(rows), times)),
    ];
    for (const [position, cells] of names.map(columnOf).entries()) {
      const values = cells instanceof Float64Array ? cells : new Float64Array(frame.length).fill(Number.NaN);
      for (const intake of intakes) intake(values, position);
    }
  }

  finish(): Omit<Report, "pipeline" | "data"> {
    this.requireWantedGroups();
    const { outline, names, time, groupBy, target } = this.layout;
    const { samples, tallies, timelines, warmUps } = this;
    const writers = findWriters(outline);
    const relevance = target === undefined ? NO_TARGET : assess(samples);
    const sampled = byPart((part) => samples[part].columns);
    const columns = names.map(
      (name, position): ColumnReport => ({
        name,
        step: writers.get(name) ?? null,
        warmUp: warmUps[position],
        statistics: byPart((part) => tallies[part][position].statistics),
        ...compare(byPart((part) => sampled[part][position])),
        relevance: typeof relevance === "string" ? null : relevance[position],
        traces: timelines.map((timeline) => timeline.trace(position)),
      }),
    );
    return {
      axis: time ?? { name: "row", isDate: false },
      rows: byPart((part) => samples[part].seen),
      sampled: byPart((part) => samples[part].length),
      warmUp: warmUps.reduce((longest, warmUp) => Math.max(longest, warmUp), 1),
      steps: numberSteps(outline).map(describeStep),
      groupBy,
      groupCount: this.groups.size,
      groups: timelines.map(({ times }) => times),
      columns,
      correlations: correlate(samples.fit),
      target: target ?? null,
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
    const { names, wantedGroups } = this.layout;
    const label = labelColumns.map((cells) => toLabel(cells[row])).join("/");
    const isDrawn = wantedGroups?.includes(label) ?? this.timelines.length < this.mostTimelines;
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
