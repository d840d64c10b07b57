const MOST_REMEMBERED = 2 ** 16;

/** The same work, with its results for the latest texts or numbers remembered. */
export function remembering<Key extends string | number, Result extends string | number | null>(
  work: (key: Key) => Result,
): (key: Key) => Result {
  const known = new Map<Key, Result>();
  return (key) => {
    const found = known.get(key);
    if (found !== undefined) return found;
    if (known.size === MOST_REMEMBERED) known.clear();
    // A slice of text would keep its whole piece of the file alive for as long as it, or its result, lives.
    const copy = structuredClone(key);
    const result = work(copy);
    known.set(copy, result);
    return result;
  };
}
