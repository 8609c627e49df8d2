/** An operator between two operands. `like` is a synonym, and is stored as `~`. */
export type Operator =
  | "implies"
  | "or"
  | "xor"
  | "and"
  | "="
  | "!="
  | "~"
  | "!~"
  | "<"
  | "<="
  | ">"
  | ">="
  | "in"
  | "contains"
  | "is"
  | "+"
  | "-"
  | "*"
  | "/"
  | "div"
  | "mod";

/** `"text"`, `1.5`, `true` or `null`. A date such as `@2024-01-31` is a string. */
export interface LiteralNode {
  /** The kind of node. */
  readonly type: "literal";
  /** A number is never negative: `-1` is a {@link UnaryNode}. */
  readonly value: string | number | boolean | null;
}

/** `$this`, `$index`, `$rows`, a scalar definition, or a parameter. */
export interface VariableNode {
  /** The kind of node. */
  readonly type: "variable";
  /** Without the `$`. */
  readonly name: string;
}

/** `[a, b]` */
export interface ArrayNode {
  /** The kind of node. */
  readonly type: "array";
  /** In written order. */
  readonly elements: readonly Expression[];
}

/** `{ key: value }` */
export interface ObjectNode {
  /** The kind of node. */
  readonly type: "object";
  /** In written order. */
  readonly entries: readonly EntryNode[];
}

/** `key: value`, in an object or a call source. */
export interface EntryNode {
  /** The kind of node. */
  readonly type: "entry";
  /** Any text. */
  readonly key: string;
  /** What the key holds, once collapsed. */
  readonly value: Expression;
}

/** `-x` or `+x` */
export interface UnaryNode {
  /** The kind of node. */
  readonly type: "unary";
  /** The sign. */
  readonly operator: "-" | "+";
  /** What it applies to. */
  readonly operand: Expression;
}

/** An operator and what stands to its right. */
export interface OperationLink {
  /** The operator. */
  readonly operator: Operator;
  /** Its right operand. */
  readonly operand: Expression;
}

/** Operators of one precedence level, such as `a + b - c`. They group to the left, but `implies` to the right. */
export interface OperationNode {
  /** The kind of node. */
  readonly type: "operation";
  /** The leftmost operand. */
  readonly first: Expression;
  /** The others, at least one. */
  readonly rest: readonly OperationLink[];
}

/** Steps from the focus, such as `name` or `tags.first()`, or from another value, such as `$this["a-b"].c`. */
export interface PathNode {
  /** The kind of node. */
  readonly type: "path";
  /** Where the steps start. Absent: at the focus. */
  readonly from?: Expression;
  /** At least one. */
  readonly steps: readonly Step[];
}

/** `name` or `.name` */
export interface FieldNode {
  /** The kind of node. */
  readonly type: "field";
  /** The key that is read. */
  readonly name: string;
}

/** `[0]` or `["key"]` */
export interface IndexNode {
  /** The kind of node. */
  readonly type: "index";
  /** A position or a key. */
  readonly index: Expression;
}

/** `name(…)` or `.name(…)` */
export interface CallNode {
  /** The kind of node. */
  readonly type: "call";
  /** A built-in function, a defined one, or one of the host's. */
  readonly name: string;
  /** The arguments. */
  readonly args: readonly Expression[];
}

/** One step of a {@link PathNode}. */
export type Step = FieldNode | IndexNode | CallNode;

/** A d2path expression. */
export type Expression = LiteralNode | VariableNode | ArrayNode | ObjectNode | UnaryNode | OperationNode | PathNode;

/** Any node of a d2path expression. */
export type ExpressionPart = Expression | Step | EntryNode;
