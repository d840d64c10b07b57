// What is audited, as a function that starts afresh at every call.

import { type AnyFeature, executorOf, Feature, quietFeature } from "../engine/feature.js";
import { NopeekError } from "../errors.js";
import { type Data, Frame } from "../frame/frame.js";
import { indices } from "../math/random.js";
import { show } from "../wording.js";
import { type Alignment, align, inSequence, rowForRow } from "./alignment.js";
import { takeRows, withDataRows } from "./rows.js";
import { type Roles, roleNames, type Timeline } from "./timeline.js";

export type AuditSubject = AnyFeature | ((frame: Frame) => Data);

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
  run(frame: Frame): Frame;
}

export function prepareSubject(given: AuditSubject, data: Frame, roles: Roles, timeline: Timeline): Subject {
  if (given instanceof Feature) return frozen(given, data, roles, timeline);
  if (typeof given !== "function") {
    const reason = `it takes a feature made with new, or a function from a Frame to a table, but got ${show(given)}.`;
    throw new NopeekError("INVALID_CALL", reason);
  }
  // Copies on both sides, since a function may write to its input or reuse its output.
  const run = (frame: Frame): Frame => Frame.from(given(frame)).slice();
  const output = run(data.slice());
  return {
    output,
    trainingOutput: output,
    alignment: align(data, output, roles, timeline),
    rows: indices(data.length),
    orderedBy: roleNames({ ...roles, target: undefined }),
    run,
  };
}

/** A fresh copy learns once. Every run then starts from what it learned, with no carried state. */
function frozen(given: AnyFeature, data: Frame, roles: Roles, timeline: Timeline): Subject {
  const { blueprint } = executorOf(given);
  // Once it knows the target, its patterns pass over it.
  const fitted = quietFeature(blueprint.with({ target: blueprint.options.target ?? roles.target }));
  const isStream = blueprint.facts.rows !== "same";
  const rows = isStream ? timeline.order : indices(data.length);
  const ordered = takeRows(data, rows);
  const trainingOutput = withDataRows(rows, () => fitted.fit(ordered));
  const run = (frame: Frame): Frame => {
    fitted.reset();
    return fitted.transform(frame);
  };
  const output = run(ordered);
  const ordering = fitted.inputs.filter(({ kind }) => kind === "time" || kind === "group");
  return {
    output,
    trainingOutput,
    alignment: isStream ? inSequence(output) : rowForRow(timeline),
    rows,
    orderedBy: [...roleNames({ ...roles, target: undefined }), ...ordering.map(({ name }) => name)],
    run,
  };
}
