import * as v from "valibot";
import { keyOf, labelsOf } from "../../engine/arrangement.js";
import type { Group } from "../../engine/groups.js";
import { checkMeasuredTimes } from "../../engine/measured-times.js";
import type { KeyFilter } from "../../engine/partition.js";
import { SimilarLabels } from "../../engine/similar-labels.js";
import type { Input, IsUsed, LearnedValues, Scope } from "../../engine/step.js";
import { hasCode, locate, NopeekError } from "../../errors.js";
import { isMissing } from "../../frame/cells.js";
import { factorize, labelKey, recode, toChoice, toChoices, toLabel } from "../../frame/labels.js";
import type { Table } from "../../frame/table.js";
import { invalidOption } from "../../options/parse.js";
import type { StepOptions } from "../../options/settings.js";
import { decode, encode } from "../../state/json.js";
import { listOf, readSaved } from "../../state/validate.js";
import { checkMeasurable } from "../../time/epoch.js";
import { cannotLearn, completeRows, type Sample } from "../learning/sample.js";
import type { Training } from "../learning/training.js";
import { unitInputs } from "./binding.js";
import type { Bound, ColumnSpec, Context } from "./definition.js";
import type { LabelCodes } from "./label-codes.js";
import { findUnknownOutput, keptPositions, outputNames, outputSuffixes } from "./naming.js";

export type Model = Context<StepOptions, unknown, unknown>;

const UNSEEN = -1;

/** One column of a step, or one set read together: how it is read, and what was learned about it. */
export class Unit {
  readonly inputs: readonly Input[];
  /** The outputs that are stored: their names, and their positions among all that `run` writes. */
  outputNames: readonly string[] = [];
  keptPositions: readonly number[] = [];
  keptSuffixes: readonly string[] = [];
  outputCount = 0;
  /** Those of the stored outputs that are returned, or that a later step reads. */
  usedNames: readonly string[] = [];
  usedPositions: readonly number[] = [];
  /** Set by the step, where it only tells the values of a column apart. */
  labelCodes: LabelCodes | undefined = undefined;
  private readonly bound: Bound<StepOptions>;
  private readonly categoryCodes: ReadonlyMap<string, number>;
  private readonly similar: SimilarLabels;
  private suffixes: readonly string[] | undefined;
  private pooled: Model | undefined;
  private readonly byGroup = new Map<string, Model>();

  private constructor(
    readonly spec: ColumnSpec,
    readonly columns: readonly string[],
    private readonly scope: Scope,
    categories: readonly string[],
  ) {
    this.inputs = unitInputs(spec, columns);
    const hasTime = scope.settings.time !== undefined;
    this.bound = {
      options: spec.options,
      columns,
      categories: Object.freeze(categories),
      hasTime,
      clock: scope.settings.clock,
    };
    this.categoryCodes = new Map([
      // Where both are listed, "7" wins over "7.0".
      ...categories.map((label, code) => [labelKey(label), code] as const),
      ...categories.map((label, code) => [label, code] as const),
    ]);
    this.similar = new SimilarLabels(columns[0], scope.warn);
    for (const label of categories) this.similar.add(label);
  }

  /** Without `training`, the feature learns nothing. */
  static fit(
    spec: ColumnSpec,
    columns: readonly string[],
    scope: Scope,
    table: Table,
    training: Training | undefined,
  ): Unit {
    const unit = new Unit(spec, columns, scope, listCategories(spec, table, columns[0]));
    unit.namingItsColumn(() => {
      const inputs = training ? unit.readColumns(table) : [];
      unit.setPooled(training && unit.learn(training.pooled(inputs)));
      for (const { sample, group } of training?.isPerGroup ? training.parts(inputs) : []) {
        // A group with too few rows is treated like one that comes later.
        const model = completeRows(sample).length > 0 ? unit.tryToLearn(sample) : undefined;
        if (group && model) unit.byGroup.set(group.key, model);
      }
    });
    return unit;
  }

  static load(spec: ColumnSpec, columns: readonly string[], scope: Scope, saved: unknown): Unit {
    const { definition } = spec;
    const learns = definition.learn !== undefined && spec.learns;
    const learned = learns ? v.nonOptional(v.unknown()) : v.optional(v.never());
    const savedGroup = v.strictObject({ key: listOf(v.string(), scope.settings.groupBy.length), learned });
    const savedUnit = v.strictObject({
      categories: v.optional(v.array(v.string()), []),
      learned,
      byGroup: v.optional(v.array(savedGroup), []),
    });
    const parts = readSaved(savedUnit, saved, "units");
    const unit = new Unit(spec, columns, scope, parts.categories);
    const schema = learns ? definition.learnedSchema?.(unit.bound) : undefined;
    const check = (values: unknown): unknown => (schema ? readSaved(schema, values, "learned") : values);
    unit.setPooled(check(parts.learned));
    for (const own of parts.byGroup) unit.byGroup.set(keyOf(own.key), unit.modelOf(check(own.learned)));
    return unit;
  }

  /** The one column to name in an error, if there is just one. */
  get soleColumn(): string | undefined {
    return this.columns.length === 1 ? this.columns[0] : undefined;
  }

  get learnedPerGroup(): boolean {
    return this.byGroup.size > 0;
  }

  get isSkipped(): boolean {
    return this.usedNames.length === 0 && this.outputNames.length > 0;
  }

  /** A function of the user's may do more than return a value, so its step always runs. */
  narrowTo(isUsed: IsUsed): void {
    const keeps = this.usedNames.map((name) => isUsed(name));
    if (this.spec.callsUserCode || keeps.every(Boolean)) return;
    this.usedNames = this.usedNames.filter((_, at) => keeps[at]);
    this.usedPositions = this.usedPositions.filter((_, at) => keeps[at]);
    this.pooled = this.modelOf(this.modelFor(undefined).learned);
    for (const [key, { learned }] of this.byGroup) this.byGroup.set(key, this.modelOf(learned));
  }

