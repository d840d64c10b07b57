import { Formula, loadFeature } from "nopeek";
import { expect, test } from "vitest";
import { seededRandom } from "../../src/math/random.js";
import {
  Naive,
  OF_ALL_PAST,
  OF_PAST,
  OF_ROW,
  OF_SECTION,
  OF_TWO,
  OF_WINDOW,
  OPERATORS,
  type Series,
} from "./naive.js";

const SEEDS = Number(process.env.SEEDS ?? 60);
const DAYS = 30;
const DEPTH = 4;

/** A call whose operands are worked out already. */
interface Choice {
  write(a: string, b: string, c: string): string;
  compute(a: Series, b: Series, c: Series): Series;
}

interface Expression {
  readonly text: string;
  readonly choice?: Choice;
  readonly operands: readonly Expression[];
}

function randomCase(seed: number) {
  const random = seededRandom(seed);
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
  const keys = Array.from({ length: DAYS }, (_, day) => [..."ABCD"].map((symbol) => ({ day, symbol })))
    .flat()
    .filter(() => random() > 0.15);
  // Whole numbers bring ties, zeros and flat windows.
  const rows = keys.map(({ day, symbol }) => ({
    date: new Date(Date.UTC(2024, 0, 1 + day)),
    symbol,
    x: random() < 0.05 ? Number.NaN : 10 * random() - 3,
    y: random() < 0.03 ? Number.NaN : pick([-1, 0, 1, 1, 1, 2]),
  }));
  const naive = new Naive({ day: keys.map(({ day }) => day), symbol: keys.map(({ symbol }) => symbol) });

  function randomChoice(): Choice {
    const k = pick([1, 2, 3]);
    const window = pick([1, 2, 3, 4, 6, "1d", "3d", "8d"]);
    const n = JSON.stringify(window);
    const named = <Name extends string>(
      names: Record<Name, unknown>,
      make: (name: Name) => Choice,
    ): Choice[] => (Object.keys(names) as Name[]).map(make);
    const lag = (x: Series): Series => naive.past(x, (past) => OF_PAST.lag(past, 1));
    return pick([
      ...named(OPERATORS, (name) => ({
        write: (a, b) => `((${a}) ${name} ${b})`,
        compute: (a, b) => naive.operator(name, a, b),
      })),
      ...named(OF_ROW, (name) => ({
        write: (a) => `${name}(${a})`,
        compute: (a) => naive.each((row) => OF_ROW[name](a[row])),
      })),
      ...named(OF_TWO, (name) => ({
        write: (a, b) => `${name}(${a}, ${b})`,
        compute: (a, b) => naive.each((row) => OF_TWO[name](a[row], b[row])),
      })),
      ...named(OF_PAST, (name) => ({
        write: (a) => `${name}(${a}, ${k})`,
        compute: (a) => naive.past(a, (past) => OF_PAST[name](past, k)),
      })),
      ...named(OF_ALL_PAST, (name) => ({
        write: (a) => `${name}(${a})`,
        compute: (a) => naive.past(a, OF_ALL_PAST[name]),
      })),
      ...named(OF_WINDOW, (name) => ({
        write: (a) => `${name}(${a}, ${n}${name === "quantile" ? ", 0.25" : ""})`,
        compute: (a) => naive.window(name, a, window),
      })),
      ...named({ cov: 0, corr: 0 }, (name) => ({
        write: (a, b) => `${name}(${a}, ${b}, ${n})`,
        compute: (a, b) => naive.pairs(name, a, b, window),
      })),
      // Every other case does without, and so runs as the other kind of step.
      ...named(seed % 2 === 0 ? OF_SECTION : {}, (name) => ({
        write: (a) => `${name}(${a})`,
        compute: (a) => naive.section(name, a),
      })),
      ...named({ crossesAbove: 0, crossesBelow: 0 }, (name) => ({
        write: (a, b) => `${name}(${a}, ${b})`,
        compute(a, b) {
          const [now, before] = name === "crossesAbove" ? [">", "<="] : ["<", ">="];
          return naive.operator("&&", naive.operator(now, a, b), naive.operator(before, lag(a), lag(b)));
        },
      })),
      {
        write: (a, b, c) => `(${a} ? ${b} : ${c})`,
        compute: (a, b, c) => naive.each((row) => (Number.isNaN(a[row]) ? a : a[row] ? b : c)[row]),
      },
      {
        write: (a, b, c) => `clip(${a}, ${b}, ${c})`,
        compute: (a, b, c) => naive.each((row) => Math.min(Math.max(a[row], b[row]), c[row])),
      },
    ]);
  }

  const parts: Expression[] = [];
  function grow(depth: number): Expression {
    if (depth === 0 || (depth < DEPTH && random() < 0.2))
      return { text: pick(["x", "x", "y", "y", "2", "0.5"]), operands: [] };
    const choice = randomChoice();
    const operands = Array.from({ length: choice.write.length }, () =>
      parts.length > 0 && random() < 0.15 ? pick(parts) : grow(depth - 1),
    );
    const [a, b, c] = operands.map(({ text }) => text);
    parts.push({ text: choice.write(a, b, c), choice, operands });
    return parts[parts.length - 1];
  }
  const roots = [grow(DEPTH), grow(DEPTH), grow(DEPTH)];
  return { rows, parts, roots };
}

