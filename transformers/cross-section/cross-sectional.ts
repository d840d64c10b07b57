import * as v from "valibot";
import {
  COLUMN_OPTIONS,
  chooseColumns,
  defineRowStep,
  factorize,
  type Input,
  option,
  type RowBatch,
  timeOrder,
  wantedColumns,
} from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { countBelow, countUpTo } from "../../src/math/sorted.js";
import { learnStandardScale, mean } from "../../src/math/statistics.js";
import { showInstant } from "../../src/time/instant.js";

const COLUMN_RULES = { type: "CrossSectional", reads: "each", readsTarget: false } as const;

/** Ranks from 1, ties averaged. */
function ranks(values: Float64Array): Float64Array {
  const sorted = values.slice().sort();
  return values.map((value) => (countBelow(sorted, value) + 1 + countUpTo(sorted, value)) / 2);
}

const FUNCTIONS = {
  rank: ranks,
  percentile: (values) => ranks(values).map((rank) => rank / values.length),
  zscore(values) {
    const scale = learnStandardScale(values);
    return values.map((value) => (value - scale.mean) / scale.std);
  },
  demean(values) {
    const center = mean(values);
    return values.map((value) => value - center);
  },
} satisfies Record<string, (values: Float64Array) => Float64Array>;

/** The rows of each time, split further by the column `within`. It refuses a time that an earlier batch had. */
function listSections(
  { table, schedule, times, shared, partition, isFlush }: RowBatch<object, { lastTime: number }>,
  within?: string,
): number[][] {
  // A flushed bar may be of a time that has been compared without it. It is left out.
  const order = timeOrder(schedule, table.length).filter((row) => !isFlush || times[row] > shared.lastTime);
  if (times[order[0]] <= shared.lastTime) {
    const reason = `${showInstant(times[order[0]])} is late: the rows up to ${showInstant(shared.lastTime)} have been compared already. Pass all rows of a time to transform, in one batch.`;
    throw new NopeekError("TIME_ORDER", reason, { column: partition.settings.time, row: order[0] });
  }
  const classes = within === undefined ? undefined : factorize(table.raw(within));
  const sections: number[][] = [];
  const open = new Map<number, number[]>();
  for (const row of order) {
    if (times[row] !== shared.lastTime) open.clear();
    shared.lastTime = times[row];
    const code = classes ? classes.codes[row] : 0;
    if (classes && classes.labels[code] === undefined) continue;
    const section = open.get(code) ?? [];
    if (section.push(row) > 1) continue;
    open.set(code, section);
    sections.push(section);
  }
  return sections;
}

/**
 * Compares the rows that share a time, **across groups by purpose**. All rows of one time must come in one
 * batch; a row for a time that has been compared already is refused.
 *
 * | function | value |
 * | --- | --- |
 * | `rank` | from 1 for the smallest, ties averaged |
 * | `percentile` | the rank over the number of values |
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
  sharedState: () => ({ lastTime: Number.NEGATIVE_INFINITY }),
  run(batch, { options, name, bound }) {
    const { table } = batch;
    const sections = listSections(batch, options.within);
    const outputs = new Map<string, Float64Array>();
    for (const column of bound) {
      const input = table.numbers(column);
      const present = sections.map((rows) => rows.filter((row) => Number.isFinite(input[row])));
      for (const what of options.functions) {
        const out = new Float64Array(table.length).fill(Number.NaN);
        for (const rows of present) {
          const results = FUNCTIONS[what](new Float64Array(rows).map((row) => input[row]));
          for (let position = 0; position < rows.length; position++) out[rows[position]] = results[position];
        }
        outputs.set(`${column}__${name}__${what}`, out);
      }
    }
    return outputs;
  },
}) {}
