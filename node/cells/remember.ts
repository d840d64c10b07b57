const MOST_REMEMBERED = 2 ** 16;

/** The same work, with its results for the latest texts remembered. */
export function remembering<Result extends string | number | null>(
  work: (text: string) => Result,
): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    const found = known.get(text);
    if (found !== undefined) return found;
    if (known.size === MOST_REMEMBERED) known.clear();
    // A slice would keep its whole piece of the file alive for as long as it, or its result, lives.
    const copy = structuredClone(text);
    const result = work(copy);
    known.set(copy, result);
    return result;
  };
}