function formulaOf(expressions: readonly Expression[]): Formula {
  const formulas = Object.fromEntries(expressions.map(({ text }) => [`=${text}`.replaceAll("*", "×"), text]));
  return new Formula({ formulas, time: "date", groupBy: "symbol" });
}

const keyOf = ({ text }: Expression): string => `=${text}`.replaceAll("*", "×");

// A rank or a comparison can turn on the last bit of its operands. So each call is checked on the very operands that
// the library computed, and by induction the whole expression is.
test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  "random expressions follow the definition, seed %i",
  (seed) => {
    const { rows, parts, roots } = randomCase(seed);
    const all = formulaOf(parts).fit(rows);
    const valuesOf = (part: Expression): Series =>
      part.choice
        ? [...all.numbers(keyOf(part))]
        : rows.map((row) => (part.text === "x" || part.text === "y" ? row[part.text] : Number(part.text)));

    for (const part of parts) {
      const operands = part.operands.map(valuesOf);
      if (!operands.every(isWellScaled)) continue;
      const expected = part.choice?.compute(operands[0], operands[1], operands[2]) ?? [];
      const actual = valuesOf(part);
      const row = expected.findIndex((value, at) => !isClose(actual[at], value));
      expect(row, `${part.text}: ${actual[row]} is not ${expected[row]}`).toBe(-1);
    }

    // By themselves, the roots make another graph: its inner values are no outputs. It is also cut, saved and loaded.
    const cut = rows.findIndex(({ date }) => date.getUTCDate() > 3 + (seed % 20));
    const first = formulaOf(roots);
    const head = first.fit(rows.slice(0, cut)).toRows();
    const resumed = loadFeature(JSON.parse(JSON.stringify(first)));
    const tail =
      seed % 2 === 0
        ? resumed.transform(rows.slice(cut)).toRows()
        : rows.slice(cut).map((row) => resumed.update(row));
    for (const root of roots)
      expect(
        [...head, ...tail].map((row) => row[keyOf(root)]),
        root.text,
      ).toEqual(valuesOf(root));
  },
);

/** Two ways to add up values agree only where those are of a similar size, and are equal or clearly apart. */
function isWellScaled(series: Series): boolean {
  const sorted = [...new Set(series.filter((value) => !Number.isNaN(value)))].sort((a, b) => a - b);
  return sorted.every((value, at) => Math.abs(value) < 1e4 && (at === 0 || value - sorted[at - 1] > 1e-6));
}

function isClose(actual: number, expected: number): boolean {
  return Number.isNaN(expected)
    ? Number.isNaN(actual)
    : Math.abs(actual - expected) <= 1e-9 * (1 + Math.abs(expected));
}
