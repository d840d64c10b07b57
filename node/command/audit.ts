import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Command, CommanderError } from "commander";
import { type AuditOptions, auditLeakage } from "../../index.js";
import { Feature } from "../../src/engine/feature.js";
import type { AuditSubject } from "../../src/evaluate/subject.js";
import { listNames } from "../../src/wording.js";
import { counted, fileError, messageOf } from "../faults.js";
import { DATA_ARGUMENT, withInputFlags } from "./flags.js";
import { type LabelFlags, onLabelledFile, withLabelFlags } from "./label.js";
import { alignColumns, print, say } from "./output.js";
import { readFeature } from "./state-file.js";
import { numberOrText, type RoleFlags, withRoleFlags } from "./whole-file.js";

/** Not 1, so that a script can tell a leak from an error. */
const LEAK_STATUS = 2;
const MODULE_PATH = /\.[cm]?[jt]s$/i;

interface AuditFlags
  extends RoleFlags,
    LabelFlags,
    Pick<AuditOptions, "cuts" | "tolerance" | "copyThreshold" | "seed"> {
  readonly export: string;
}

export function defineAudit(program: Command): void {
  const command = program
    .command("audit")
    .description(
      `find the columns that see the future or the target; exits with ${LEAK_STATUS} if there is one`,
    )
    .argument("<subject>", "a pipeline or state file, or a module that exports a function or a feature")
    .argument(...DATA_ARGUMENT)
    .option("--export <name>", "which export of a module to audit", "default")
    .option("--cuts <count>", "the most points at which later rows are cut and altered", numberOrText)
    .option("--tolerance <share>", "the relative change that counts as rounding", numberOrText)
    .option(
      "--copy-threshold <r>",
      "the correlation from which a column is a copy of the target",
      numberOrText,
    )
    .option("--seed <number>", "seeds the cuts and the altered values", numberOrText)
    .action(audit);
  withInputFlags(withLabelFlags(withRoleFlags(command)));
}

async function audit(subjectPath: string, dataPath: string, flags: AuditFlags): Promise<void> {
  const { time, groupBy, labelDelay, cuts, tolerance, copyThreshold, seed } = flags;
  const options = { time, groupBy, labelDelay, cuts, tolerance, copyThreshold, seed };
  const subject = MODULE_PATH.test(subjectPath)
    ? await importSubject(subjectPath, flags.export)
    : (await readFeature(subjectPath, "either", flags)).feature;
  // A feature that may return no row is read from a file as any other is.
  const feature = subject instanceof Feature ? (subject as Feature) : undefined;
  const result = await onLabelledFile(dataPath, flags, feature, (data, target) =>
    auditLeakage(subject, data, { ...options, target }),
  );

  const { leaks, probes, skipped } = result;
  if (flags.json) await print(`${JSON.stringify(result, null, 2)}\n`);
  else if (leaks.length > 0) {
    const lines = leaks.map(({ column, row, kind, message }) => [column, String(row), kind, message]);
    await print(alignColumns([["column", "row", "kind", "evidence"], ...lines]));
  }
  const finding = leaks.length > 0 ? `Found leaks in ${counted(leaks.length, "column")}` : "Found no leak";
  say(`${finding} with ${counted(probes, "probe")}.${skipped > 0 ? ` It threw in ${skipped} more.` : ""}`);
  if (leaks.length > 0) throw new CommanderError(LEAK_STATUS, "nopeek.leak", finding);
}

async function importSubject(path: string, name: string): Promise<AuditSubject> {
  const exported: Record<string, unknown> = await import(pathToFileURL(resolve(path)).href).catch((error) => {
    throw fileError(path, `it cannot be imported: ${messageOf(error)}`, error);
  });
  const subject = exported[name];
  // The audit checks what a function returns.
  if (typeof subject === "function" || subject instanceof Feature) return subject as AuditSubject;
  const reason = `its export "${name}" must be a function from a Frame to a table, or a feature made with this copy of nopeek. It exports: ${listNames(Object.keys(exported)) || "nothing"}. Choose with --export.`;
  throw fileError(path, reason);
}
