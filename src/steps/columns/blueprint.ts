import * as v from "valibot";
import { type Blueprint, NO_FACTS } from "../../engine/step.js";
import type { SharedOptions, StepOptions } from "../../options/settings.js";
import { privateTimeOptions } from "../../options/time-options.js";
import { holdsFunction } from "../../state/json.js";
import { damagedState, listOf, readSaved } from "../../state/validate.js";
import { Training } from "../learning/training.js";
import { chooseColumns, requireSettings, splitIntoUnits, unitInputs, wantedColumns } from "./binding.js";
import type { ColumnSpec, StepDefinition } from "./definition.js";
import { warnOfMonthEnds } from "./month-ends.js";
import { expectedSuffixes, keptPositions, outputNames } from "./naming.js";
import { ColumnStep, type DeclaredUnit, declareUnits } from "./step.js";
import { warnOfUnevenRows } from "./uneven-rows.js";
import { Unit } from "./unit.js";
import { variantsOf } from "./variants.js";

const savedStep = v.strictObject({ columns: v.array(v.string()), units: v.unknown() });

/** The blueprint of a feature made by `defineFeature`. */
export function columnBlueprint(given: StepDefinition, options: StepOptions & SharedOptions): Blueprint {
  const definition = given.carriesState?.(options) === false ? { ...given, state: undefined } : given;
  const learns = variantsOf({ definition, options }).some(
    (variant) =>
      definition.learns?.(variant.options) ??
      (definition.learn !== undefined || definition.reads === "categories"),
  );
  const spec: ColumnSpec = { definition, options, learns, callsUserCode: holdsFunction(options) };
  const variants = variantsOf(spec);
  const measuresTime = variants.some((variant) => definition.measuresTime?.(variant.options));
  return {
    type: definition.type,
    options,
    steps: [],
    facts: {
      ...NO_FACTS,
      defaultTime: definition.defaultTime,
      admitsTies: definition.admitsTies ?? false,
      marketDays: definition.marketDays?.(options),
      privateTimeOptions: privateTimeOptions(definition.options),
      measuresTime,
      learns,
      readsTarget: definition.readsTarget,
      treatsFitRowsApart: definition.readsTarget || definition.fitOutputs !== undefined,
      carriesState: definition.state !== undefined,
      stateGrows: variants.some((variant) => definition.stateGrows?.(variant.options)),
    },
    declare: () => declareUnits(variants.flatMap(expectedUnits)),

    fit(batch, scope) {
      const { table, schedule } = batch;
      for (const variant of variants) requireSettings(variant, scope.settings);
      definition.requireColumns?.(table.names);
      const columns = chooseColumns(variants[0], table, scope);
      const concern = definition.concern?.({ options: variants[0].options, columns }, table.names);
      if (concern) scope.warn(concern);
      if (variants.some((variant) => definition.countsRows?.(variant.options)))
        warnOfUnevenRows(schedule, scope);
      if (measuresTime) warnOfMonthEnds(options, schedule, scope);
      const readAs = definition.takesClasses ? "numbersOrClasses" : "numbers";
      const targetKind = definition.readsTarget ? readAs : "unread";
      const training = learns ? new Training(table, schedule, scope.settings, targetKind) : undefined;
      const units = variants.flatMap((variant) =>
        splitIntoUnits(variant, columns).map((own) => Unit.fit(variant, own, scope, table, training)),
      );
      const step = new ColumnStep(spec, scope, units);
      step.narrowTo(batch.mayBeUsed);
      return { step, table: step.runFitRows(batch, training) };
    },

    load(saved, scope) {
      for (const variant of variants) requireSettings(variant, scope.settings);
      const parts = readSaved(savedStep, saved, "state");
      requireColumnCount(definition, parts.columns.length);
      const split = variants.flatMap((variant) =>
        splitIntoUnits(variant, parts.columns).map((own) => ({ variant, own })),
      );
      const savedUnits = readSaved(listOf(v.unknown(), split.length), parts.units, "units");
      return new ColumnStep(
        spec,
        scope,
        split.map(({ variant, own }, number) => Unit.load(variant, own, scope, savedUnits[number])),
      );
    },

    with: (changed) => columnBlueprint(given, { ...options, ...changed }),
  };
}

/** The names that the options alone imply. */
function expectedUnits(spec: ColumnSpec): DeclaredUnit[] {
  return splitIntoUnits(spec, wantedColumns(spec)).map((columns) => {
    const all = expectedSuffixes(spec, columns);
    const suffixes = keptPositions(spec, all).map((position) => all[position]);
    return {
      spec,
      columns,
      inputs: unitInputs(spec, columns),
      outputNames: outputNames(spec, columns, suffixes),
      keptSuffixes: suffixes,
    };
  });
}

function requireColumnCount({ reads, columnCount, lastRoleIsOptional }: StepDefinition, count: number): void {
  const { min = 1, max = Number.POSITIVE_INFINITY } =
    typeof reads === "string"
      ? (columnCount ?? {})
      : { min: reads.length - (lastRoleIsOptional ? 1 : 0), max: reads.length };
  if (count < min || count > max) throw damagedState("columns: too few or too many");
}
