import * as v from "valibot";
import {
  type Compiled,
  type Data,
  defineCompiled,
  type Feature,
  type Frame,
  type Input,
  keepsAny,
  option,
  type StepOptions,
} from "../../src/authoring.js";
import { isRecord } from "../../src/records.js";
import { listNames, suggest } from "../../src/wording.js";
import type { LastSection } from "../cross-section/sections.js";
import { compile, type Formulas } from "./language/compile.js";
import type { Node } from "./language/graph.js";
import { lineagesOf } from "./language/lineage.js";
import { Program } from "./language/program.js";
import { errorAt } from "./language/source.js";
import { Stages } from "./language/stages.js";
import { FormulaState } from "./language/state.js";

type Texts = Readonly<Record<string, string>>;
type FormulaStep = Compiled<Program, FormulaState, Stages, { formulas: FormulaState }, LastSection>;

function isTexts(given: unknown): boolean {
  const entries = isRecord(given) ? Object.entries(given) : [];
  return (
    entries.length > 0 && entries.every(([name, text]) => /^[^*]+$/.test(name) && typeof text === "string")
  );
}

/** Valibot's `record` would drop a formula called `constructor`. */
const texts: v.GenericSchema<Texts> = v.pipe(
  v.custom<Texts>(isTexts),
  v.metadata({ type: "object", additionalProperties: { type: "string" } }),
  v.transform((given) => ({ ...given })),
);

function requireColumns({ mentions, results }: Formulas, available: readonly string[]): void {
  for (const [name, place] of mentions) {
    if (available.includes(name)) continue;
    const earlier = [...results.keys()].slice(0, [...results.keys()].indexOf(place.source.name));
    let hint = suggest(name, [...available, ...earlier]);
    if (name === "NaN") hint = " For a missing value, write 0 / 0.";
    if (results.has(name)) hint = " A formula can read only those before it.";
    const reason = `the data has no column ${JSON.stringify(name)}. It has: ${listNames(available) || "none"}.${hint}`;
    throw errorAt(place, reason, name);
  }
}

function inputsOf({ graph }: Formulas): (Input & { kind: "number" })[] {
  return [...graph.inputs.keys()].map((name) => ({ name, kind: "number" }));
}

/** Without a cross-section, the formulas are one kernel on each group's rows. */
function withinGroups(formulas: Formulas): FormulaStep {
  const { graph, results, measuresTime } = formulas;
  const suffixes = [...results.keys()];
  const carriesState = graph.carriers.size > 0;
  return {
    suffixes,
    columns: {
      name: () => "",
      alsoReads: () => inputsOf(formulas),
      requireColumns: (available) => requireColumns(formulas, available),
      needsTime: measuresTime ? () => true : undefined,
      measuresTime: () => measuresTime,
      isTimeWindow: (_, output) => measuresTime && results.get(output)?.needsRow === false,
      outputs: () => suffixes,
      lineages: () => lineagesOf(graph, results),
      infallible: true,
      fixedState: true,
      prepare: ({ usedOutputs }) =>
        Program.ofWhole(graph, [...graph.inputs.values()], [...results.values()], usedOutputs),
      state: carriesState ? ({ clock }) => new FormulaState(graph, clock) : undefined,
      run: (block, state, { prepared }) => prepared.run(block, carriesState ? state.kernels : []),
    },
  };
}

function acrossGroups(formulas: Formulas): FormulaStep {
  const { graph, results, measuresTime } = formulas;
  const kept = (options: StepOptions): Map<string, Node> =>
    new Map(
      [...results]
        .filter(([key]) => keepsAny(options, [key]))
        .map(([key, node]) => [options.name === undefined ? key : `${options.name}__${key}`, node]),
    );
  return {
    suffixes: [...results.keys()],
    rows: {
      needsTime: true,
      measuresTime: () => measuresTime,
      // Where no function looks back, the rows of one time need no groups.
      admitsTies: graph.carriers.size === 0,
      comparesGroups: () => true,
      needsWholeTimes: () => true,
      name: () => "",
      bind(table) {
        requireColumns(formulas, table.names);
        return null;
      },
      boundSchema: v.null(),
      inputs: () => inputsOf(formulas),
      outputs: ({ options }) => [...kept(options).keys()],
      lineages: ({ options }) => lineagesOf(graph, kept(options)),
      prepare: ({ options }) => new Stages(graph, kept(options)),
      state: ({ scope }) => ({ formulas: new FormulaState(graph, scope.settings.clock) }),
      sharedState: () => ({ lastTime: Number.NEGATIVE_INFINITY }),
      run: (batch, { prepared }) => prepared.run(batch),
    },
  };
}

const Untyped = defineCompiled({
  type: "Formula",
  stage: "interact",
  summary: "Columns computed from expressions, such as (close - mean(close, 20)) / std(close, 20).",
  options: {
    formulas: option.custom(
      "The expressions, by the names of their outputs. Each can read those before it.",
      'an object such as { "gap": "close - open" }, with at least one formula and no * in a name',
      texts,
    ),
  },
  compile(options): FormulaStep {
    const formulas = compile(options.formulas);
    return formulas.graph.nodes.some(({ compare }) => compare)
      ? acrossGroups(formulas)
      : withinGroups(formulas);
  },
});

type OtherOptions = Omit<ConstructorParameters<typeof Untyped>[0], "formulas" | "name" | "outputs">;

/** What `update` returns. */
type Values<Key extends string, Name extends string | undefined> = Record<
  Name extends string ? `${Name}__${Key}` : Key,
  number
>;

/** Calls take these signatures first. A pipeline infers its type from the last, which are those of any step. */
interface Named<Updated> {
  update(row: object): Updated;
  preview<Batch extends Data>(data: Batch): Frame;
  preview(row: object): Updated;
}

/** The class, with the names of the outputs in its type. */
const Typed = Untyped as Omit<typeof Untyped, "prototype"> &
  (new <Updated>(
    options: object,
  ) => Named<Updated> & Feature<unknown, Record<string, number>>);

/**
 * Each formula writes one output, named by its key; with `name`, that is `<name>__<key>`. It can read input columns
 * and earlier formulas. [Formulas](../formulas.md) lists the operators and functions. What several formulas have in
 * common is computed once.
 *
 * With `rank`, `zscore`, `demean` or `scale`, the step compares the rows that share a time, **across groups by
 * purpose**. It then needs `time`, and all rows of one time in one batch.
 *
 * Warm-up: worked out for each formula from its windows and lags.
 *
 * Missing values: whatever is not finite is NaN, at every step. An operator gives NaN if an operand is missing, and
 * a window of rows while it holds a missing value.
 *
 * @example
 * const formula = new Formula({ formulas: { move: "close - lag(close, 1)", up: "move > 0" } });
 * formula.fit({ close: [10, 12, 11] }).column("up"); // => [NaN, 1, 0]
 * formula.update({ close: 15 }).move; // => 4
 */
export class Formula<
  Key extends string = string,
  Name extends string | undefined = undefined,
  Wanted extends string = string,
> extends Typed<Values<Key & Wanted, Name>> {
  constructor(
    options: OtherOptions & {
      formulas: Readonly<Record<Key, string>>;
      name?: Name;
      outputs?: readonly Wanted[];
    },
  ) {
    super(options);
  }
}
