/** The row that a callback gets. Used in a nested callback, it is reached by `predecessor`. */
import { isNode, node } from "../../ast/node.js";
import * as make from "../../ast/qql/constructors.js";
import type { Expression, Node, NodeOf, Step } from "../../ast/qql/nodes.js";

/** One call of a callback. */
export interface Row {
  /** The variables of its block so far, in lower case. Nested blocks see them by name. */
  readonly variables: ReadonlySet<string>;
  /** What the whole query is built in. */
  readonly setting: Setting;
}

export interface Setting {
  /** The names of the model's members, in lower case. They would hide a function that is written without `()`. */
  readonly members?: ReadonlySet<string>;
  /** The variables of a parsed query, in lower case. They must not change what an added filter means. */
  readonly foreign?: ReadonlySet<string>;
}

const open: Row[] = [];
const owners = /* @__PURE__ */ new WeakMap<object, Row>();
const functions = /* @__PURE__ */ new WeakSet<object>();

export const currentSetting = (): Setting => open.at(-1)?.setting ?? {};

/** Marks the head of a path as one that reads a row. */
export function owned(head: Expression, row: Row): Expression {
  owners.set(head, row);
  return head;
}

/** A function that is written without `()`. */
export function bareFunction(name: "Count" | "Now", global = false): Expression {
  const made = make.name(name, global);
  if (!global) functions.add(made);
  return made;
}

/** Whether the row is that of a callback around the one that is running. */
export const isOuter = (row: Row): boolean => open.slice(0, -1).includes(row);

/** Runs a callback. With `hops`, what it read of the rows further out is then one `predecessor` further away. */
export function withRow<Made>(row: Row, hops: boolean, callback: () => Made): Made {
  open.push(row);
  let made: Made;
  try {
    made = callback();
  } finally {
    open.pop();
  }
  return hops && open.length > 0 ? (outward(made) as Made) : made;
}

/** A copy of part of a query. What `change` gives replaces a node, whose inside is then left alone. */
function rewritten(value: unknown, change: (part: Expression) => unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((each) => rewritten(each, change));
  const changed = change(value as Expression);
  if (changed || functions.has(value)) return changed ?? value;
  const copy = Object.fromEntries(Object.entries(value).map(([key, field]) => [key, rewritten(field, change)]));
  if (!isNode(copy)) return copy;
  const part = copy as unknown as Node;
  if (part.type === "path") return make.path(part.head, part.steps);
  return part.type === "group" ? make.group(part.of, part.block) : node(copy);
}

function outward(value: unknown): unknown {
  return rewritten(value, (part) => {
    const owner = owners.get(part);
    return owner && (open.includes(owner) ? hop(part, owner) : part);
  });
}

/**
 * A variable holds in its whole block, also before its declaration. So the members and functions of its name that
 * callbacks have read are spelt in the way that it cannot hide. Without a model, such a name may mean the variable.
 */
export function unhidden<Part>(part: Part, variables: readonly string[], { members }: Setting): Part {
  const hidden = members ? variables.filter((name) => members.has(name) || name === "count" || name === "now") : [];
  if (hidden.length === 0) return part;
  const isHidden = (each: Expression): each is NodeOf<"name"> =>
    each.type === "name" && hidden.includes(each.name.toLowerCase());
  const callOf = (each: Expression): unknown =>
    functions.has(each) && isHidden(each) ? make.call(each.name, []) : owners.has(each) ? each : undefined;
  return rewritten(part, (each) => {
    // A nested block has members of its own, which come before the variable.
    if (/^(?:block|group)$/.test(each.type)) return rewritten(each, callOf);
    const owner = owners.get(each);
    return owner && isHidden(each) ? owned(make.override("property", each.name), owner) : callOf(each);
  }) as Part;
}

function hop(head: Expression, owner: Row): Expression {
  const steps: Step[] = "name" in head ? [make.member(head.name)] : head.type === "predecessor" ? [make.outward()] : [];
  return make.path(owned(make.row("predecessor"), owner), steps);
}
