import { fileURLToPath } from "node:url";
import { type Frame, NopeekError } from "../../index.js";
import { type GivenOptions, type ParsedOptions, parseOptions } from "../../src/options/parse.js";
import { toList } from "../../src/records.js";
import { show } from "../../src/wording.js";
import { type Role, requireColumns } from "../columns/plan.js";
import type { Batch } from "./batch.js";
import { BATCH_OPTIONS, READ_OPTIONS, warn } from "./options.js";
import { collect, isEachSeriesInOrder, readSorted, rebatch } from "./order.js";
import { TableFile } from "./table-file.js";

export type ReadOptions = GivenOptions<typeof READ_OPTIONS>;
export type ReadBatchesOptions = GivenOptions<typeof BATCH_OPTIONS>;

/**
 * Reads a CSV, TSV, JSON, JSON Lines, Parquet, Arrow or xlsx file, or standard input for `"-"`. Each column's
 * form is decided from the whole column; times come as ISO text. A file that could mean two things is refused.
 */
export async function readTable(path: string | URL, options?: ReadOptions): Promise<Frame> {
  const table = await collect(readPieces(toPath(path), parseOptions(READ_OPTIONS, options, "readTable")));
  return table.toFrame();
}

/** `readTable`, a batch at a time and in flat memory. The whole file is checked before the first batch comes. */
export async function* readBatches(
  path: string | URL,
  options?: ReadBatchesOptions,
): AsyncGenerator<Frame, void, undefined> {
  const { batchSize, ...rest } = parseOptions(BATCH_OPTIONS, options, "readBatches");
  for await (const batch of rebatch(readPieces(toPath(path), rest), () => batchSize, rest.time))
    yield batch.toFrame();
}

export function toPath(path: string | URL): string {
  if (typeof path === "string") return path;
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  throw new NopeekError("INVALID_CALL", `expected the path of a file, but got ${show(path)}.`);
}

async function* readPieces(path: string, options: ParsedOptions<typeof READ_OPTIONS>): AsyncGenerator<Batch> {
  const { time, onNotice: notify = warn } = options;
  const roles = new Map<string, Role>([
    ...toList(options.text).map((name) => [name, "label"] as const),
    ...toList(options.numbers).map((name) => [name, "number"] as const),
    ...toList(time).map((name) => [name, "time"] as const),
  ]);
  const file = await TableFile.open(path, { options, timeNames: toList(time), notify });
  try {
    const plans = file.plan({ roles, spellings: [...roles.keys()] });
    requireColumns(plans, roles.keys());
    if (time === undefined || (await isEachSeriesInOrder(file, plans, { time, groupBy: [] })))
      yield* file.batches(plans);
    else yield await readSorted(file, plans, time);
  } finally {
    file.close();
  }
}
