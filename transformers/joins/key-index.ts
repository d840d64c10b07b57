import { type Factors, factorizeKeys, SimilarLabels, type Table, type Warn } from "../../src/authoring.js";
import { NopeekError } from "../../src/errors.js";
import type { Key } from "./join-keys.js";
import { nameIn } from "./joined-columns.js";

/** What a joined table holds for each of its keys. */
export class KeyIndex<Entry> {
  private readonly entries = new Map<string, Entry>();
  private readonly similar: SimilarLabels;

  constructor(
    private readonly keys: readonly Key[],
    warn: Warn,
  ) {
    this.similar = new SimilarLabels(keys.map(({ data }) => data).join(", "), warn);
  }

  /** The key of each of the table's rows. */
  read(rows: Table): string[] {
    const columns = this.keys.map(({ table }) => nameIn(rows, table));
    const { codes, labels } = factorizeKeys(rows, columns);
    return Array.from(codes, (code, row) => {
      const key = labels[code];
      if (key !== undefined) return key;
      const reason = "a key is missing. Fill it in, or leave the row out.";
      throw new NopeekError("MISSING_GROUP", reason, { column: columns.join(", "), row });
    });
  }

  get(key: string): Entry | undefined {
    return this.entries.get(withBareDates(key));
  }

  set(key: string, entry: Entry): void {
    this.entries.set(withBareDates(key), entry);
    this.similar.remember(key);
  }

  /** The entry of a row of the data is `entries[codes[row]]`. Warns of a key that all but matches. */
  match(data: Table): { codes: Factors["codes"]; entries: (Entry | undefined)[] } {
    const { codes, labels } = factorizeKeys(
      data,
      this.keys.map((key) => key.data),
    );
    const entries = labels.map((key) => {
      const entry = key === undefined ? undefined : this.get(key);
      if (key !== undefined && entry === undefined) this.similar.check(key);
      return entry;
    });
    return { codes, entries };
  }
}

/** A day may be text on one side and a Date on the other, whose label has a time of day. */
function withBareDates(key: string): string {
  return key.replaceAll("T00:00:00.000Z", "");
}
