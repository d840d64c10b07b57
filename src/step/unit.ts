import * as v from "valibot";
import { hasCode, NopeekError } from "../errors.js";
import { cellOf } from "../feature/cell-of.js";
import type { Group, Groups } from "../feature/groups.js";
import type { LearnedValues, RawRow } from "../feature/runner.js";
import { isMissing, toNumber } from "../frame/cells.js";
import { factorize, recode, toChoice, toChoices, toLabel } from "../frame/labels.js";
import type { Table } from "../frame/table.js";
import { invalidOption } from "../options/parse.js";
import { decode, encode } from "../state/json.js";
import { listOf, readSaved } from "../state/validate.js";
import { toInstant } from "../time/instant.js";
import {
  findUnknownOutput,
  keptPositions,
  outputEndings,
  outputNames,
  type Step,
  unitInputs,
} from "./binding.js";
import type { Bound, Context, Input, Sample, StepOptions } from "./definition.js";
import { cannotLearn, completeRows } from "./sample.js";
import type { Share, Training } from "./training.js";

export type Model = Context<StepOptions, unknown, unknown>;

const UNSEEN = -1;

/** One column of a step, or one set read together: how it is read, and what was learned about it. */
export class Unit {
  readonly inputs: readonly Input[];
  /** The outputs that are stored: their names, and their positions among all that `run` writes. */
  outputNames: readonly string[] = [];
  keptPositions: readonly number[] = [];
  outputCount = 0;
  private categories: readonly string[] = [];
  private categoryCodes: ReadonlyMap<string, number> = new Map();
  private endings: readonly string[] | undefined;
  private pooled: Model | undefined;
  private readonly byGroup = new Map<string, Model>();

  constructor(
    private readonly step: Step,
    readonly columns: readonly string[],
    private readonly hasTime: boolean,
  ) {
    this.inputs = unitInputs(step, columns);
  }

  /** The one column to name in an error, if there is just one. */
  get soleColumn(): string | undefined {
    return this.columns.length === 1 ? this.columns[0] : undefined;
  }

  /** A group that learned nothing by itself uses what all rows gave. */
  modelFor(group: Group | undefined): Model {
    const model = group && this.byGroup.size > 0 ? (this.byGroup.get(group.key) ?? this.pooled) : this.pooled;
    if (!model) throw new NopeekError("NOT_FITTED", "the step is used before its fit has ended.");
    return model;
  }

  get learnedPerGroup(): boolean {
    return this.byGroup.size > 0;
  }

  hasOwnModel(group: Group): boolean {
    return this.byGroup.has(group.key);
  }

  /** Without `training`, the feature learns nothing. */
  fit(table: Table, training: Training | undefined): void {
    if (this.step.definition.reads === "categories") {
      const seen = factorize(table.raw(this.columns[0])).labels.filter((label) => label !== undefined);
      const known = this.step.definition.knownCategories?.(this.step.options) ?? [];
      this.setCategories([...new Set([...known, ...seen])]);
    }
    const inputs = training ? this.readColumns(table) : [];
    this.settle(training && this.learn(training.pooled(inputs)));
    if (training?.isPerGroup) this.learnEachGroup(training.shares(inputs));
  }

  readColumns(table: Table): Float64Array[] {
    return this.inputs.map(({ name, kind, choices }, position) => {
      if (kind === "number") return table.numbers(name);
      if (kind === "time") return table.times(name, position < this.columns.length);
      if (choices) return toChoices(table.raw(name), choices, name);
      return recode(factorize(table.raw(name)), (label) => this.codeOf(label));
    });
  }

  /** One input of a single row. */
  readCell(row: RawRow, position: number): number {
    const { name, kind, choices } = this.inputs[position];
    const cell = cellOf(row, name);
    if (kind === "number") return toNumber(cell, name);
    if (position < this.columns.length && isMissing(cell)) return Number.NaN;
    if (choices) return toChoice(toLabel(cell), choices, name);
    return kind === "time" ? toInstant(cell, name) : this.codeOf(toLabel(cell));
  }

