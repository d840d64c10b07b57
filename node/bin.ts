#!/usr/bin/env node
import { runProgram } from "./command/program.js";

// With nobody left to read a message, there is nothing to add.
process.stderr.on("error", () => {});
process.exitCode = await runProgram(process.argv);
