#!/usr/bin/env node
import { report } from "./failure.js";
import { runProgram } from "./program.js";

try {
  await runProgram(process.argv.slice(2));
} catch (thrown) {
  process.exitCode = report(thrown);
}
