import { resolve } from "node:path";
import ts from "typescript";

const ROOT = resolve(import.meta.dirname, "../..");

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2023.d.ts", "lib.dom.d.ts"],
  module: ts.ModuleKind.NodeNext,
  types: ["node"],
  typeRoots: [resolve(ROOT, "node_modules/@types")],
  resolveJsonModule: true,
  skipLibCheck: true,
  noEmit: true,
};

const parsedFiles = new Map<string, ts.SourceFile | undefined>();

/** A strict program of modules that are given as text. They import the built package by name, as a user's would. */
function programOf(modules: Readonly<Record<string, string>>): { program: ts.Program; files: ts.SourceFile[] } {
  const texts = new Map(
    Object.entries(modules).map(([name, text]) => [resolve(ROOT, name).replaceAll("\\", "/"), text]),
  );
  const disk = ts.createCompilerHost(OPTIONS);
  const host: ts.CompilerHost = {
    ...disk,
    fileExists: (path) => texts.has(path) || disk.fileExists(path),
    getSourceFile(path, options) {
      const text = texts.get(path);
      if (text !== undefined) return ts.createSourceFile(path, text, options, true);
      if (!parsedFiles.has(path)) parsedFiles.set(path, disk.getSourceFile(path, options));
      return parsedFiles.get(path);
    },
  };
  const program = ts.createProgram([...texts.keys()], OPTIONS, host);
  return { program, files: [...texts.keys()].map((path) => program.getSourceFile(path)!) };
}

export interface Compiled {
  /** Each as `file:line: message`. */
  readonly errors: string[];
  /** The type instantiations that checking these modules took. */
  readonly instantiations: number;
  /** The types of a module's top-level constants, by name, as the compiler prints them. */
  typesIn(name: string): Record<string, string>;
}

/** Type-checks modules, given as file name (`"a.ts"`, imported as `"./a.js"`) to text. */
export function compile(modules: Readonly<Record<string, string>>): Compiled {
  const { program, files } = programOf(modules);
  const errors = files
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(({ file, start = 0, messageText }) => {
      const place = `${file?.fileName.split("/").at(-1)}:${(file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1}`;
      return `${place}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
    });
  const typesIn = (name: string): Record<string, string> => {
    const checker = program.getTypeChecker();
    const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias;
    return Object.fromEntries(
      files[Object.keys(modules).indexOf(name)]!.statements.filter(ts.isVariableStatement)
        .flatMap((statement) => statement.declarationList.declarations)
        .map(({ name: id }) => [id.getText(), checker.typeToString(checker.getTypeAtLocation(id), undefined, flags)]),
    );
  };
  return { errors, instantiations: program.getInstantiationCount(), typesIn };
}
