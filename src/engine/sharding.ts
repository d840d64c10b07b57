// Whether a feature's groups can be worked through apart, and how such a fit starts.

import { holdsOnlyNumbers, isNumeric, type RawColumn } from "../frame/cells.js";
import type { Table } from "../frame/table.js";
import { sameGrouping } from "../options/settings.js";
import { Dataflow, expectedOutline } from "./dataflow.js";
import { warnOfUnsetTime } from "./fit-checks.js";
import { followLabels } from "./label-tracking.js";
import { type Outline, withSteps } from "./outline.js";
import type { Blueprint } from "./step.js";

/** A step that needs the rows of all groups in one place. */
export interface Obstacle {
  readonly step: string;
  readonly reason: string;
}

export function findObstacle(blueprint: Blueprint): Obstacle | undefined {
  return obstacleIn(expectedOutline(blueprint));
}

function obstacleIn({ blueprint: { facts }, label, settings, steps }: Outline): Obstacle | undefined {
  for (const step of steps) {
    const obstacle = sameGrouping(settings, step.settings)
      ? obstacleIn(step)
      : { step: step.label, reason: 'it has another "groupBy" than its pipeline' };
    if (obstacle) return obstacle;
  }
  if (settings.expireAfter !== undefined || settings.revisable !== undefined)
    return { step: label, reason: '"expireAfter" and "revisable" follow the rows as they arrive' };
  if (facts.comparesGroups) return { step: label, reason: "it works across groups" };
  return facts.rows === "same"
    ? undefined
    : { step: label, reason: facts.rows === "inserts" ? "it inserts rows" : "it merges or drops rows" };
}

/**
 * The dataflow that a first fit on the table would start with, bound from a few of its rows. Undefined where only
 * all rows can determine that.
 */
export function bindOnly(blueprint: Blueprint, table: Table): Dataflow | undefined {
  if (blueprint.facts.learns || blueprint.facts.needsTables || table.length === 0) return undefined;
  const rows = new Set([0, ...table.names.map((name) => firstTellingRow(table.raw(name)))]);
  const sample = table.take(Int32Array.from(rows).sort());
  if (table.names.some((name) => isNumeric(sample.raw(name)) !== isNumeric(table.raw(name))))
    return undefined;
  try {
    const { dataflow } = Dataflow.fit(blueprint, sample);
    // Whether a lagged label is known in time may depend on every row.
    const { labels } = dataflow.marks;
    if (
      [...labels.keys()].join() !==
      [...followLabels(dataflow.outline, table.marks.labels, table).keys()].join()
    )
      return undefined;
    dataflow.reset();
    warnOfUnsetTime(dataflow.root, table);
    return listsCategories(dataflow.outline) || !dataflow.input.isSettled ? undefined : dataflow;
  } catch {
    // A fit on all rows reports the error, with its true row.
    return undefined;
  }
}

/** The first row that is neither a number nor missing; failing that, the first that is not null; or else 0. */
function firstTellingRow(cells: RawColumn): number {
  const isTelling = holdsOnlyNumbers(cells)
    ? (cell: unknown) => cell !== null && cell !== undefined
    : (cell: unknown) => !holdsOnlyNumbers([cell]);
  return Math.max(0, Array.prototype.findIndex.call(cells, isTelling));
}

function listsCategories(outline: Outline): boolean {
  return withSteps(outline).some(({ inputs }) =>
    inputs.some(({ kind, choices }) => kind === "category" && !choices),
  );
}
