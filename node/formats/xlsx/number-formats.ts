// A sheet stores dates, times of day and durations as numbers of days. Only a cell's format tells them apart.
import type { Parts } from "./parts.js";

/** A `stamp` shows a date and a time of day. */
export type NumberKind = "number" | "date" | "stamp" | "clock" | "duration";

/** The formats that a workbook need not spell out, by ranges of their ids. Those from 27 and 50 are East Asian. */
const BUILT_IN: readonly (readonly [from: number, to: number, kind: NumberKind])[] = [
  [46, 46, "duration"],
  [18, 21, "clock"],
  [32, 33, "clock"],
  [45, 47, "clock"],
  [22, 22, "stamp"],
  [14, 17, "date"],
  [27, 36, "date"],
  [50, 58, "date"],
];
/** Quoted and escaped text, padding, and colours, conditions and locales in brackets. */
const LITERAL = /"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am\/pm/gi;

function kindOfCode(code: string): NumberKind {
  const [letters] = code.replace(LITERAL, "").toLowerCase().split(";");
  if (letters.includes("[")) return "duration";
  // A placeholder for digits belongs to a time only as the decimals of its seconds.
  if (/[0#?]/.test(letters.replace(/s[.,]0+/, "s"))) return "number";
  if (/[dy]/.test(letters)) return /[hs]/.test(letters) ? "stamp" : "date";
  if (/[hs]/.test(letters)) return "clock";
  return letters.includes("m") ? "date" : "number";
}

/** What a number means under each of the workbook's cell styles. */
export async function readNumberKinds(parts: Parts, path: string): Promise<NumberKind[]> {
  const spelled = new Map<number, NumberKind>();
  const ids: number[] = [];
  let list = "";
  await parts.visit(path, {
    open(name, attribute) {
      if (name === "numFmts" || name === "cellXfs") list = name;
      if (name === "xf" && list === "cellXfs") ids.push(Number(attribute("numFmtId") ?? 0));
      if (name === "numFmt" && list === "numFmts")
        spelled.set(Number(attribute("numFmtId")), kindOfCode(attribute("formatCode") ?? ""));
    },
    close(name) {
      if (name === list) list = "";
    },
  });
  return ids.map(
    (id) => spelled.get(id) ?? BUILT_IN.find(([from, to]) => id >= from && id <= to)?.[2] ?? "number",
  );
}
