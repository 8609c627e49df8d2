/** The row that a callback gets. Used in a nested callback, it is reached by `predecessor`. */
import { isNode, node } from "../../ast/node.js";
import * as make from "../../ast/qql/constructors.js";
import type { Expression, Node, Step } from "../../ast/qql/nodes.js";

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

export const currentSetting = (): Setting => open.at(-1)?.setting ?? {};

/** Marks the head of a path as one that reads a row. */
export function owned(head: Expression, row: Row): Expression {
  owners.set(head, row);
  return head;
}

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

function outward(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(outward);
  const owner = owners.get(value);
  if (owner) return open.includes(owner) ? hop(value as Expression, owner) : value;
  const copy = Object.fromEntries(Object.entries(value).map(([key, field]) => [key, outward(field)]));
  if (!isNode(copy)) return copy;
  const part = copy as unknown as Node;
  if (part.type === "path") return make.path(part.head, part.steps);
  return part.type === "group" ? make.group(part.of, part.block) : node(copy);
}

function hop(head: Expression, owner: Row): Expression {
  const steps: Step[] = "name" in head ? [make.member(head.name)] : head.type === "predecessor" ? [make.outward()] : [];
  return make.path(owned(make.row("predecessor"), owner), steps);
}
