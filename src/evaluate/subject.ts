// What is audited, as a function that starts afresh at every call.

import { type AnyFeature, executorOf, Feature, quietFeature } from "../engine/feature.js";
import { describeLeak, leakingOutputs } from "../engine/result-marks.js";
import { NopeekError } from "../errors.js";
import { type Data, Frame } from "../frame/frame.js";
import { indices } from "../math/random.js";
import { show } from "../wording.js";
import { type Alignment, align, inSequence, rowForRow } from "./alignment.js";
import { takeRows, withDataRows } from "./rows.js";
import { type Roles, roleNames, type Timeline } from "./timeline.js";
import type { Work } from "./work.js";

export type AuditSubject = AnyFeature | ((frame: Frame) => Data);

export type AsyncAuditSubject = (frame: Frame) => PromiseLike<Data>;

export interface Subject {
  /** The output for all the data. */
  readonly output: Frame;
  /** The same as a model would be trained on it, which for what reads the target is out-of-fold. */
  readonly trainingOutput: Frame;
  readonly alignment: Alignment;
  /** The data's rows, in the order in which it takes them. */
  readonly rows: Int32Array;
  /** The columns that order its rows. */
  readonly orderedBy: readonly string[];
  /** The outputs that are known to read a label too early, and why. */
  readonly leaks: ReadonlyMap<string, string>;
  run(frame: Frame): Work<Frame>;
}

export function* prepareSubject(
  given: AuditSubject | AsyncAuditSubject,
  data: Frame,
  roles: Roles,
  timeline: Timeline,
): Work<Subject> {
  if (given instanceof Feature) return yield* frozen(given, data, roles, timeline);
  if (typeof given !== "function") {
    const reason = `it takes a feature made with new, or a function from a Frame to a table, but got ${show(given)}.`;
    throw new NopeekError("INVALID_CALL", reason);
  }
  // Copies on both sides, since a function may write to its input or reuse its output.
  const run = function* (frame: Frame): Work<Frame> {
    // Frame.from checks it.
    return Frame.from((yield given(frame)) as Data).slice();
  };
  const output = yield* run(data.slice());
  return {
    output,
    trainingOutput: output,
    alignment: align(data, output, roles, timeline),
    rows: indices(data.length),
    orderedBy: roleNames({ ...roles, target: undefined }),
    leaks: new Map(),
    run,
  };
}

/** A fresh copy learns once. Every run then starts from what it learned, with no carried state. */
function* frozen(given: AnyFeature, data: Frame, roles: Roles, timeline: Timeline): Work<Subject> {
  const { blueprint } = executorOf(given);
  // Once it knows the target, its patterns skip it.
  const fitted = quietFeature(
    blueprint.with({ target: blueprint.options.target ?? roles.target, onWarning: "ignore" }),
  );
  const isStream = blueprint.facts.rows !== "same";
  const rows = isStream ? timeline.order : indices(data.length);
  const ordered = takeRows(data, rows);
  const trainingOutput = withDataRows(rows, () => fitted.fit(ordered));
  const run = function* (frame: Frame): Work<Frame> {
    yield;
    fitted.reset();
    return fitted.transform(frame);
  };
  const output = yield* run(ordered);
  const ordering = fitted.inputs.filter(({ kind }) => kind === "time" || kind === "group");
  return {
    output,
    trainingOutput,
    alignment: isStream ? inSequence(output) : rowForRow(timeline),
    rows,
    orderedBy: [...roleNames({ ...roles, target: undefined }), ...ordering.map(({ name }) => name)],
    leaks: labelLeaksOf(fitted),
    run,
  };
}

/** What a fitted feature has found of labels: for each output that reads one too early, a sentence. */
export function labelLeaksOf(feature: AnyFeature): Map<string, string> {
  const { outline, dataflow } = executorOf(feature);
  const labels = dataflow?.marks.labels ?? new Map();
  return new Map(
    leakingOutputs(outline, labels).map((output) => [output.name, describeLeak(output, labels)]),
  );
}
