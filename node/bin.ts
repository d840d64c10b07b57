#!/usr/bin/env node
import { runProgram } from "./command/program.js";

process.exitCode = await runProgram(process.argv);
