import {
  type GivenOptions,
  invalidOption,
  type NoOptions,
  type OptionSchemas,
  type ParsedOptions,
  parseOptions,
  toNumbers,
} from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { Clock } from "../../src/time/clock.js";
import { show } from "../../src/wording.js";
import { outputEnding } from "./names.js";
import { withScratch } from "./numerics/scratch.js";
import { Series } from "./series.js";

type Times = ArrayLike<Date | string | number>;

/** A calculator as a plain function of one series, in time order and without gaps. */
export type Calculator<Parameters> = (object extends Parameters
  ? (values: ArrayLike<number>, parameters?: Parameters, times?: Times) => number
  : (values: ArrayLike<number>, parameters: Parameters, times?: Times) => number) & {
  /** @internal */
  readonly definition: Definition;
};

/** A calculator with its parameters filled in: one column of a result. */
export interface Output {
  readonly calculator: string;
  /** The column's name after its stem. */
  readonly ending: string;
  readonly needsTime: boolean;
  compute(series: Series): number;
}

/** Writes each output of one series to a row of its column. The series is of no use afterwards. */
export function fillRow(
  series: Series,
  outputs: readonly Output[],
  columns: readonly Float64Array[],
  row: number,
): void {
  withScratch(() => {
    for (let at = 0; at < outputs.length; at++) columns[at][row] = outputs[at].compute(series);
  });
}

export interface Definition {
  readonly name: string;
  /** Throws if the parameters are not this calculator's. */
  bind(parameters: unknown): Output;
}

interface Traits<Schemas extends OptionSchemas> {
  readonly parameters?: Schemas;
  /** The parameters that tsfresh holds as floats, so that a whole number ends in `.0` in a name. */
  readonly floats?: readonly (keyof Schemas & string)[];
  /** Says what is wrong with a combination of parameters, if anything. */
  check?(parameters: ParsedOptions<Schemas>): string | undefined;
  /** A shorter series gives NaN. Default 1. */
  readonly minLength?: number;
  readonly needsTime?: boolean;
}

/** Defines a calculator once, for the namespace `extract` and for the settings of the extractors. */
export function calculator<Schemas extends OptionSchemas = NoOptions>(
  name: string,
  traits: Traits<Schemas>,
  compute: (series: Series, parameters: ParsedOptions<Schemas>) => number,
): Calculator<GivenOptions<Schemas>> {
  // Without `parameters`, Schemas is its default, which has none.
  const { parameters: schemas = {} as Schemas, floats, check, minLength = 1, needsTime = false } = traits;

  function parse(given: unknown): ParsedOptions<Schemas> {
    const parameters = parseOptions(schemas, given, name);
    const fault = check?.(parameters);
    if (fault !== undefined) throw invalidOption(fault, name);
    return parameters;
  }

  function bind(given: unknown): Output {
    const parameters = parse(given);
    return {
      calculator: name,
      ending: outputEnding(name, parameters, floats),
      needsTime,
      compute: (series) => (series.length < minLength ? Number.NaN : compute(series, parameters)),
    };
  }

  function plainFunction(values: ArrayLike<number>, given?: unknown, times?: Times): number {
    const parameters = parse(given);
    if (needsTime && times === undefined) throw invalidOption("pass the times as the third argument.", name);
    const series = readSeries(values, times, name);
    return series.length < minLength ? Number.NaN : withScratch(() => compute(series, parameters));
  }

  return Object.assign(plainFunction, { definition: { name, bind } });
}

function readSeries(cells: ArrayLike<number>, times: Times | undefined, step: string): Series {
  const refuse = (reason: string, row?: number): NopeekError =>
    new NopeekError("INVALID_DATA", reason, { step, row });
  if (typeof cells !== "object" || typeof cells?.length !== "number") {
    throw refuse(`the values must be an array of numbers, but are ${show(cells)}.`);
  }
  const values = toNumbers(cells, "values");
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row])) throw refuse("the value is missing. Fill it or leave it out.", row);
  }
  if (times === undefined) return new Series(values);
  if (times?.length !== values.length) throw refuse(`give one time for each of the ${values.length} values.`);
  const instants = Float64Array.from(times, (time, row) => Clock.UTC.read(time, "times", row));
  const early = instants.findIndex((instant, row) => instant < instants[row - 1]);
  if (early < 0) return new Series(values, instants);
  throw new NopeekError("TIME_ORDER", "the time is before the last. Sort the series.", { step, row: early });
}
