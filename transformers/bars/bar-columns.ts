import * as v from "valibot";
import { expandNames, inAnyCase, type Table } from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import { listNames } from "../../src/wording.js";
import type { Prices } from "./bar-builder.js";

const PRICE_PARTS = ["open", "high", "low", "close"] as const;

type Named = { readonly [role in (typeof PRICE_PARTS)[number] | "price" | "volume"]?: string };

/** `prices` is one column for ticks, and open, high, low and close for bars. */
export const barColumns = v.strictObject({
  prices: v.pipe(
    v.array(v.string()),
    v.check(({ length }) => length === 1 || length === PRICE_PARTS.length),
  ),
  volume: v.optional(v.string()),
});

export type BarColumns = v.InferOutput<typeof barColumns>;

export function findBarColumns(table: Table, named: Named): BarColumns {
  const find = (role: keyof Named): string | undefined => {
    const given = named[role];
    return given === undefined ? inAnyCase(role, table.names)[0] : expandNames([given], table.names)[0];
  };
  const bar = PRICE_PARTS.flatMap((role) => find(role) ?? []);
  const volume = find("volume");
  if (named.price === undefined && bar.length === PRICE_PARTS.length) return { prices: bar, volume };
  const price = find("price") ?? find("close");
  if (price !== undefined) return { prices: [price], volume };
  const reason = `the data has neither a price nor open, high, low and close. It has: ${listNames(table.names)}. Set "price".`;
  throw new NopeekError("MISSING_COLUMN", reason);
}

/** What the options alone imply. */
export function expectedBarColumns(named: Named, needsVolume: boolean): BarColumns {
  const isBars = named.price === undefined && PRICE_PARTS.some((role) => named[role] !== undefined);
  const prices = isBars ? PRICE_PARTS.map((role) => named[role] ?? role) : [named.price ?? "price"];
  return { prices, volume: named.volume ?? (needsVolume ? "volume" : undefined) };
}

export function readPrices(table: Table, { prices, volume }: BarColumns): Prices {
  const [open, high = open, low = open, close = open] = prices.map((name) => table.numbers(name));
  return { open, high, low, close, volume: volume === undefined ? undefined : table.numbers(volume) };
}
