/** The suffixes `1`, `2`, … of outputs, each after the prefix. */
export function numbered(count: number, prefix = ""): string[] {
  return Array.from({ length: count }, (_, position) => `${prefix}${position + 1}`);
}
