import * as v from "valibot";
import {
  COLUMN_OPTIONS,
  chooseColumns,
  defineRowStep,
  type Input,
  option,
  wantedColumns,
} from "../../src/authoring.js";
import { COMPARISONS } from "./comparisons.js";
import { compareInSections, listSections } from "./sections.js";

const COLUMN_RULES = { type: "CrossSectional", reads: "each", readsTarget: false } as const;

/**
 * Compares the rows that share a time, **across groups by design**. All rows of one time must come in one
 * batch; a row for a time that has been compared already is refused.
 *
 * | function | value |
 * | --- | --- |
 * | `rank` | from 1 for the smallest, ties averaged |
 * | `percentile` | the rank divided by the number of values |
 * | `zscore` | `(x - mean) / std`, with the divisor n; 0 if all values are equal |
 * | `demean` | `x - mean` |
 *
 * Warm-up: none.
 *
 * Missing values: a row that lacks its value, or its `within`, is left out of the comparison and gets NaN. So is
 * a bar that `flush` brings out after its time has been compared.
 *
 * @example
 * const ranking = new CrossSectional({ time: "day", columns: ["gain"], functions: ["rank"] });
 * const gains = { day: ["2024-01-02", "2024-01-02", "2024-01-03"], gain: [0.3, -0.1, 0.2] };
 * ranking.fit(gains).column("gain__cross__rank"); // => [2, 1, 1]
 */
export class CrossSectional extends defineRowStep({
  type: "CrossSectional",
  stage: "interact",
  summary: "Each value's rank, z-score or distance from the mean among the rows of its time.",
  options: {
    ...COLUMN_OPTIONS,
    functions: option.list(option.choice("What to compute.", ["rank", "percentile", "zscore", "demean"]), {
      default: ["rank", "zscore", "demean"],
    }),
    within: option.text("A column, such as a sector, whose classes are each compared apart.", {
      optional: true,
    }),
  },
  writesOnlyNumbers: true,
  needsTime: true,
  admitsTies: true,
  comparesGroups: () => true,
  needsWholeTimes: () => true,
  name: () => "cross",
  bind(table, { options, scope }) {
    const reserved = new Set([...scope.reserved, options.within ?? ""]);
    return chooseColumns({ definition: COLUMN_RULES, options }, table, { ...scope, reserved });
  },
  boundSchema: v.array(v.string()),
  inputs({ options, bound = wantedColumns({ definition: COLUMN_RULES, options }) }) {
    const numbers = bound.map((name): Input => ({ name, kind: "number" }));
    return options.within === undefined ? numbers : [...numbers, { name: options.within, kind: "category" }];
  },
  outputs: ({ options, name, bound = wantedColumns({ definition: COLUMN_RULES, options }) }) =>
    bound.flatMap((column) => options.functions.map((what) => `${column}__${name}__${what}`)),
  leastLag: (output, input, { options, name }) =>
    input === options.within || output.startsWith(`${input}__${name}__`) ? 0 : Number.POSITIVE_INFINITY,
  sharedState: () => ({ lastTime: Number.NEGATIVE_INFINITY }),
  run(batch, { options, name, bound }) {
    const { table } = batch;
    const sections = listSections(batch, options.within);
    const outputs = new Map<string, Float64Array>();
    for (const column of bound) {
      const input = table.numbers(column);
      for (const what of options.functions)
        outputs.set(`${column}__${name}__${what}`, compareInSections(input, sections, COMPARISONS[what]));
    }
    return outputs;
  },
}) {}
