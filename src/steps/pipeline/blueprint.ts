import * as v from "valibot";
import { PIPELINE_TYPE } from "../../engine/catalogue.js";
import { executorOf, Feature } from "../../engine/feature.js";
import type { Blueprint, Declaration, Facts, FitBatch, Scope, Step } from "../../engine/step.js";
import type { Table } from "../../frame/table.js";
import { custom } from "../../options/declare.js";
import { flag } from "../../options/option.js";
import { type ParsedOptions, parseOptions } from "../../options/parse.js";
import { names, SHARED_OPTIONS, type SharedOptions } from "../../options/settings.js";
import { declareHeld, HeldRowsStep } from "./held-rows.js";
import { Selection } from "./selection.js";
import { PipelineStep } from "./step.js";

const DEFAULT_HELD_SUFFIX = "held";
const NAMES = "a name or a list of names";

export const PIPELINE_OPTIONS = {
  steps: custom(
    "The features, in order. Each can read the input's columns and those of the steps before it.",
    "a list of one or more features or { type, options }",
    v.pipe(v.array(v.custom<Feature>((step) => step instanceof Feature)), v.nonEmpty()),
  ),
  select: custom("The only columns to return, as names and `*` patterns.", NAMES, names, { optional: true }),
  drop: custom("Columns to leave out of what is returned.", NAMES, names, { optional: true }),
  keepRows: flag(
    "For steps that merge or drop rows: returns the input's rows, each with the latest values that the steps had produced, as `<column>__<name>`.",
    { optional: true },
  ),
  ...SHARED_OPTIONS,
};

type OwnOptions = Omit<ParsedOptions<typeof PIPELINE_OPTIONS>, "steps">;

export class PipelineBlueprint implements Blueprint {
  readonly type = PIPELINE_TYPE;
  readonly options: OwnOptions & { readonly steps: readonly Pick<Blueprint, "type" | "options">[] };
  readonly facts: Facts;
  private readonly selection: Selection;
  private readonly heldSuffix: string;

  constructor(
    options: OwnOptions,
    readonly steps: readonly Blueprint[],
  ) {
    const specs = steps.map(({ type, options }) => Object.freeze({ type, options }));
    this.options = Object.freeze({ ...options, steps: Object.freeze(specs) });
    this.facts = sumUp(
      steps.map(({ facts }) => facts),
      options.keepRows ?? false,
    );
    this.selection = new Selection(options);
    this.heldSuffix = options.name ?? DEFAULT_HELD_SUFFIX;
  }

  /** Only the steps' types and options are taken, so a feature can serve in any number of pipelines. */
  static parse(given: unknown): PipelineBlueprint {
    const { steps, ...options } = parseOptions(PIPELINE_OPTIONS, given, PIPELINE_TYPE);
    return new PipelineBlueprint(
      options,
      steps.map((step) => executorOf(step).blueprint),
    );
  }

  declare(_scope: Scope, nested: readonly string[]): Declaration {
    const handsOn = nested.filter((name) => this.selection.mayKeep(name));
    return this.facts.holdsRows
      ? declareHeld(handsOn, this.heldSuffix)
      : { reads: [], writes: [], drops: [], handsOn };
  }

  fit(batch: FitBatch, scope: Scope): { step: Step; table: Table } {
    return this.facts.holdsRows
      ? HeldRowsStep.fit(this.selection, this.heldSuffix, batch, scope)
      : PipelineStep.fit(this.selection, batch, scope);
  }

  load(saved: unknown, scope: Scope): Step {
    return this.facts.holdsRows
      ? HeldRowsStep.load(this.selection, this.heldSuffix, saved, scope)
      : PipelineStep.load(this.selection, saved, scope);
  }

  with(options: SharedOptions): Blueprint {
    return new PipelineBlueprint({ ...this.options, ...options }, this.steps);
  }
}

function sumUp(steps: readonly Facts[], holdsRows: boolean): Facts {
  const some = (fact: keyof Facts): boolean => steps.some((facts) => facts[fact]);
  const change = (["replaces", "inserts", "filters"] as const).find((kind) =>
    steps.some(({ rows }) => rows === kind),
  );
  return {
    defaultTime: undefined,
    admitsTies: steps.every(({ admitsTies }) => admitsTies),
    learns: some("learns"),
    readsTarget: some("readsTarget"),
    treatsFitRowsApart: some("treatsFitRowsApart"),
    carriesState: some("carriesState"),
    stateGrows: some("stateGrows"),
    rows: holdsRows ? "same" : (change ?? "same"),
    holdsRows,
    comparesGroups: some("comparesGroups"),
    needsWholeTimes: some("needsWholeTimes"),
    measuresTime: some("measuresTime"),
    needsTables: holdsRows || some("needsTables"),
    isSelector: false,
    returnsInput: true,
  };
}
