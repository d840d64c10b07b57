// Loaded ahead of the command: kills the process at the change to the disk whose number is KILL_AT.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

let left = Number(process.env.KILL_AT);
for (const name of ["writeFileSync", "fsyncSync", "renameSync", "rmSync"]) {
  const original = fs[name];
  fs[name] = (...inputs) => {
    if (left-- === 0) process.kill(process.pid, "SIGKILL");
    return original(...inputs);
  };
}
syncBuiltinESMExports();
