// A workbook is a zip archive of XML parts, which name each other through lists of relationships.
import { posix } from "node:path";
import { Parser } from "saxen";
import type { Source } from "../../disk/source.js";
import { type ZipEntry, zipChunks, zipEntries } from "../../disk/zip.js";
import { checkMemory, LIMITS, overLimit } from "../../limits.js";

export type Attribute = (name: string) => string | undefined;

/** Names come without their namespace's prefix. */
export interface Visitor {
  open(name: string, attribute: Attribute): void;
  close?(name: string): void;
  text?(text: string): void;
  /** Whether the rest of the part is of no use. */
  isDone?(): boolean;
}

export interface Relationship {
  readonly id: string | undefined;
  /** Such as "worksheet". */
  readonly type: string;
  readonly path: string;
}

export class Parts {
  private readonly entries: ReadonlyMap<string, ZipEntry>;

  constructor(private readonly source: Source) {
    const entries = zipEntries(source);
    if (entries.reduce((total, { size }) => total + size, 0) > LIMITS.wholeBytes)
      throw overLimit(source.name, "after decompression it has", LIMITS.wholeBytes, "bytes");
    this.entries = new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]));
  }

  async visit(path: string, visitor: Visitor): Promise<void> {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) throw new Error(`it lacks the part ${path}`);
    const parser = parserFor(visitor);
    const decoder = new TextDecoder();
    for await (const chunk of zipChunks(this.source, entry)) {
      parser.write(decoder.decode(chunk, { stream: true }));
      checkMemory(this.source.name);
      if (visitor.isDone?.()) return;
    }
    parser.end();
  }

  /** Those of a part, or of the whole workbook for the empty path. */
  async relationshipsOf(path: string): Promise<Relationship[]> {
    const folder = posix.dirname(path);
    const found: Relationship[] = [];
    await this.visit(posix.join(folder, "_rels", `${posix.basename(path)}.rels`), {
      open(name, attribute) {
        if (name !== "Relationship") return;
        const target = attribute("Target") ?? "";
        found.push({
          id: attribute("Id"),
          type: posix.basename(attribute("Type") ?? ""),
          path: target.startsWith("/") ? target.slice(1) : posix.join(folder, target),
        });
      },
    });
    return found;
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

function parserFor(visitor: Visitor): Parser {
  return new Parser()
    .on("openTag", (name, attributes, decode) =>
      visitor.open(localName(name), (wanted) => {
        const all = attributes();
        // Only a sheet's id has a prefix, which each program chooses for itself.
        const key = wanted === "id" ? Object.keys(all).find((each) => localName(each) === wanted) : wanted;
        return key === undefined || all[key] === undefined ? undefined : decode(all[key]);
      }),
    )
    .on("closeTag", (name) => visitor.close?.(localName(name)))
    .on("text", (text, decode) => visitor.text?.(decode(text)))
    .on("cdata", (text) => visitor.text?.(text));
}
