import type { RawBatch } from "../cells/cells.js";
import { MissingValues } from "../cells/masked-cells.js";
import type { RawTable } from "../formats/format.js";

/** The table with a blank for every cell that is one of these values. */
export function withMissingValues(raw: RawTable, values: readonly string[]): RawTable {
  const missing = new MissingValues(values);
  async function* batches(keys?: ReadonlySet<string>): AsyncGenerator<RawBatch> {
    for await (const batch of raw.batches(keys))
      yield {
        ...batch,
        columns: new Map([...batch.columns].map(([key, cells]) => [key, missing.mask(cells)])),
      };
  }
  return { ...raw, batches };
}
