const MOST_KEPT = 32;
const LARGEST_KEPT = 16_384;

/** Keeps the latest few tables that depend on a size alone. Large ones are let go: they would pin memory. */
export function keptBySize<Table>(build: (size: number) => Table): (size: number) => Table {
  const kept = new Map<number, Table>();
  return (size) => {
    const known = kept.get(size);
    if (known !== undefined) return known;
    const table = build(size);
    if (size <= LARGEST_KEPT) kept.set(size, table);
    if (kept.size > MOST_KEPT) {
      const [oldest] = kept.keys();
      kept.delete(oldest);
    }
    return table;
  };
}
