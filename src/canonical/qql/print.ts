import { SECTIONS } from "../../ast/qql/block.js";
import { rootOf } from "../../ast/qql/constructors.js";
import type {
  Argument,
  BindingNode,
  BlockNode,
  ClassNode,
  Expression,
  Item,
  OrderingNode,
  PathNode,
  Query,
  SnippetNode,
  Step,
} from "../../ast/qql/nodes.js";
import { EQUALITY, levelOf, NOT, PATH, RESERVED, UNARY } from "../../ast/qql/words.js";
import type { CanonicalOptions } from "../print.js";
import { printFormatted } from "./strings.js";

/** The normalized text of handbook 6.5: on one line, or with `pretty` laid out as there. */
export function canonical(query: Query, options?: CanonicalOptions): string {
  const [ast, pretty] = [rootOf(query), options?.pretty ?? false];
  const body = (block: BlockNode): string => (pretty ? `\n${layOut(block)}` : ` ${printBlock(block)}`);
  if (ast.type === "snippets") {
    return ast.snippets.map((snippet) => snippetHead(snippet) + body(snippet.block)).join(pretty ? "\n" : " ");
  }
  const head = (ast.grouped ? "group " : "") + printClass(ast.from);
  const text = body(ast.block);
  return /^\s\{\s\}$/.test(text) ? head : head + text;
}

function snippetHead({ name, parameters }: SnippetNode): string {
  return `dynamic ${printName(name)}${parameters.length > 0 ? `(${parameters.map(printName).join(", ")})` : ""}`;
}

/** A name where a keyword could stand. */
export function printName(name: string): string {
  return RESERVED.has(name.toLowerCase()) ? `@${name}` : name;
}

/** A name after a dot, where only `predecessor` is a keyword. */
export function printMember(name: string): string {
  return /^predecessor$/i.test(name) ? `@${name}` : name;
}

function printClass({ model, name }: ClassNode): string {
  return model === undefined ? printName(name) : `${printName(model)}.${name}`;
}

function sectionsOf(block: BlockNode): { keyword: string; items: string[] }[] {
  const sections = [];
  for (const keyword of SECTIONS) {
    const items = block[keyword];
    if (items && (items.length > 0 || keyword === "distinct" || keyword === "orderby")) {
      sections.push({ keyword, items: items.map((item) => `${printItem(item)};`) });
    }
  }
  return sections;
}

function paging({ offset, limit }: BlockNode): string[] {
  const text = (offset ? ` offset ${printItem(offset)};` : "") + (limit ? ` limit ${printItem(limit)};` : "");
  return text ? [text.slice(1)] : [];
}

const braced = (parts: readonly string[]): string => (parts.length > 0 ? `{ ${parts.join(" ")} }` : "{ }");

function printBlock(block: BlockNode): string {
  return braced([...sectionsOf(block).map(({ keyword, items }) => `${keyword} ${braced(items)}`), ...paging(block)]);
}

function layOut(block: BlockNode): string {
  const sections = sectionsOf(block).map(({ keyword, items }) => {
    const between = /var|where|having/.test(keyword) ? "\n    " : " ";
    return items.length > 0 ? `${keyword}\n  {\n    ${items.join(between)}\n  }` : `${keyword} { }`;
  });
  return `{\n${[...sections, ...paging(block)].map((line) => `  ${line}\n`).join("")}}`;
}

/** The text of anything that stands in a section. */
export function printItem(item: Item | BindingNode | OrderingNode): string {
  switch (item.type) {
    case "binding":
      return `${item.name}:= ${printItem(item.value)}`;
    case "ordering":
      return printItem(item.by) + (item.descending ? " desc" : "");
    case "emptiness":
      return item.empty ? "empty" : "not empty";
    case "number":
      return item.text;
    case "string":
      return `${item.verbatim ? "@" : ""}'${item.value.replaceAll("'", "''")}'`;
    case "formatted":
      return printFormatted(item, printItem);
    case "literal":
      return String(item.value);
    case "parameter":
      return `$${item.name}`;
    case "set":
      return `[${item.items.map(printItem).join(", ")}]`;
    case "name":
      return scoped(item, printName(item.name));
    case "call":
      return scoped(
        item,
        (/^(?:pos|empty)$/i.test(item.name) ? item.name : printName(item.name)) + printArguments(item),
      );
    case "current":
    case "predecessor":
      return scoped(item, item.type);
    case "property":
    case "loadgroup":
      return `${item.type} ${printName(item.name)}`;
    case "macro":
      return item.name;
    case "objects":
      return item.type;
    case "class":
      return `class ${printClass(item)}`;
    case "group":
      return `group ${printItem(item.of)} ${printBlock(item.block)}`;
    case "unary":
      return (item.operator === "-" ? "-" : `${item.operator} `) + operand(item.operand, precedenceOf(item));
    case "operation": {
      const level = precedenceOf(item);
      let text = operand(item.first, level);
      for (const link of item.rest)
        text += ` ${link.operator}${link.operand ? ` ${operand(link.operand, level + 1)}` : ""}`;
      return text;
    }
    case "path":
      return printPath(item);
  }
}

const scoped = ({ global }: { readonly global: boolean }, text: string): string => (global ? `global ${text}` : text);

function precedenceOf(expression: Expression): number {
  if (expression.type === "operation") return expression.rest[0] ? levelOf(expression.rest[0]) : EQUALITY;
  if (expression.type !== "unary") return PATH;
  return expression.operator === "not" ? NOT : UNARY;
}

function operand(expression: Expression, least: number): string {
  const text = printItem(expression);
  return precedenceOf(expression) < least ? `(${text})` : text;
}

function printPath({ head, steps }: PathNode): string {
  const rest = steps.map(printStep).join("");
  // In `class A.B`, A is a model.
  const wouldBeModel = head.type === "class" && head.model === undefined && rest.startsWith(".");
  return operand(head, wouldBeModel ? PATH + 1 : PATH) + rest;
}

function printStep(step: Step): string {
  switch (step.type) {
    case "member":
      return `.${printMember(step.name)}`;
    case "method":
      return `.${printMember(step.name)}${printArguments(step)}`;
    case "outward":
      return ".predecessor";
    case "index":
      return `[${step.positions.map(printItem).join(", ")}]`;
    case "block":
      return ` ${printBlock(step)}`;
  }
}

function printArguments(call: { readonly arguments: readonly Argument[] }): string {
  const each = call.arguments.map(({ name, value }) => (name ? `${printName(name)}: ` : "") + printItem(value));
  return `(${each.join(", ")})`;
}
