import { NopeekError, placeText, type WarningCode } from "../errors.js";
import type { Settings } from "../options/settings.js";
import type { Undo } from "../state/journal.js";

// TypeScript keeps this global's types with each host's.
declare const console: { warn(message: string): void };

/** Something that is legal, but nearly always a mistake. */
export interface Warning {
  readonly code: WarningCode;
  /** What is wrong and what to do. It starts with the step and the column. */
  readonly message: string;
  readonly step: string;
  readonly column: string | undefined;
}

/** A warning as a step raises it. */
export interface Concern {
  readonly code: WarningCode;
  readonly reason: string;
  readonly column?: string;
}

export type Warn = (concern: Concern) => void;

/** The warnings of one fitted feature, each once. */
export class WarningLog {
  readonly entries: { readonly warning: Warning; readonly isSilent: boolean }[] = [];
  private isLoading = false;

  raise({ code, reason, column }: Concern, step: string, { onWarning }: Pick<Settings, "onWarning">): void {
    const isSame = (other: Warning): boolean =>
      other.code === code && other.column === column && (column !== undefined || other.step === step);
    if (this.entries.some(({ warning }) => isSame(warning))) return;
    const policy = this.isLoading ? "ignore" : onWarning;
    if (policy === "throw") throw new NopeekError(code, `${reason} [${code}]`, { step, column });
    const warning = { code, message: placeText({ step, column }) + reason, step, column };
    this.entries.push({ warning, isSilent: policy === "ignore" });
  }

  /** What a saved state shows was reported when it was made. It is listed again, and no more. */
  whileLoading<Result>(load: () => Result): Result {
    this.isLoading = true;
    const result = load();
    this.isLoading = false;
    return result;
  }

  checkpoint(): Undo {
    const { length } = this.entries;
    return () => {
      this.entries.length = length;
    };
  }
}

/** Prints each of a feature's warnings once, however often it is fitted. */
export class WarningPrinter {
  /** Set on the copies that the library makes for its own use. */
  isMuted = false;
  private readonly printed = new Set<string>();
  private log: WarningLog | undefined = undefined;
  private count = 0;

  printNew(log: WarningLog): void {
    if (log === this.log && log.entries.length === this.count) return;
    this.log = log;
    this.count = log.entries.length;
    for (const { warning, isSilent } of log.entries) {
      if (isSilent || this.isMuted || this.printed.has(warning.message)) continue;
      this.printed.add(warning.message);
      console.warn(`nopeek: ${warning.message} [${warning.code}]`);
    }
  }
}

/** How a function that has no `warnings` of its own warns. */
export function directWarn(step: string, settings: Pick<Settings, "onWarning">): Warn {
  const log = new WarningLog();
  const printer = new WarningPrinter();
  return (concern) => {
    log.raise(concern, step, settings);
    printer.printNew(log);
  };
}
