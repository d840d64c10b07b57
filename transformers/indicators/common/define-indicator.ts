// The conventions of the `ta` family.
//
// - The class `Name` has the type "ta.Name", and its main output has the suffix "".
// - An indicator of one series leaves `reads` out, and reads the close unless `columns` says otherwise.
//   An indicator of bars lists in `reads` only the roles that its formula uses.
// - A bar that lacks any input is skipped: its outputs are NaN, and every other row gets what it would
//   get had that bar never come. So `run` never sees a missing input, and a period counts complete bars.
// - The option `period` also takes a list, which the engine splits.
// - Every output is NaN before the indicator's first row.
// - A flat window and a bar without volume have a value that the indicator's page states.

import {
  type AllOptions,
  defineFeature,
  type FeatureClass,
  type FeatureDefinition,
  type GivenOptions,
  type NoOptions,
  type OneOrMore,
  type OptionSchemas,
  oneOrMore,
  type ParsedOptions,
  type Reads,
  type State,
} from "../../../src/authoring.js";
import { completeBars, spreadOutputs } from "./complete-bars.js";
import { IndicatorState } from "./indicator-state.js";

export interface IndicatorDefinition<
  Own extends OptionSchemas,
  R extends Reads,
  Prepared,
  Carried extends State,
> extends Omit<FeatureDefinition<Own, R, false, unknown, Prepared, Carried>, "invert"> {
  /** The row, from 0, before which all outputs are withheld. By default, the last row of `warmUp`. */
  firstRow?(options: ParsedOptions<Own & NoOptions>): number;
}

type WithPeriodList<Own extends OptionSchemas> = {
  [Name in keyof Own]: Name extends "period" ? OneOrMore<Own[Name]> : Own[Name];
};

/** `defineFeature` with the conventions above. `run` must not throw, and must keep the guarantee of `fixedState`. */
export function defineIndicator<
  Own extends OptionSchemas = NoOptions,
  const R extends Exclude<Reads, "categories"> = "each",
  Prepared = unknown,
  Carried extends State = NoOptions,
>(
  definition: IndicatorDefinition<Own, R, Prepared, Carried>,
): FeatureClass<GivenOptions<AllOptions<WithPeriodList<Own>, R, false>>, unknown, Record<string, number>> {
  const { reads = "each", firstRow, warmUp, state, run, isReady, ...rest } = definition;
  const { options } = definition;
  const indicator = defineFeature<Own, R, false, unknown, Prepared, IndicatorState<Carried>>({
    infallible: true,
    fixedState: true,
    defaultColumn: reads === "each" ? "close" : undefined,
    ...rest,
    options: options?.period ? { ...options, period: oneOrMore(options.period) } : options,
    reads: definition.reads,
    warmUp,
    state(context) {
      const barsToWarmUp = warmUp?.(context.options) ?? 1;
      // Without `state`, `Carried` is its default: the empty record.
      const parts = state?.(context) ?? ({} as Carried);
      return new IndicatorState(firstRow?.(context.options) ?? barsToWarmUp - 1, barsToWarmUp, parts);
    },
    countsWarmUp: !isReady,
    isReady: ({ isWarm, parts }, options) => isWarm && (isReady?.(parts, options) ?? true),
    run(block, carried, context) {
      const bars = block.isComplete ? block : completeBars(block);
      if (bars.length === 0) return;
      run(bars, carried.parts, context);
      if (!carried.isWarm) carried.countWarmUp(bars);
      if (bars !== block) spreadOutputs(bars, block);
    },
  });
  // The compiler cannot see that `period` was widened above.
  return indicator as FeatureClass<
    GivenOptions<AllOptions<WithPeriodList<Own>, R, false>>,
    unknown,
    Record<string, number>
  >;
}
