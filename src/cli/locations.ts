/** Places in the installed package. Every file of the CLI's bundle lies directly in dist/cli. */
import { fileURLToPath } from "node:url";

const place = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const MANIFEST = place("package.json");
export const PLAYGROUND = place("dist/playground");
export const REPL_ENGINE = place("dist/cli/engine.js");
export const exampleData = (language: string): string => place(`examples/data/${language}.json`);