  /** Takes what all rows gave, and with it the outputs. */
  private settle(learned: unknown): void {
    const endings = outputEndings(this.step, { ...this.bound, learned });
    const problem = findUnknownOutput(this.step, endings);
    if (problem !== undefined) throw invalidOption(problem);
    this.endings = endings;
    this.outputCount = endings.length;
    this.keptPositions = keptPositions(this.step, endings);
    this.outputNames = outputNames(
      this.step,
      this.columns,
      this.keptPositions.map((position) => endings[position]),
    );
    this.pooled = this.modelOf(learned);
  }

  learn(sample: Sample): unknown {
    const { bound, endings } = this;
    const learned = this.step.definition.learn?.(sample, { ...bound, settledOutputs: endings });
    const own = endings && outputEndings(this.step, { ...bound, learned });
    if (JSON.stringify(own) === JSON.stringify(endings)) return learned;
    throw cannotLearn(
      "these rows call for other outputs than all rows together. Fix the outputs in the options.",
    );
  }

  private learnEachGroup(shares: readonly Share[]): void {
    for (const { sample: part, group } of shares) {
      // A group that is still in its warm-up is treated like one that comes later.
      if (!group || completeRows(part).length === 0) continue;
      const { key } = group;
      try {
        this.byGroup.set(key, this.modelOf(this.learn(part)));
      } catch (error) {
        throw hasCode(error, "CANNOT_LEARN") ? cannotLearn(`in the group ${key}, ${error.reason}`) : error;
      }
    }
  }

  modelOf(learned: unknown): Model {
    const fitted = { ...this.bound, learned };
    return { ...fitted, prepared: this.step.definition.prepare?.(fitted) };
  }

  /** A copy, so that no reader can change the feature. */
  learnedValues(groups: Groups): LearnedValues[] {
    const { columns } = this;
    const about =
      this.step.definition.reads === "categories" ? { columns, categories: this.categories } : { columns };
    const own = [...this.byGroup].map(([key, model]) => ({
      ...about,
      group: groups.labelsOf(key),
      values: model.learned,
    }));
    return [{ ...about, values: this.pooled?.learned }, ...own].map((entry) => ({
      ...entry,
      values: decode(encode(entry.values)),
    }));
  }

  save(groups: Groups): unknown {
    const byGroup = [...(groups.narrowedTo ?? this.byGroup.keys())].flatMap((key) => {
      const model = this.byGroup.get(key);
      return model ? [{ key: groups.labelsOf(key), learned: model.learned }] : [];
    });
    return {
      categories: this.categories.length > 0 ? this.categories : undefined,
      learned: this.pooled?.learned,
      byGroup: byGroup.length > 0 ? byGroup : undefined,
    };
  }

  load(saved: unknown, groups: Groups): void {
    const { definition } = this.step;
    const learns = definition.learn !== undefined && (definition.learns?.(this.step.options) ?? true);
    const learned = learns ? v.nonOptional(v.unknown()) : v.optional(v.never());
    const savedGroup = v.strictObject({ key: listOf(v.string(), groups.settings.groupBy.length), learned });
    const savedUnit = v.strictObject({
      categories: v.optional(v.array(v.string()), []),
      learned,
      byGroup: v.optional(v.array(savedGroup), []),
    });
    const parts = readSaved(savedUnit, saved, "units");
    this.setCategories(parts.categories);
    const schema = learns ? definition.learnedSchema?.(this.bound) : undefined;
    const check = (values: unknown): unknown => (schema ? readSaved(schema, values, "learned") : values);
    this.settle(check(parts.learned));
    for (const own of parts.byGroup)
      this.byGroup.set(groups.keyOf(own.key), this.modelOf(check(own.learned)));
  }

  private get bound(): Bound<StepOptions> {
    return {
      options: this.step.options,
      columns: this.columns,
      categories: this.categories,
      hasTime: this.hasTime,
    };
  }

  private setCategories(categories: readonly string[]): void {
    this.categories = Object.freeze(categories);
    this.categoryCodes = new Map(categories.map((label, code) => [label, code]));
  }

  private codeOf(label: string | undefined): number {
    return label === undefined ? Number.NaN : (this.categoryCodes.get(label) ?? UNSEEN);
  }
}