  /** A group that learned nothing by itself uses what all rows gave. */
  modelFor(group: Pick<Group, "key"> | undefined): Model {
    const model = group && this.byGroup.size > 0 ? (this.byGroup.get(group.key) ?? this.pooled) : this.pooled;
    if (!model) throw new NopeekError("NOT_FITTED", "the step is used before its fit has ended.");
    return model;
  }

  hasOwnModel(group: Group): boolean {
    return this.byGroup.has(group.key);
  }

  /** A model of some of the rows, with the outputs that all gave; undefined if those rows do not allow one. */
  tryToLearn(sample: Sample): Model | undefined {
    try {
      return sample.length > 0 ? this.modelOf(this.learn(sample)) : undefined;
    } catch (error) {
      if (hasCode(error, "CANNOT_LEARN")) return undefined;
      throw error;
    }
  }

  readColumns(table: Table): Float64Array[] {
    return this.inputs.map(({ name, kind, choices }, position) => {
      if (kind === "number") return table.numbers(name);
      if (this.labelCodes) return this.labelCodes.readColumn(table.raw(name));
      if (kind === "time" && this.spec.definition.measuresTimeInputs)
        checkMeasuredTimes(table, name, this.bound.clock, this.scope.warn);
      if (kind === "time") return table.times(name, position < this.columns.length, this.bound.clock);
      if (choices) return toChoices(table.raw(name), choices, name);
      return recode(factorize(table.raw(name)), (label) => {
        const code = this.codeOf(label);
        if (code === UNSEEN && label !== undefined) this.similar.check(label);
        return code;
      });
    });
  }

  /** A single row's cell, for an input that is not read as a number. */
  readCell(cell: unknown, position: number): number {
    const { name, kind, choices } = this.inputs[position];
    if (position < this.columns.length && isMissing(cell)) return Number.NaN;
    if (this.labelCodes) return this.labelCodes.readCell(cell);
    if (choices) return toChoice(toLabel(cell), choices, name);
    if (kind === "time" && this.spec.definition.measuresTimeInputs)
      checkMeasurable(cell, this.bound.clock.timeUnit, name);
    return kind === "time" ? this.bound.clock.read(cell, name) : this.codeOf(toLabel(cell));
  }

  namingItsColumn<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw locate(error, { column: this.soleColumn });
    }
  }

  /** A copy, so that no reader can change the feature. */
  learnedValues(): LearnedValues[] {
    const { columns, categories } = this.bound;
    const about = this.spec.definition.reads === "categories" ? { columns, categories } : { columns };
    const own = [...this.byGroup].map(([key, model]) => ({
      ...about,
      group: labelsOf(key, this.scope.settings),
      values: model.learned,
    }));
    return [{ ...about, values: this.pooled?.learned }, ...own].map((entry) => ({
      ...entry,
      values: decode(encode(entry.values)),
    }));
  }

  save(keys: KeyFilter): unknown {
    const { categories } = this.bound;
    const byGroup = [...(keys ?? this.byGroup.keys())].flatMap((key) => {
      const model = this.byGroup.get(key);
      return model ? [{ key: labelsOf(key, this.scope.settings), learned: model.learned }] : [];
    });
    return {
      categories: categories.length > 0 ? categories : undefined,
      learned: this.pooled?.learned,
      byGroup: byGroup.length > 0 ? byGroup : undefined,
    };
  }

  /** Takes what all rows gave, and with it the outputs. */
  private setPooled(learned: unknown): void {
    const { spec } = this;
    const suffixes = outputSuffixes(spec, { ...this.bound, learned });
    const problem = findUnknownOutput(spec, suffixes);
    if (problem !== undefined) throw invalidOption(problem);
    this.suffixes = suffixes;
    this.outputCount = suffixes.length;
    this.keptPositions = keptPositions(spec, suffixes);
    this.keptSuffixes = this.keptPositions.map((position) => suffixes[position]);
    this.outputNames = outputNames(spec, this.columns, this.keptSuffixes);
    this.usedNames = this.outputNames;
    this.usedPositions = this.keptPositions;
    this.pooled = this.modelOf(learned);
  }

  private learn(sample: Sample): unknown {
    const { bound, suffixes } = this;
    const learned = this.spec.definition.learn?.(sample, { ...bound, settledOutputs: suffixes });
    const own = suffixes && outputSuffixes(this.spec, { ...bound, learned });
    if (JSON.stringify(own) === JSON.stringify(suffixes)) return learned;
    throw cannotLearn("these rows call for other outputs than all rows together.");
  }

  private modelOf(learned: unknown): Model {
    const fitted = { ...this.bound, learned };
    const prepared = this.spec.definition.prepare?.({ ...fitted, usedOutputs: this.usedPositions });
    return { ...fitted, prepared };
  }

  private codeOf(label: string | undefined): number {
    return label === undefined ? Number.NaN : (this.categoryCodes.get(labelKey(label)) ?? UNSEEN);
  }
}

function listCategories({ definition, options }: ColumnSpec, table: Table, column: string): string[] {
  if (definition.reads !== "categories") return [];
  const seen = factorize(table.raw(column)).labels.filter((label) => label !== undefined);
  const known = [...new Set(definition.knownCategories?.(options))];
  const knownKeys = new Set(known.map(labelKey));
  return [...known, ...seen.filter((label) => !knownKeys.has(labelKey(label)))];
}
