/** Compiles Daf's AssemblyScript kernels into a TypeScript module, so that they ship as code and need no loader. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const FOLDER = "src/eval/daf/assembly";
const TARGET = "src/eval/daf/kernels/wasm.generated.ts";
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--importMemory"];

const inputs = [...readdirSync(FOLDER).map((name) => `${FOLDER}/${name}`), "scripts/build-wasm.ts"];
const hash = createHash("sha256");
for (const path of inputs.sort()) hash.update(readFileSync(path));
const header = `// Made by scripts/build-wasm.ts from sources with the hash ${hash.digest("hex").slice(0, 16)}.\n`;

if (!existsSync(TARGET) || !readFileSync(TARGET, "utf8").startsWith(header)) {
  const { main } = await import("assemblyscript/asc");
  const { error } = await main([`${FOLDER}/index.ts`, "--outFile", "kernels.wasm", ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_, binary) => {
      const base64 = Buffer.from(binary).toString("base64");
      writeFileSync(TARGET, `${header}export const WASM_BASE64: string = "${base64}";\n`);
    },
  });
  if (error) throw error;
}
