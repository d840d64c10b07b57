// The flags of every command that reads or writes a table.
import { fstatSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { parseOptions } from "../../src/options/parse.js";
import { STANDARD_STREAM } from "../disk/source.js";
import { fileError } from "../faults.js";
import { INPUT_FORMATS, type InputFormat } from "../formats/choose.js";
import { FORM_OPTIONS, type FormOptions, OUTPUT_FORMATS, type OutputFormat } from "../table/options.js";
import { outputFormatOf, TableWriter } from "../table/write.js";
import { say } from "./output.js";

export interface InputFlags extends Omit<FormOptions, "format"> {
  readonly inputFormat?: InputFormat;
}

export interface OutputFlags {
  readonly output?: string;
  readonly format?: OutputFormat;
  readonly rawText?: boolean;
}

export interface WorkerFlags {
  readonly threads?: number;
  readonly redis?: string;
}

export const THREADS_FLAG = [
  "--threads <n>",
  "how many threads to compute on; by default all cores, where the work is large enough",
  positiveCount,
] as const;

export function redisFlag(): Option {
  return new Option("--redis <url>", "send the work to the workers of this Redis").conflicts("threads");
}

export function positiveCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number of at least 1.");
}

export const DATA_ARGUMENT = [
  "<data>",
  "a CSV, TSV, JSON, JSON Lines, Parquet, Arrow or xlsx file, which may be zipped; - is standard input",
] as const;

export function commaList(text: string): string[] {
  return text.split(",").map((item) => item.trim());
}

export function withInputFlags(command: Command): Command {
  return command
    .optionsGroup("Reading, where the file is ambiguous:")
    .option(
      "--date-format <format>",
      "dmy, mdy, ymd, a pattern such as DD/MM/YYYY, or s, ms, us, ns, serial, compact, period, count",
    )
    .option("--decimal <mark>", 'the decimal mark: "." or ","')
    .option("--delimiter <character>", 'what separates the cells; "tab" for a tab')
    .option("--encoding <name>", "such as windows-1251 or shift_jis")
    .option("--timezone <zone>", "the zone of times that name none, such as America/New_York")
    .option("--names <a,b,c>", "the columns of a file with no header", commaList)
    .option("--sheet <name>", "the sheet of a workbook")
    .option(
      "--time-from <a,b>",
      "the columns that together hold the time, such as a date and a time of day",
      commaList,
    )
    .option("--missing-values <a,b>", "what else stands for a missing value, such as -9999", commaList)
    .addOption(new Option("--input-format <format>", "the format of the data").choices(INPUT_FORMATS));
}

export function withOutputFlags(command: Command): Command {
  return command
    .optionsGroup("Writing:")
    .option("-o, --output <file>", "write the features to this file, not to standard output")
    .addOption(
      new Option("--format <format>", "the format, in place of the extension's").choices(OUTPUT_FORMATS),
    )
    .option("--raw-text", "do not escape text that a spreadsheet would run as a formula");
}

export function formOptions(flags: InputFlags): FormOptions {
  const { inputFormat: format, delimiter, decimal, encoding, dateFormat, timezone, names, sheet } = flags;
  const { timeFrom, missingValues } = flags;
  return parseOptions(
    FORM_OPTIONS,
    { format, delimiter, decimal, encoding, dateFormat, timezone, names, sheet, timeFrom, missingValues },
    "the flags",
  );
}

export function outputFormat({ output = STANDARD_STREAM, format }: OutputFlags): OutputFormat {
  return format ?? outputFormatOf(output);
}

export function openWriter({ output = STANDARD_STREAM, format, rawText = false }: OutputFlags): TableWriter {
  if (output === STANDARD_STREAM && process.stdout.isTTY && (format === "parquet" || format === "arrow")) {
    throw fileError("standard output", `a terminal cannot show ${format}. Name a file with -o.`);
  }
  return new TableWriter(output, { format, rawText, notify: say });
}

/** Refuses to write over a file that is read, or twice to one file, by whatever name, link or redirection. */
export function requireDistinct(read: readonly string[], written: readonly string[]): void {
  const used = read.map((path) => identityOf(path, 0));
  for (const path of written) {
    const identity = identityOf(path, 1);
    if (identity !== undefined && used.includes(identity)) {
      const name = path === STANDARD_STREAM ? "standard output" : path;
      throw fileError(name, "the command would write over a file that it also uses. Choose another name.");
    }
    used.push(identity);
  }
}

/** Undefined for a terminal, a pipe or a device, which nothing overwrites. */
function identityOf(path: string, descriptor: number): string | undefined {
  try {
    const stats =
      path === STANDARD_STREAM ? fstatSync(descriptor, { bigint: true }) : statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return path === STANDARD_STREAM ? undefined : resolve(path);
  }
}
