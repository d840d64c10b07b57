// What follows from the steps' declarations: a pipeline's inputs and outputs, and where each output comes from.
import { NameSet } from "../frame/patterns.js";
import { type Settings, sameGrouping } from "../options/settings.js";
import type { Blueprint, Declaration, Facts, Input, LearnedValues, Writes } from "./step.js";

/** A column that a step writes. */
export interface Output extends Pick<Writes, "from" | "leastLag" | "ownLabel"> {
  readonly name: string;
  /** The label of that step. */
  readonly step: string;
  readonly facts: Facts;
  readonly settings: Settings;
  /** The earlier outputs that it is computed from. */
  readonly sources: readonly Output[];
  /** The group and time columns that its values depend on, and the earlier outputs among them. */
  readonly keyedBy: Reading;
  /** Whether it is a column of a pipeline with `keepRows`, whose rows are not the ones returned. */
  readonly isHeld: boolean;
  /** The rows up to and including its first value, the steps before included. */
  readonly warmUp: number;
  /** Whether those are rows that the whole feature returns for one key. If not, only its values tell when it is ready. */
  readonly isCounted: boolean;
  readonly staysMissing: boolean;
}

export type Reading = Pick<Output, "from" | "sources">;

export interface Outline {
  readonly blueprint: Blueprint;
  readonly label: string;
  readonly settings: Settings;
  readonly inputs: readonly Input[];
  readonly outputs: readonly Output[];
  /** The columns that it takes out of the table. */
  readonly dropped: readonly string[];
  readonly steps: readonly Outline[];
  learned(): LearnedValues[];
}

/** A step in its place, fitted or not. */
export interface Declaring {
  readonly blueprint: Blueprint;
  readonly label: string;
  readonly settings: Settings;
  readonly steps: readonly Declaring[];
  readonly isFitted: boolean;
  /** Where it changes the rows within a pipeline: how those that come out are counted. */
  readonly settingsAfter: Settings | undefined;
  declare(nested: readonly string[]): Declaration;
  learned(): LearnedValues[];
}

type SourcesOf = (column: string) => readonly Output[];

export function outlineOf(root: Declaring): Outline {
  const outline = outlineStep(root, () => [], keySettings(root), false);
  if (!root.blueprint.facts.isSelector || !root.isFitted) return outline;
  // By itself, a selector's outputs are the columns that it keeps.
  const kept = root.declare([]).reads.map(({ name }) => name);
  const writes: Writes = { names: kept, from: [], warmUp: 1, start: "afterWarmUp" };
  const place = { keyedBy: { from: [], sources: [] }, isHeld: false };
  return { ...outline, outputs: outputsOf(writes, [], root, root.settings, place) };
}

/** The outputs that are left after a pipeline's last step, and the outlines of its steps. */
export function outlineNested(
  pipeline: Declaring,
  outer: SourcesOf = () => [],
  keys: Settings = pipeline.settings,
  isHeld = false,
): { steps: Outline[]; inputs: Input[]; visible: Map<string, Output> } {
  const visible = new Map<string, Output>();
  const inputs: Input[] = [];
  let seesInput = true;
  // Before a fit both sides may be patterns, and every column that could be meant counts.
  const expected = pipeline.steps[0]?.isFitted ? undefined : new NameSet();
  const own: SourcesOf = (column) =>
    expected?.overlapping(column).flatMap((name) => visible.get(name) ?? []) ?? findSource(visible, column);

  const steps = pipeline.steps.map((step) => {
    const outline = outlineStep(
      step,
      (column) => [...own(column), ...(seesInput ? outer(column) : [])],
      keys,
      isHeld,
    );
    for (const input of outline.inputs) if (seesInput && own(input.name).length === 0) inputs.push(input);
    const { rows } = step.blueprint.facts;
    if (rows === "replaces") {
      seesInput = false;
      visible.clear();
    }
    // Rows that a filter drops have counted towards the earlier steps' warm-up, and inserted ones have not.
    for (const [name, output] of rows === "same" ? [] : visible)
      visible.set(name, { ...output, isCounted: output.isCounted && output.warmUp === 1 });
    for (const name of outline.dropped) visible.delete(name);
    for (const output of outline.outputs) {
      visible.set(output.name, output);
      expected?.add(output.name);
    }
    return outline;
  });
  return { steps, inputs, visible };
}

