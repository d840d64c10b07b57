import * as v from "valibot";
import {
  cannotLearn,
  defineFeature,
  listOf,
  option,
  pickRows,
  wherePresent,
} from "../../../src/authoring.js";
import { sampledIndices, seededRandom } from "../../../src/math/random.js";
import { isConstant } from "../../../src/math/statistics.js";
import { requireCompleteRows } from "../../common/fit-requirements.js";
import { numbered } from "../../common/numbered.js";
import { evaluate, FUNCTION_NAMES } from "./formula.js";
import { FormulaSearch } from "./search.js";
import { formulaText, readFormula } from "./text.js";

/** On two rows every formula correlates perfectly. */
const FEWEST_ROWS = 3;

/** An output is `intercept + slope * formula`. */
export interface LearnedFormula {
  readonly formula: string;
  readonly slope: number;
  readonly intercept: number;
  /** With the target, on the rows that were searched. */
  readonly correlation: number;
}

/**
 * Evolves formulas of the columns by tournament, crossover and mutation. A formula scores the absolute value of its
 * correlation with the target, minus `parsimony` for each function and column in it. Output `1` is the best one.
 * Each further output is the one among the best 100 that correlates least with those before it.
 *
 * `learned` lists each `formula` as text, such as `add(mul(a, b), log(c))`, with its `correlation` and the `slope`
 * and `intercept` of the target's least-squares line on it. The output is that line's value. The training rows' own
 * outputs are out-of-fold and so come from other formulas; the line keeps them all on the target's scale.
 *
 * `sqrt` and `log` take the size of their argument, and a step whose result is not finite gives 0. With more than
 * `maxRows` training rows, the search runs on a seeded sample of that many.
 *
 * Warm-up: none. With `time`, the first training rows are NaN.
 *
 * Missing values: learning skips a row that has one. An output is NaN where a column of its formula is missing.
 *
 * @example
 * const symbolic = new SymbolicTransformer({ target: "area", components: 1, functions: ["add", "mul"] });
 * symbolic.fit({ width: [1, 2, 3, 4, 5], height: [7, 1, 4, 2, 6], area: [7, 2, 12, 8, 30] });
 * symbolic.update({ width: 10, height: 3 }); // => { symbolic__1: 30 }
 */
export class SymbolicTransformer extends defineFeature({
  type: "SymbolicTransformer",
  stage: "interact",
  summary: "Formulas of the columns, evolved to correlate with the target.",
  options: {
    components: option.count("How many formulas to keep.", { default: 10 }),
    populationSize: option.count("The formulas of one generation.", { min: 2, default: 500 }),
    generations: option.count("How many generations, the random first one included.", { default: 20 }),
    parsimony: option.number("What each function and column costs a formula's score.", {
      min: 0,
      default: 0.0005,
    }),
    functions: option.list(option.choice("What formulas are made of.", FUNCTION_NAMES), {
      default: FUNCTION_NAMES,
    }),
    maxRows: option.count("The most training rows to search on.", { min: FEWEST_ROWS, default: 5000 }),
  },
  reads: "together",
  readsTarget: true,
  refitGrowth: 1,
  name: () => "symbolic",
  learn(sample, { options, columns }): LearnedFormula[] {
    const random = seededRandom(options.seed);
    const complete = requireCompleteRows(sample, FEWEST_ROWS);
    const { inputs, target } = pickRows(complete, sampledIndices(random, complete.length, options.maxRows));
    if (isConstant(target))
      throw cannotLearn("the target is constant on the training rows, so nothing correlates.");
    if (inputs.every(isConstant)) throw cannotLearn("every column is constant on the training rows.");
    const found = new FormulaSearch(inputs, target, options, random).run();
    if (found.length < options.components) {
      throw cannotLearn(
        `the search found only ${found.length} formulas that vary. Lower "components", or raise "populationSize".`,
      );
    }
    return found.map(({ formula, line: { slope, intercept, correlation } }) => ({
      formula: formulaText(formula, columns),
      slope,
      intercept,
      correlation,
    }));
  },
  learnedSchema({ options, columns }) {
    const formula = v.pipe(
      v.string(),
      v.check((text) => readFormula(text, columns).length > 0, "expected a formula of the columns"),
    );
    const entry = v.strictObject({
      formula,
      slope: v.number(),
      intercept: v.number(),
      correlation: v.number(),
    });
    return listOf(entry, options.components);
  },
  outputs: ({ options }) => numbered(options.components),
  infallible: true,
  prepare: ({ learned, columns }) => learned.map(({ formula }) => readFormula(formula, columns)),
  run(block, _state, { learned, prepared: formulas }) {
    const { length, inputs, outputs } = block;
    const stack: Float64Array[] = [];
    const buffers = (level: number): Float64Array => {
      stack[level] ??= block.scratch();
      return stack[level];
    };
    for (let position = 0; position < formulas.length; position++) {
      const { slope, intercept } = learned[position];
      const output = outputs[position];
      const values = evaluate(formulas[position], inputs, length, buffers);
      for (let row = 0; row < length; row++) {
        output[row] = Math.max(
          -Number.MAX_VALUE,
          Math.min(Number.MAX_VALUE, intercept + slope * values[row]),
        );
      }
      for (const term of formulas[position]) {
        if (typeof term === "number") wherePresent(block, output, inputs[term], output);
      }
    }
  },
}) {}
