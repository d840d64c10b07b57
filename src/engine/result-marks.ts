// What a fitted feature concludes about labels and warm-up, and hands on with each frame.
import * as v from "valibot";
import type { LabelMarks, Marks } from "../frame/marks.js";
import { duration } from "../options/declare.js";
import { toList } from "../records.js";
import { readSaved } from "../state/validate.js";
import { followLabels } from "./label-tracking.js";
import type { Operator } from "./operator.js";
import { type Outline, type Output, withSteps } from "./outline.js";

/** A step may write thousands of columns from one label. */
const MOST_WARNINGS_OF_A_STEP = 8;

const savedLabels = v.array(
  v.strictObject({
    name: v.string(),
    delay: v.optional(v.union([v.pipe(v.number(), v.minValue(1)), duration])),
    groupBy: v.array(v.string()),
  }),
);

export function resultMarks(outline: Outline, labels: LabelMarks): Marks {
  const settings = withSteps(outline).map((step) => step.settings);
  const distinct = (names: string[]): string[] => [...new Set(names)];
  const late = outline.outputs.filter(({ warmUp, isCounted }) => warmUp > 1 || !isCounted);
  return {
    labels,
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
    ({ name, from }) => labels.has(name) && from.length > 0 && !targets.has(name),
  );
}

export function describeLeak(name: string, labels: LabelMarks): string {
  const delay = labels.get(name)?.delay;
  if (delay === Number.POSITIVE_INFINITY)
    return `it reads other rows of an out-of-fold column, which were learned from this row's label. Set "time".`;
  const wait =
    typeof delay === "number" && delay > 1 ? `${delay} rows` : typeof delay === "string" ? delay : "1 row";
  return `it holds a label that is not known at its row's time. Lag it by ${wait} within each series and to an earlier time, or leave it out with "columns" or "drop".`;
}

export function warnOfLabelLeaks(root: Operator, outline: Outline, labels: LabelMarks): void {
  const leaking = leakingOutputs(outline, labels);
  for (const { label, placement } of leaking.length > 0 ? withSteps(root) : []) {
    for (const { name } of leaking.filter(({ step }) => step === label).slice(0, MOST_WARNINGS_OF_A_STEP))
      placement.warn({ code: "LABEL_LEAK", reason: describeLeak(name, labels), column: name });
  }
}

/** Nothing where the options alone lead to the same labels. */
export function saveLabels(outline: Outline, labels: LabelMarks): unknown {
  const list = (marks: LabelMarks): object[] => [...marks].map(([name, mark]) => ({ name, ...mark }));
  const isImplied = JSON.stringify(list(labels)) === JSON.stringify(list(followLabels(outline, new Map())));
  return isImplied ? undefined : list(labels);
}

export function loadLabels(outline: Outline, saved: unknown): LabelMarks {
  if (saved === undefined) return followLabels(outline, new Map());
  return new Map(
    readSaved(savedLabels, saved, "labels").map(({ name, delay, groupBy }) => [name, { delay, groupBy }]),
  );
}
