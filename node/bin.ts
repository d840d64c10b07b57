#!/usr/bin/env node

// With nobody left to read a message, there is nothing to add.
process.stderr.on("error", () => {});
// These two run again and again, so they have a bundle of their own, which loads only what the pipeline uses.
const { runProgram } = ["fit", "transform"].includes(process.argv[2])
  ? await import("./command/core-program.js")
  : await import("./command/program.js");
process.exitCode = await runProgram(process.argv);
