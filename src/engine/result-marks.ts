// What a fitted feature concludes about labels and warm-up, and hands on with each frame.
import * as v from "valibot";
import type { LabelMarks, Marks } from "../frame/marks.js";
import { duration } from "../options/declare.js";
import { toList } from "../records.js";
import { readSaved } from "../state/validate.js";
import { delaysOf } from "./label-timing.js";
import { followLabels, Maker } from "./label-tracking.js";
import type { Operator } from "./operator.js";
import { type Outline, type Output, withSteps } from "./outline.js";

/** A step may write thousands of columns from one label. */
const MOST_WARNINGS_OF_A_STEP = 8;

/** Label marks as plain data. */
export const labelList = v.array(
  v.strictObject({
    name: v.string(),
    delay: v.optional(v.union([v.pipe(v.number(), v.minValue(1)), duration])),
    alsoAfter: v.optional(duration),
    groupBy: v.array(v.string()),
  }),
);

export function listLabels(marks: LabelMarks): v.InferOutput<typeof labelList> {
  return [...marks].map(([name, mark]) => ({ name, ...mark, groupBy: [...mark.groupBy] }));
}

export function resultMarks(outline: Outline, labels: LabelMarks): Marks {
  const settings = withSteps(outline).map((step) => step.settings);
  const distinct = (names: string[]): string[] => [...new Set(names)];
  const late = outline.outputs.filter(({ warmUp, isCounted }) => warmUp > 1 || !isCounted);
  return {
    labels,
    makers: [new Maker(outline)],
    targets: distinct(settings.flatMap(({ target }) => toList(target))),
    times: distinct(settings.flatMap(({ time }) => toList(time))),
    groupBy: distinct(settings.flatMap(({ groupBy }) => groupBy)),
    warmUps: new Map(
      late.map(({ name, warmUp, isCounted }) => [name, isCounted ? warmUp - 1 : Number.POSITIVE_INFINITY]),
    ),
  };
}

/** The features that hold a label before it is known. A target is meant to. */
export function leakingOutputs(outline: Outline, labels: LabelMarks): Output[] {
  const targets = new Set(withSteps(outline).map(({ settings }) => settings.target));
  return outline.outputs.filter(
    ({ name, facts }) => labels.has(name) && !facts.isSelector && !targets.has(name),
  );
}

export function describeLeak({ name, keyedBy, ownLabel }: Output, labels: LabelMarks): string {
  const key = keyedBy.from.find((column) => labels.has(column));
  if (key !== undefined)
    return `its step groups or orders the rows by "${key}", which is a label. Choose another "groupBy" or "time".`;
  if (ownLabel)
    return `it is a label of the joined table, and is not known at its row's time. Leave it out with "columns", or use an AsOfJoin whose "delay" covers the label's.`;
  const delays = delaysOf(labels.get(name) ?? { delay: 1, groupBy: [] });
  if (delays.includes(Number.POSITIVE_INFINITY))
    return `no lag makes it safe: it reads a label of a Lookup's table, or other rows of an out-of-fold column, which were learned from this row's label. For the latter, set "time".`;
  const inWords = (delay: number | string): string =>
    typeof delay === "string" ? delay : `${delay} ${delay > 1 ? "rows" : "row"}`;
  const wait = delays.map(inWords).join(" and ") || inWords(1);
  return `it holds a label that is not known at its row's time. Lag it by ${wait} within each series and to an earlier time, or leave it out with "columns" or "drop".`;
}

export function warnOfLabelLeaks(root: Operator, outline: Outline, labels: LabelMarks): void {
  const leaking = leakingOutputs(outline, labels);
  for (const { label, placement } of leaking.length > 0 ? withSteps(root) : []) {
    for (const output of leaking.filter(({ step }) => step === label).slice(0, MOST_WARNINGS_OF_A_STEP))
      placement.warn({ code: "LABEL_LEAK", reason: describeLeak(output, labels), column: output.name });
  }
}

/** Nothing where the options alone lead to the same labels. */
export function saveLabels(outline: Outline, labels: LabelMarks): unknown {
  const list = listLabels(labels);
  return JSON.stringify(list) === JSON.stringify(listLabels(followLabels(outline, new Map())))
    ? undefined
    : list;
}

export function loadLabels(outline: Outline, saved: unknown): LabelMarks {
  if (saved === undefined) return followLabels(outline, new Map());
  return new Map(
    readSaved(labelList, saved, "labels").map(({ name, delay, ...rest }) => [name, { delay, ...rest }]),
  );
}
