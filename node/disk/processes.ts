// Whether the process that made a file still runs. Its number alone cannot tell, since numbers are used again.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { systemCode } from "../faults.js";

/** Ages come in whole seconds, and some disks round a file's time down to two. */
const CLOCK_SLACK_MS = 5000;
const QUERY_MS = 5000;

/** `started` is what `statusOf` gave the process itself, and `seenAt` a time at which it ran. */
export function isRunning(pid: number, started: string, seenAt: number): boolean {
  // A killed process lingers as a zombie until its parent asks.
  const status = started === "" ? undefined : statusOf(pid);
  if (status) return status.state !== "Z" && status.started === started;
  if (!exists(pid)) return false;
  const silence = Date.now() - seenAt - CLOCK_SLACK_MS;
  return silence <= 0 || (ageOf(pid) ?? silence) >= silence;
}

/** Known on Linux only. */
export function statusOf(pid: number): { state: string; started: string } | undefined {
  try {
    const line = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = line.slice(line.lastIndexOf(")") + 2).split(" ");
    return { state: fields[0], started: fields[19] };
  } catch {
    return undefined;
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === "EPERM";
  }
}

/** The milliseconds for which a process has run, if the system tells. */
function ageOf(pid: number): number | undefined {
  const [program, ...words] =
    process.platform === "win32"
      ? [
          "powershell",
          "-NoProfile",
          "-Command",
          `((Get-Date) - (Get-Process -Id ${pid}).StartTime).ToString('d\\-hh\\:mm\\:ss')`,
        ]
      : ["ps", "-o", "etime=", "-p", String(pid)];
  try {
    const answer = execFileSync(program, words, { encoding: "latin1", stdio: "pipe", timeout: QUERY_MS });
    const parts = /^(?:(\d+)-)?(?:(\d+):)?(\d+):(\d+)$/.exec(answer.trim());
    if (!parts) return undefined;
    const [days, hours, minutes, seconds] = parts.slice(1).map((part) => Number(part ?? 0));
    return 1000 * (60 * (60 * (24 * days + hours) + minutes) + seconds);
  } catch {
    return undefined;
  }
}
