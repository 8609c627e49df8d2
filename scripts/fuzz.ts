/** The long fuzz run: `npm run fuzz -- [language…] [--inputs N] [--seed N]`. */
import { existsSync, readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { type FuzzTarget, fuzz } from "../tests/support/fuzz.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { inputs: { type: "string", default: "1000000" }, seed: { type: "string", default: "1" } },
});
const languages = readdirSync("tests").filter((name) => existsSync(`tests/${name}/fuzz-targets.ts`));

for (const language of positionals.length > 0 ? positionals : languages) {
  const { targets }: { targets: FuzzTarget[] } = await import(`../tests/${language}/fuzz-targets.ts`);
  for (const target of targets) {
    const { parsed, evaluated, faults } = fuzz(target, Number(values.inputs), Number(values.seed));
    for (const fault of faults) console.error(`${fault}\n`);
    const inputs = faults.length > 0 ? `at most ${values.inputs}` : values.inputs;
    console.log(`${target.name}: ${inputs} inputs, ${parsed} parsed, ${evaluated} evaluated, ${faults.length} faults`);
    if (faults.length > 0) process.exitCode = 1;
  }
}
