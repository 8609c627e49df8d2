/** JavaScript source text, for `toBuilderCode`. Strings in it never hold a raw line break, so it can be indented. */

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const WIDTH = 80;
/** Engines and compilers recurse over a chain of calls, so a longer one is cut into runs that `pipe` joins. */
const LONGEST_CHAIN = 100;
const RESERVED =
  /^(arguments|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|eval|export|exports|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|require|return|static|super|switch|this|throw|true|try|typeof|undefined|var|void|while|with|yield)$/;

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
  if (calls.length > LONGEST_CHAIN) {
    return chainCode(
      head,
      runsOf(calls, LONGEST_CHAIN).map((run) => `pipe(${arrowCode("q", chainCode("q", run))})`),
    );
  }
  const parts = calls.map((call) => (call.startsWith("[") ? call : `.${call}`));
  const line = head + parts.join("");
  if (calls.filter(isCall).length < 2 || fits(line)) return line;
  return head + parts.map((part) => (isCall(part) ? indent(`\n${part}`) : part)).join("");
}

const isCall = (code: string): boolean => code.endsWith(")");

/** A field as a link of {@link chainCode}. */
export function fieldCode(name: string): string {
  return isIdentifier(name) ? name : `[${literalCode(name)}]`;
}

/** The items in runs of at most a length. */
export function runsOf<Item>(items: readonly Item[], length: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / length) }, (_, i) => items.slice(i * length, (i + 1) * length));
}

/** The calls for a chain of operators. Neighbours with one method are one call, where it takes many operands. */
export function operatorCalls(
  links: readonly (readonly [method: string, operand: string])[],
  takesMany: readonly string[],
): string[] {
  const calls: [method: string, operands: string[]][] = [];
  for (const [method, operand] of links) {
    const last = calls.at(-1);
    if (last?.[0] === method && takesMany.includes(method) && last[1].length < 1000) last[1].push(operand);
    else calls.push([method, [operand]]);
  }
  return calls.map(([method, operands]) => callCode(method, operands));
}

/** Gives each name in the data a distinct name for a constant. `taken` are those that the module uses otherwise. */
export function constantNames(taken: readonly string[]): (name: string) => string {
  const used = new Set(taken);
  return (name) => {
    const stem = name.replace(/[^\w$]+/g, "_").replace(/^(?=\d|$)/, "_");
    let candidate = RESERVED.test(stem) ? `${stem}_` : stem;
    for (let suffix = 2; used.has(candidate); suffix++) candidate = `${stem}${suffix}`;
    used.add(candidate);
    return candidate;
  };
}

function bracketed(open: string, items: readonly string[], close: string, pad = ""): string {
  if (items.length === 0) return open + close;
  const line = open + pad + items.join(", ") + pad + close;
  return fits(line) ? line : `${open}${indent(items.map((item) => `\n${item},`).join(""))}\n${close}`;
}

const fits = (line: string): boolean => line.length <= WIDTH && !line.includes("\n");
const indent = (text: string): string => text.replaceAll("\n", "\n  ");
