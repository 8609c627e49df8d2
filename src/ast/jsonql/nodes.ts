import type { Link } from "../chain.js";
import type { HasAst } from "../node.js";

/** A JSON value that is neither a list nor an object. */
export type Scalar = null | boolean | number | string;

/** A constant: `'text'`, `-1.5`, `true`, `null`. The reference `@user:1` is the string `'user:1'`. */
export interface LiteralNode {
  /** The kind of node. */
  readonly type: "literal";
  /** The constant. */
  readonly value: Scalar;
}

/** A bind variable: `:name`. */
export interface ParameterNode {
  /** The kind of node. */
  readonly type: "parameter";
  /** The name, without the colon. */
  readonly name: string;
}

/** The id of a variable: `?post`, or `id` for the subject. */
export interface VariableNode {
  /** The kind of node. */
  readonly type: "variable";
  /** The label, without the question mark. Absent for the subject. */
  readonly label?: string;
}

/** A property, or a path through references: `title`, `?post.author.name`. */
export interface PropertyNode {
  /** The kind of node. */
  readonly type: "property";
  /** The variable that it starts from. Absent for the subject. */
  readonly label?: string;
  /** One name or more. */
  readonly path: readonly string[];
  /** Whether it ends in `.id`, which keeps DEPTH from expanding it. */
  readonly id?: true;
}

/** A variable with a condition of its own: `{?user, karma > 100}`. */
export interface JoinNode {
  /** The kind of node. */
  readonly type: "join";
  /** The name of its subject. */
  readonly label?: string;
  /** What its subject must meet. */
  readonly condition: Expression;
}

/** A call of a function or an aggregate. */
export interface CallNode {
  /** The kind of node. */
  readonly type: "call";
  /** The name of the function. */
  readonly name: string;
  /** The arguments. Only `count` takes `*`. */
  readonly arguments: readonly (Expression | WildcardNode)[];
}

/** `not x`, `-x`, or `maybe x`, where `x` is a property or the condition of an outer join. */
export interface PrefixNode {
  /** The kind of node. */
  readonly type: "prefix";
  /** The operator. */
  readonly operator: "maybe" | "not" | "-";
  /** What it applies to. */
  readonly operand: Expression;
}

/** `a and b and …`, or `a or b or …`. */
export interface LogicalNode {
  /** The kind of node. */
  readonly type: "logical";
  /** The operator. */
  readonly operator: "and" | "or";
  /** Two or more. */
  readonly operands: readonly Expression[];
}

/** The operators that compare two values. */
export type ComparisonOperator = "=" | "!=" | "<" | "<=" | ">" | ">=";

/** `a = b`, `a < b`, and so on. */
export interface ComparisonNode {
  /** The kind of node. */
  readonly type: "comparison";
  /** The left side. */
  readonly left: Expression;
  /** The operator. */
  readonly operator: ComparisonOperator;
  /** The right side. */
  readonly right: Expression;
}

/** `a in (b, c)`, or `a not in (b, c)`. */
export interface MembershipNode {
  /** The kind of node. */
  readonly type: "membership";
  /** The value that is sought. */
  readonly operand: Expression;
  /** The operator. */
  readonly operator: "in" | "not in";
  /** One or more, each of which gives all its values. */
  readonly items: readonly Expression[];
}

/** The operators of arithmetic. */
export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%";

/** A chain of `+` and `-`, or of `*`, `/` and `%`. The functions `add` to `mod` make it too. */
export interface ArithmeticNode {
  /** The kind of node. */
  readonly type: "arithmetic";
  /** The leftmost operand. */
  readonly first: Expression;
  /** The other operands, each with the operator before it. */
  readonly rest: readonly Link<ArithmeticOperator, Expression>[];
}

/** A node that has a value. */
export type Expression =
  | LiteralNode
  | ParameterNode
  | VariableNode
  | PropertyNode
  | JoinNode
  | CallNode
  | PrefixNode
  | LogicalNode
  | ComparisonNode
  | MembershipNode
  | ArithmeticNode;

/** `*` */
export interface WildcardNode {
  /** The kind of node. */
  readonly type: "wildcard";
}

/** What an item of an array, or the value of a pair, can be. */
export type Content = Expression | WildcardNode | ObjectNode | ArrayNode;

/** An item of an object: `'key' : value`. The short item `title` is `'title' : title`. */
export interface PairNode {
  /** The kind of node. */
  readonly type: "pair";
  /** The key, which is computed and turned to text. */
  readonly key: Expression;
  /** The value. */
  readonly value: Content;
  /** Whether the item is dropped when its value is null. */
  readonly omitNull?: true;
  /** Whether the value is always a list: `'key' : [value]`. */
  readonly forceList?: true;
}

/** A key of ORDERBY. */
export interface SortNode {
  /** The kind of node. */
  readonly type: "sort";
  /** What to sort by. */
  readonly by: Expression;
  /** Which way. */
  readonly direction: "asc" | "desc";
}

/** The dictionary of NAMEMAP, or one within it. */
export interface DictionaryNode {
  /** The kind of node. */
  readonly type: "dictionary";
  /** The entries, in order of their keys, which are distinct. */
  readonly entries: readonly {
    /** The key. */
    readonly key: string;
    /** The value. */
    readonly value: string | DictionaryNode;
  }[];
}

/** The clauses that end a construct. */
export interface Criteria {
  /** `WHERE(…)` */
  readonly where?: Expression;
  /** `GROUPBY(…)` */
  readonly groupBy?: readonly Expression[];
  /** `ORDERBY(…)` */
  readonly orderBy?: readonly SortNode[];
  /** `LIMIT n` */
  readonly limit?: number;
  /** `OFFSET n` */
  readonly offset?: number;
  /** `DEPTH n` */
  readonly depth?: number;
  /** `MERGEALL` */
  readonly mergeAll?: true;
  /** `NAMEMAP = {…}` */
  readonly nameMap?: DictionaryNode;
}

/** A construct that makes an object of each row: `{title, 'by' : author}`. */
export interface ObjectNode extends Criteria {
  /** The kind of node. */
  readonly type: "object";
  /** The name of its subject. */
  readonly label?: string;
  /** The pattern. */
  readonly items: readonly (PairNode | WildcardNode)[];
}

/** A construct that makes an array of each row: `[title, author]`. */
export interface ArrayNode extends Criteria {
  /** The kind of node. */
  readonly type: "array";
  /** The name of its subject. */
  readonly label?: string;
  /** The pattern. */
  readonly items: readonly Content[];
}

/** A construct that makes one value of each row: `(title)`. */
export interface ValueNode extends Criteria {
  /** The kind of node. */
  readonly type: "value";
  /** It has no way to name its subject. */
  readonly label?: never;
  /** The pattern. */
  readonly items: readonly [Expression];
}

/** A whole query: a construct. */
export type Ast = ObjectNode | ArrayNode | ValueNode;

/** Any node of a query. */
export type Node = Ast | Content | PairNode | SortNode | DictionaryNode;

/** An AST or a builder. */
export type Query = Ast | HasAst<Ast>;
