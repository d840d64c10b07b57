// Learning and inversion. A definition carries them to the engine, so that a bundle of plain features leaves them out.
import type { Schedule } from "../feature/groups.js";
import type { Table } from "../frame/table.js";
import type { Settings } from "../options/settings.js";
import type { Step } from "./binding.js";
import { writeFitRows } from "./fit-rows.js";
import { invertUnits } from "./inverse.js";
import { Training } from "./training.js";

function train(
  { definition, options }: Step,
  table: Table,
  schedule: Schedule,
  settings: Settings,
): Training {
  const targetKind = definition.readsTarget ? "numbers" : "unread";
  return new Training(table, schedule, settings, targetKind, options.labelDelay);
}

export interface Extras {
  readonly train: typeof train;
  readonly writeFitRows: typeof writeFitRows;
  readonly invertUnits: typeof invertUnits;
}

export const EXTRAS: Extras = { train, writeFitRows, invertUnits };