function outlineStep(step: Declaring, outer: SourcesOf, keys: Settings, isHeld: boolean): Outline {
  const { blueprint, label, settings } = step;
  const { holdsRows } = blueprint.facts;
  const { steps, inputs, visible } = outlineNested(step, outer, keys, isHeld || holdsRows);
  const { reads, writes, drops, handsOn } = step.declare([...visible.keys()]);
  const keyColumns = keyColumnsOf(blueprint.facts, settings);
  const place = { keyedBy: { from: keyColumns, sources: keyColumns.flatMap(outer) }, isHeld };
  const sourcesOf: SourcesOf = holdsRows ? (column) => findSource(visible, column) : outer;
  return {
    blueprint,
    label,
    settings,
    inputs: distinctInputs([...orderingInputs(settings), ...inputs, ...reads]),
    outputs: [
      ...handsOn.flatMap((name) => visible.get(name) ?? []),
      ...writes.flatMap((each) => outputsOf(each, each.from.flatMap(sourcesOf), step, keys, place)),
    ],
    dropped: holdsRows ? [] : [...steps.flatMap(({ dropped }) => dropped), ...drops],
    steps,
    learned: () => step.learned(),
  };
}

/** A step that takes each row by itself, and learns from all rows pooled, is the same under any groups and order. */
function keyColumnsOf(facts: Facts, settings: Settings): string[] {
  if (facts.carriesState || facts.comparesGroups || facts.needsTables || facts.measuresTime)
    return orderingInputs(settings).map(({ name }) => name);
  return facts.learns && settings.learnPerGroup ? [...settings.groupBy] : [];
}

function outputsOf(
  writes: Writes,
  sources: readonly Output[],
  step: Declaring,
  keys: Settings,
  place: Pick<Output, "keyedBy" | "isHeld">,
): Output[] {
  const sourcesWarmUp = sources.reduce((longest, { warmUp }) => Math.max(longest, warmUp), 1);
  const makesRows = step.blueprint.facts.rows === "replaces";
  const countsKeyRows = makesRows
    ? sourcesWarmUp === 1 && step.settingsAfter !== undefined && sameGrouping(step.settingsAfter, keys)
    : writes.warmUp === 1 || sameGrouping(step.settings, keys);
  const common = {
    step: step.label,
    facts: step.blueprint.facts,
    settings: step.settings,
    from: writes.from,
    leastLag: writes.leastLag,
    ownLabel: writes.ownLabel,
    ...place,
    sources,
    // New rows are counted afresh.
    warmUp: makesRows ? writes.warmUp : warmUpWith(sources, writes),
    isCounted: countsKeyRows && writes.start !== "unknown" && sources.every(({ isCounted }) => isCounted),
    staysMissing: writes.start === "never" || sources.some(({ staysMissing }) => staysMissing),
  };
  return writes.names.map((name) => ({ name, ...common }));
}

function warmUpWith(sources: readonly Output[], { warmUp: own, warmUpAfter }: Writes): number {
  return sources.reduce(
    (longest, { name, warmUp }) => Math.max(longest, warmUp + (warmUpAfter?.get(name) ?? own) - 1),
    own,
  );
}

function findSource(visible: ReadonlyMap<string, Output>, column: string): Output[] {
  const found = visible.get(column);
  return found ? [found] : [];
}

/** A step or outline, then its steps at any depth. */
export function withSteps<Tree extends { readonly steps: readonly Tree[] }>(tree: Tree): Tree[] {
  return [tree, ...tree.steps.flatMap(withSteps)];
}

/** The grouping that a `group` argument refers to: the feature's own, or else its first step's that has one. */
function keySettings(root: Declaring): Settings {
  return (withSteps(root).find(({ settings }) => settings.groupBy.length > 0) ?? root).settings;
}

/** The outputs, and all that they are computed from. */
export function withSources(outputs: readonly Output[], follows = (_: Output): boolean => true): Set<Output> {
  const found = new Set(outputs);
  const visited = new Set<readonly Output[]>();
  for (const output of found) {
    const { sources } = output;
    if (visited.has(sources) || !follows(output)) continue;
    visited.add(sources);
    for (const source of sources) found.add(source);
  }
  return found;
}

export function totalWarmUp({ outputs }: Outline): number {
  return outputs.reduce((longest, { warmUp }) => Math.max(longest, warmUp), 1);
}

function orderingInputs({ time, groupBy }: Settings): Input[] {
  const groups = groupBy.map((name): Input => ({ name, kind: "group" }));
  return time === undefined ? groups : [{ name: time, kind: "time" }, ...groups];
}

function distinctInputs(inputs: readonly Input[]): Input[] {
  return [...new Map(inputs.map((input) => [`${input.kind} ${input.name}`, input])).values()];
}
