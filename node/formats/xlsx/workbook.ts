// What the sheets of a workbook share.
import { type NumberKind, readNumberKinds } from "./number-formats.js";
import type { Parts } from "./parts.js";

const TRUE = /^(?:1|true)$/;

export interface Sheet {
  readonly name: string;
  readonly path: string;
  readonly isHidden: boolean;
}

export interface Workbook {
  /** Those with cells, which a chart's sheet lacks. */
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  readonly numberKinds: readonly NumberKind[];
  readonly countsFrom1904: boolean;
  /** Whether it asks to be calculated when it is opened, as one does that no spreadsheet has saved. */
  readonly awaitsCalculation: boolean;
}

export async function readWorkbook(parts: Parts): Promise<Workbook> {
  const main = (await parts.relationshipsOf("")).find(({ type }) => type === "officeDocument");
  if (!main?.path.endsWith(".xml")) throw new Error("it has no workbook in XML");
  const related = await parts.relationshipsOf(main.path);
  const sheets: Sheet[] = [];
  let countsFrom1904 = false;
  let awaitsCalculation = false;
  await parts.visit(main.path, {
    open(name, attribute) {
      if (name === "workbookPr") countsFrom1904 ||= TRUE.test(attribute("date1904") ?? "");
      if (name === "calcPr") awaitsCalculation = TRUE.test(attribute("fullCalcOnLoad") ?? "");
      const part = name === "sheet" ? related.find(({ id }) => id === attribute("id")) : undefined;
      if (part?.type !== "worksheet") return;
      const isHidden = (attribute("state") ?? "visible") !== "visible";
      sheets.push({ name: attribute("name") ?? "", path: part.path, isHidden });
    },
  });
  const [strings, styles] = ["sharedStrings", "styles"].map((wanted) =>
    related.find(({ type }) => type === wanted),
  );
  return {
    sheets,
    countsFrom1904,
    awaitsCalculation,
    strings: strings ? await readStrings(parts, strings.path) : [],
    numberKinds: styles ? await readNumberKinds(parts, styles.path) : [],
  };
}

/** Gathers the text of a cell or a shared string from its runs, without its formula or its guide to pronunciation. */
export class Content {
  private gathered = "";
  private isWanted = false;
  private isPhonetic = false;

  open(name: string): void {
    if (name === "rPh") this.isPhonetic = true;
    this.isWanted = (name === "t" || name === "v") && !this.isPhonetic;
  }

  close(name: string): void {
    if (name === "rPh") this.isPhonetic = false;
    this.isWanted = false;
  }

  add(text: string): void {
    if (this.isWanted) this.gathered += text;
  }

  /** A letter that XML cannot hold is written as `_x000D_`. */
  take(): string {
    const { gathered } = this;
    this.gathered = "";
    return gathered.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }
}

async function readStrings(parts: Parts, path: string): Promise<string[]> {
  const strings: string[] = [];
  const content = new Content();
  await parts.visit(path, {
    open: (name) => content.open(name),
    text: (text) => content.add(text),
    close(name) {
      content.close(name);
      if (name === "si") strings.push(content.take());
    },
  });
  return strings;
}
