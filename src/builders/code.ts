/** JavaScript source text, for `toBuilderCode`. Strings in it never hold a raw line break, so it can be indented. */

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const WIDTH = 80;

export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(name);
}

/** A literal: a string, number, bigint, boolean or null. */
export function literalCode(value: string | number | bigint | boolean | null): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : String(value);
}

/** `target.name`, or `target["name"]` where the name is no identifier. */
export function memberCode(target: string, name: string): string {
  return isIdentifier(name) ? `${target}.${name}` : `${target}[${literalCode(name)}]`;
}

/** `callee(a, b)`, with an argument a line if they do not fit on one. */
export function callCode(callee: string, ...argumentLists: readonly (string | readonly string[])[]): string {
  const items = argumentLists.flat();
  return callee + (items.length === 1 ? `(${items[0]})` : bracketed("(", items, ")"));
}

export function arrayCode(items: readonly string[]): string {
  return bracketed("[", items, "]");
}

/** An object literal. JavaScript puts keys like `"1"` first, so it keeps the order only if {@link keepsOrder}. */
export function objectCode(entries: readonly (readonly [key: string, code: string])[]): string {
  const key = (name: string): string => {
    if (name === "__proto__") return '["__proto__"]';
    return isIdentifier(name) ? name : literalCode(name);
  };
  return bracketed(
    "{",
    entries.map(([name, code]) => `${key(name)}: ${code}`),
    "}",
    " ",
  );
}

/** Whether an object literal with these keys gives them all back, in this order. */
export function keepsOrder(keys: readonly string[]): boolean {
  const kept = Object.keys(Object.fromEntries(keys.map((key) => [key, 0])));
  return keys.every((key, i) => key === kept[i]);
}

/** `(parameters) => body` */
export function arrowCode(parameters: string, body: string): string {
  return `(${parameters}) => ${body.startsWith("{") ? `(${body})` : body}`;
}

/** `head.a(…).b(…)`, with a call a line if they do not fit on one. */
export function chainCode(head: string, calls: readonly string[]): string {
  const line = head + calls.map((call) => `.${call}`).join("");
  return calls.length < 2 || fits(line) ? line : head + calls.map((call) => indent(`\n.${call}`)).join("");
}

function bracketed(open: string, items: readonly string[], close: string, pad = ""): string {
  if (items.length === 0) return open + close;
  const line = open + pad + items.join(", ") + pad + close;
  return fits(line) ? line : `${open}${indent(items.map((item) => `\n${item},`).join(""))}\n${close}`;
}

const fits = (line: string): boolean => line.length <= WIDTH && !line.includes("\n");
const indent = (text: string): string => text.replaceAll("\n", "\n  ");
