const LONGEST_SHOWN_VALUE = 60;
const MOST_LISTED_NAMES = 12;

/** A value as it should appear in a message. */
export function show(value: unknown): string {
  const text = spell(value);
  return text.length > LONGEST_SHOWN_VALUE ? `${text.slice(0, LONGEST_SHOWN_VALUE)}…` : text;
}

function spell(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "an invalid Date" : value.toISOString();
  if (Array.isArray(value)) return `[${value.slice(0, MOST_LISTED_NAMES).map(spell).join(", ")}]`;
  if (typeof value === "object" && value !== null) return "an object";
  return String(value);
}

/** Names joined by commas, cut short when there are many. */
export function listNames(names: readonly string[], most: number = MOST_LISTED_NAMES): string {
  const rest = names.length - most;
  return rest > 0 ? `${names.slice(0, most).join(", ")} and ${rest} more` : names.join(", ");
}

/** A sentence that offers the candidate nearest to a misspelt name, or nothing if there is none. */
export function suggest(name: string, candidates: Iterable<string>): string {
  let nearest: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const distance = spellingDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < least) {
      nearest = candidate;
      least = distance;
    }
  }
  return nearest === undefined ? "" : ` Did you mean ${JSON.stringify(nearest)}?`;
}

/** The fraction of letters that must be edited. A name found whole inside a longer one counts as close. */
export function spellingDistance(typed: string, candidate: string): number {
  const share = editDistance(typed, candidate) / Math.max(typed.length, candidate.length, 1);
  return typed.length > 2 && candidate.includes(typed) ? share / 2 : share;
}

/** Two letters that are swapped count as one edit. */
function editDistance(from: string, to: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const line = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const replace = above[j] + (from[i] === to[j] ? 0 : 1);
      const swap = from[i] === to[j - 1] && from[i - 1] === to[j] ? twoAbove[j - 1] + 1 : replace;
      line.push(Math.min(replace, swap, above[j + 1] + 1, line[j] + 1));
    }
    twoAbove = above;
    above = line;
  }
  return above[to.length];
}

export function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])/g, "_").toLowerCase();
}
