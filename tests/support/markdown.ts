import ts from "typescript";

export interface CodeBlock {
  /** What follows the opening fence, such as `ts no-run`. */
  readonly info: string;
  readonly code: string;
  /** The line of the page on which the code starts, from 1. */
  readonly line: number;
}

export function codeBlocks(page: string): CodeBlock[] {
  return Array.from(page.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm), ({ 1: info = "", 2: code = "", index }) => ({
    info: info.trim(),
    code,
    line: page.slice(0, index).split("\n").length + 1,
  }));
}

/** The blocks as one module, each on the lines that it has in the page. */
export function moduleOf(blocks: readonly CodeBlock[]): string {
  const text = blocks.reduce((done, { code, line }) => done + "\n".repeat(line - done.split("\n").length) + code, "");
  return `${text}\nexport {};`;
}

/** JavaScript in which `expression; // => value` asserts the value, which may go on in further comment lines. */
export function withAssertions(source: string): string {
  const file = ts.createSourceFile("page.ts", source, ts.ScriptTarget.ES2022, true);
  let asserted = 0;
  const statements = file.statements.map((statement) => {
    const comment = /^\s*\/\/ =>(.*(?:\n\/\/ [ \]})].*)*)/.exec(source.slice(statement.end))?.[1];
    if (comment === undefined || !ts.isExpressionStatement(statement)) return statement.getText();
    asserted++;
    return `assertSame(${statement.expression.getText()}, (${comment.replaceAll("\n//", "\n")}\n));`;
  });
  if (asserted !== source.split("// =>").length - 1) throw new Error("each // => must follow a top-level expression");
  const text = ['import { deepStrictEqual as assertSame } from "node:assert";', ...statements].join("\n");
  return ts.transpile(text, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext });
}

/** The commands of a console block, each with the output shown below it. A line that ends in `\` goes on. */
export function commandsOf(code: string): { command: string; output: string }[] {
  return code
    .split(/^\$ /m)
    .slice(1)
    .map((entry) => {
      const [, command = "", output = ""] = /^((?:.*\\\n)*.*)\n?([\s\S]*)$/.exec(entry) ?? [];
      return { command, output };
    });
}
