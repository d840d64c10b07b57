import { spellingDistance } from "./wording.js";

interface Entry {
  readonly type: string;
  readonly summary: string;
}

const MOST_SUGGESTIONS = 3;
/** The largest fraction of a name's letters that a misspelling changes. */
const LARGEST_MISSPELLING = 0.3;
/** Shorter text is near too many names by chance, so it counts only as an abbreviation or a whole word. */
const SHORTEST_SPELLING = 4;
/** Longer text is no misspelt name, and would be slow to compare. */
const LONGEST_SPELLING = 100;

/** The field's short forms that initials and summaries miss, each with what to look for in its place. */
const SHORT_FORMS: ReadonlyMap<string, readonly string[]> = new Map([
  ["adl", ["AccumulationDistribution"]],
  ["bbands", ["BollingerBands"]],
  ["cdl", ["CandlestickPattern"]],
  ["correl", ["Correlation"]],
  ["dmi", ["ADX"]],
  ["dx", ["ADX"]],
  ["ema", ["ExponentialMovingFeature", "EMA"]],
  ["ewm", ["ExponentialMovingFeature", "EMA"]],
  ["ewma", ["ExponentialMovingFeature", "EMA"]],
  ["highpass", ["ButterworthFilter"]],
  ["hma", ["HullMovingFeature", "HMA"]],
  ["linearreg", ["LSMA"]],
  ["linreg", ["LSMA"]],
  ["lowpass", ["ButterworthFilter"]],
  ["ma", ["SMA", "Rolling"]],
  ["ohlc", ["Consolidator"]],
  ["resample", ["Consolidator"]],
  ["sar", ["PSAR"]],
  ["stddev", ["STD"]],
  ["stdev", ["STD"]],
  ["stochrsi", ["SRSI"]],
  ["trange", ["TR"]],
  ["vwma", ["SeriesWeightedMovingFeature", "VWMA"]],
  ["willr", ["WilliamsPercentR"]],
  ["zscore", ["StandardScaler", "CrossSectional"]],
]);

/** A sentence that offers the types that an unknown one may stand for, or nothing if none is near. */
export function suggestType(typed: string, entries: readonly Entry[]): string {
  if (typed.length > LONGEST_SPELLING) return "";
  const found = (SHORT_FORMS.get(keyOf(typed)) ?? [typed]).flatMap((name) => nearest(name, entries));
  // Those in the namespace that was typed come first.
  const isElsewhere = ({ type }: Entry): number => Number(namespaceOf(type) !== namespaceOf(typed));
  const types = new Set(found.sort((a, b) => isElsewhere(a) - isElsewhere(b)).map(({ type }) => type));
  const quoted = [...types].slice(0, MOST_SUGGESTIONS).map((type) => JSON.stringify(type));
  const last = quoted.pop();
  if (last === undefined) return "";
  return ` Did you mean ${quoted.length > 0 ? `${quoted.join(", ")} or ` : ""}${last}?`;
}

/** The entries that the surest kind of match finds. */
function nearest(typed: string, entries: readonly Entry[]): Entry[] {
  const key = keyOf(typed);
  if (key === "") return [];
  const words = wordsOf(nameOf(typed));
  const hasWords = (text: string): boolean => {
    const known = wordsOf(text);
    return words.every((word) => known.some((other) => isSameWord(word, other)));
  };
  const named = (name: string): Entry[] =>
    entries.filter(({ type }) => isSameButForPlural(keyOf(type), name));
  const searches = [
    () => named(key),
    () => entries.filter(({ summary }) => abbreviationsIn(summary).includes(key)),
    () => entries.filter(({ type }) => key.length > 1 && initialsOf(type) === key),
    () => shortestFirst(entries.filter(({ type }) => hasWords(nameOf(type)))),
    () => withLettersSwapped(key).flatMap(named),
    () => bySpelling(key, entries),
    () =>
      entries.filter(
        ({ type, summary }) => key.length >= SHORTEST_SPELLING && hasWords(`${type} ${summary}`),
      ),
  ];
  for (const search of searches) {
    const found = search();
    // A class and its namesake in another namespace are offered together.
    if (found.length > 0) return found.flatMap(({ type }) => named(keyOf(type)));
  }
  return [];
}

function bySpelling(key: string, entries: readonly Entry[]): Entry[] {
  if (key.length < SHORTEST_SPELLING) return [];
  const distances = entries.map(({ type }) => spellingDistance(key, keyOf(type)));
  const least = Math.min(LARGEST_MISSPELLING, ...distances);
  return entries.filter((_, at) => distances[at] === least);
}

function withLettersSwapped(key: string): string[] {
  return Array.from(
    { length: key.length - 1 },
    (_, at) => key.slice(0, at) + key[at + 1] + key[at] + key.slice(at + 2),
  );
}

function shortestFirst(entries: Entry[]): Entry[] {
  return entries.sort((a, b) => nameOf(a.type).length - nameOf(b.type).length);
}

/** A typed word may be cut short, or be a plural. */
function isSameWord(typed: string, known: string): boolean {
  if (isSameButForPlural(typed, known)) return true;
  return typed.length >= SHORTEST_SPELLING && known.startsWith(typed);
}

function isSameButForPlural(a: string, b: string): boolean {
  return a === b || a === `${b}s` || `${a}s` === b;
}

/** A summary gives its abbreviations in brackets: "… (WWMA, SMMA)." */
function abbreviationsIn(summary: string): string[] {
  return /\(([^()]+)\)/.exec(summary)?.[1].split(",").map(keyOf) ?? [];
}

function initialsOf(type: string): string {
  return wordsOf(nameOf(type))
    .map((word) => word[0])
    .join("");
}

function wordsOf(text: string): string[] {
  return (text.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? []).map((word) => word.toLowerCase());
}

/** A type without its namespace, letter case and punctuation. */
function keyOf(type: string): string {
  return wordsOf(nameOf(type)).join("");
}

function nameOf(type: string): string {
  return type.slice(namespaceOf(type).length);
}

function namespaceOf(type: string): string {
  return type.slice(0, type.lastIndexOf(".") + 1);
}
