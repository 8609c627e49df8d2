/** The rules of docs/architecture.md on what may import what. */
import { posix } from "node:path";
import ts from "typescript";

const LAYERS: Readonly<Record<string, readonly string[]>> = {
  core: [],
  ast: ["core"],
  types: ["core", "ast"],
  parse: ["core", "ast"],
  canonical: ["core", "ast"],
  builders: ["core", "ast", "types", "canonical"],
  eval: ["core", "ast", "types", "canonical"],
  sources: ["core", "ast", "types", "parse", "canonical", "eval"],
  entry: ["core", "ast", "types", "parse", "canonical", "builders", "eval", "sources"],
  cli: ["entry"],
  playground: ["entry"],
};

/** Entry points that serve a language of another name. */
const SERVES: Readonly<Record<string, string>> = { d2path: "d2ql", sql: "qql" };

type Graph = ReadonlyMap<string, readonly string[]>;

function layerOf(path: string): string {
  const [top = "", layer = ""] = path.split("/");
  if (top !== "src") return top;
  return layer.endsWith(".ts") ? "entry" : layer;
}

function importsOf(path: string, text: string): string[] {
  return ts.preProcessFile(text).importedFiles.map(({ fileName }) => {
    if (fileName.startsWith(".")) return posix.join(posix.dirname(path), fileName).replace(/\.js$/, ".ts");
    return fileName.replace(/^querent$/, "src/index.ts").replace(/^querent\/(\w+)$/, "src/$1.ts");
  });
}

/** The faults of a tree, given as path to source text. */
export function importFaults(files: Readonly<Record<string, string>>): string[] {
  const graph: Graph = new Map(Object.entries(files).map(([path, text]) => [path, importsOf(path, text)]));
  const languages = new Set([...graph.keys()].flatMap((path) => /^src\/ast\/(\w+)\//.exec(path)?.[1] ?? []));
  const languageOf = (path: string): string | undefined => {
    const name = /^src\/(?:\w+\/(\w+)\/|(\w+)\.ts$)/.exec(path)?.slice(1).join("") ?? "";
    return [SERVES[name], name].find((candidate) => candidate && languages.has(candidate));
  };
  const isNodeOnly = (path: string): boolean => /^node:|^src\/(cli\/|node\.ts$|.*\/node\/)/.test(path);
  const problem = (from: string, to: string): string | undefined => {
    if (isNodeOnly(to) && !isNodeOnly(from)) return "only querent/node and the CLI may need Node.js";
    if (!graph.has(to)) return undefined;
    const [layer, target] = [layerOf(from), layerOf(to)];
    if (layer !== target && !LAYERS[layer]?.includes(target)) return `${layer} may not import ${target}`;
    const joinsLanguages = LAYERS[layer]?.includes("entry") || (layer === "entry" && !languageOf(from));
    const isForeign = languageOf(to) !== undefined && languageOf(to) !== languageOf(from);
    return isForeign && !joinsLanguages ? "a language's code is for that language alone" : undefined;
  };
  const faults = [...graph].flatMap(([from, targets]) =>
    targets.flatMap((to) => (problem(from, to) ? `${from} imports ${to}: ${problem(from, to)}` : [])),
  );
  return faults.concat(cyclesOf(graph));
}

function cyclesOf(graph: Graph): string[] {
  const cycles: string[] = [];
  const done = new Set<string>();
  const visit = (path: string, trail: readonly string[]): void => {
    if (trail.includes(path)) cycles.push(`cycle: ${[...trail.slice(trail.indexOf(path)), path].join(" > ")}`);
    if (trail.includes(path) || done.has(path)) return;
    for (const target of new Set(graph.get(path))) visit(target, [...trail, path]);
    done.add(path);
  };
  for (const path of graph.keys()) visit(path, []);
  return cycles;
}
