// The flags of `fit` that stand in for a pipeline file.
import { type Command, InvalidArgumentError } from "commander";
import { firstRepeat } from "../../src/records.js";
import { fileError } from "../faults.js";
import { commaList } from "./flags.js";

type NamedFormula = readonly [name: string, expression: string];

export interface FormulaFlags {
  readonly formula?: readonly NamedFormula[];
  readonly time?: string;
  readonly groupBy?: readonly string[];
}

export function withFormulaFlags(command: Command): Command {
  return command
    .option(
      "--formula <name=expression>",
      "a feature to compute, in place of a pipeline file; it can be repeated",
      addFormula,
    )
    .option("--time <column>", "with --formula: the column of times")
    .option("--group-by <a,b>", "with --formula: the columns that tell series apart", commaList);
}

function addFormula(text: string, earlier: readonly NamedFormula[] = []): NamedFormula[] {
  // The first = of a comparison, as in a>=b or a==b, names nothing.
  const [, name = "", expression] = /^([^=<>!]*)=(?!=)(.*)$/s.exec(text) ?? [];
  if (name.trim() === "") throw new InvalidArgumentError('It needs a name, as in "gap=close - open".');
  const formulas: NamedFormula[] = [...earlier, [name.trim(), expression.trim()]];
  const repeated = firstRepeat(formulas.map(([each]) => each));
  if (repeated !== undefined) throw new InvalidArgumentError(`Two formulas are called "${repeated}".`);
  return formulas;
}

/** What a pipeline file would hold, or undefined if the flags give no formula. */
export function formulaPipeline({ formula, time, groupBy }: FormulaFlags): object | undefined {
  if (formula)
    return {
      time,
      groupBy,
      steps: [{ type: "Formula", options: { formulas: Object.fromEntries(formula) } }],
    };
  if (time === undefined && groupBy === undefined) return undefined;
  const [flag, option] = time === undefined ? ["--group-by", "groupBy"] : ["--time", "time"];
  throw fileError(flag, `it goes with --formula. A pipeline file has the option "${option}".`);
}
