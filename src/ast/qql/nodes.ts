/** The AST of QQL is its normalized form (handbook 6.5): sections merged, bindings in `var`, snippets spliced in. */
import type { HasAst } from "../node.js";

/** A whole text: a query, or snippets alone. */
export type Ast = QueryNode | SnippetsNode;

/** `[group] [Model.]Class { … }` */
export interface QueryNode {
  /** The kind of node. */
  readonly type: "query";
  /** Whether it is a grouping query. */
  readonly grouped: boolean;
  /** The initial class. */
  readonly from: ClassNode;
  /** The root scope. */
  readonly block: BlockNode;
}

/** A text that declares snippets and no query. It cannot be run. */
export interface SnippetsNode {
  /** The kind of node. */
  readonly type: "snippets";
  /** At least one. */
  readonly snippets: readonly SnippetNode[];
}

/** `dynamic Name(a, b) { … }` */
export interface SnippetNode {
  /** The kind of node. */
  readonly type: "snippet";
  /** What `include` calls it. */
  readonly name: string;
  /** The names of its parameters, without `$`. */
  readonly parameters: readonly string[];
  /** Its statements. */
  readonly block: BlockNode;
}

/** `{ … }`: the sections of one scope. */
export interface BlockNode {
  /** The kind of node. */
  readonly type: "block";
  /** Every binding of the scope, in the order of declaration. */
  readonly var: readonly BindingNode[];
  /** The grouping expressions. */
  readonly groupby: readonly Item[];
  /** What is selected. With none, the default selection holds. */
  readonly select: readonly Item[];
  /** What must differ between rows. Present but empty, it means the selected items. */
  readonly distinct?: readonly Item[];
  /** The filters on rows. */
  readonly where: readonly Item[];
  /** The filters on groups. */
  readonly having: readonly Item[];
  /** The orderings, with `pos` and `priority` applied. Present but empty, it means the primary key. */
  readonly orderby?: readonly OrderingNode[];
  /** How many rows are skipped. */
  readonly offset?: NumberNode | ParameterNode;
  /** How many rows are kept. */
  readonly limit?: NumberNode | ParameterNode;
}

/** `name:= value` */
export interface BindingNode {
  /** The kind of node. */
  readonly type: "binding";
  /** The variable. */
  readonly name: string;
  /** Its definition. */
  readonly value: Expression;
}

/** `by` or `by desc` */
export interface OrderingNode {
  /** The kind of node. */
  readonly type: "ordering";
  /** What is ordered by. */
  readonly by: Expression;
  /** Whether the largest comes first. */
  readonly descending: boolean;
}

/** A bare `empty` or `not empty`, by which a relation's block filters the parent. */
export interface EmptinessNode {
  /** The kind of node. */
  readonly type: "emptiness";
  /** True for `empty`, false for `not empty`. */
  readonly empty: boolean;
}

/** What stands directly in a section. */
export type Item = Expression | EmptinessNode;

/** A number, as written: `1_000`, `.5`, `2.5f`. */
export interface NumberNode {
  /** The kind of node. */
  readonly type: "number";
  /** Its digits, exponent and suffix. A sign is an operator. */
  readonly text: string;
}

/** `'text'` or `@'text'` */
export interface StringNode {
  /** The kind of node. */
  readonly type: "string";
  /** The text. */
  readonly value: string;
  /** Whether it is written with `@`. */
  readonly verbatim: boolean;
}

/** `"text {hole} <group>"`, with or without `@`. */
export interface FormattedNode {
  /** The kind of node. */
  readonly type: "formatted";
  /** Its constants, holes and groups. */
  readonly pieces: readonly Piece[];
  /** Whether it is written with `@`. */
  readonly verbatim: boolean;
}

/** A part of a double-quoted string. */
export type Piece =
  | { readonly type: "constant"; readonly value: string; readonly spelling?: string }
  | { readonly type: "hole"; readonly value: Expression; readonly format?: string }
  | { readonly type: "formattingGroup"; readonly parts: readonly (readonly Piece[])[] };

/** `$name` */
export interface ParameterNode {
  /** The kind of node. */
  readonly type: "parameter";
  /** The name, without `$`. */
  readonly name: string;
}

/** `class [Model.]Name`: all objects of a class. */
export interface ClassNode {
  /** The kind of node. */
  readonly type: "class";
  /** The model, if it is named. */
  readonly model?: string;
  /** The class. */
  readonly name: string;
}

/** A keyword that stands for members of the class. */
export type Macro = "default" | "defaulttext" | "primary" | "properties" | "relatedobjects" | "relatedlists" | "all";

/** An operator that `cs_` makes sensitive to case. */
export type Comparison =
  | ("=" | "<>" | "<" | "<=" | ">" | ">=" | "in")
  | ("contains" | "beginswith" | "endswith" | "like" | "matches" | "matchesregex");

/** An operator between two operands. */
export type InfixOperator =
  ("??" | "or" | "and" | "+" | "-" | "*" | "/" | "%" | "formattedas") | Comparison | `cs_${Comparison}`;

/** An operator and what stands to its right, if anything does. */
export type Link =
  | { readonly operator: InfixOperator; readonly operand: Expression }
  | { readonly operator: "empty" | "not empty"; readonly operand?: never };

/** Operators of one level, applied from the left: `a + b - c`. */
export interface OperationNode {
  /** The kind of node. */
  readonly type: "operation";
  /** The leftmost operand. */
  readonly first: Expression;
  /** The others, at least one. */
  readonly rest: readonly Link[];
}

/** An argument of a call: `value` or `name: value`. */
export interface Argument {
  /** The parameter that it is for, if it is named. */
  readonly name?: string;
  /** The value. */
  readonly value: Expression;
}

/** What follows the head of a path: `.Name`, `.Name(…)`, `.predecessor`, `[…]` or `{ … }`. */
export type Step =
  | { readonly type: "member"; readonly name: string }
  | { readonly type: "method"; readonly name: string; readonly arguments: readonly Argument[] }
  | { readonly type: "outward" }
  | { readonly type: "index"; readonly positions: readonly Expression[] }
  | BlockNode;

/** `head.Step[0] { … }` */
export interface PathNode {
  /** The kind of node. */
  readonly type: "path";
  /** Where it starts. Never a path itself. */
  readonly head: Expression;
  /** At least one. */
  readonly steps: readonly Step[];
}

/** Anything that has a value. */
export type Expression =
  | NumberNode
  | StringNode
  | FormattedNode
  | ParameterNode
  | ClassNode
  | OperationNode
  | PathNode
  | { readonly type: "literal"; readonly value: boolean | null }
  | { readonly type: "set"; readonly items: readonly Expression[] }
  | { readonly type: "name"; readonly name: string; readonly global: boolean }
  | { readonly type: "call"; readonly name: string; readonly arguments: readonly Argument[]; readonly global: boolean }
  | { readonly type: "current"; readonly global: boolean }
  | { readonly type: "predecessor"; readonly global: boolean }
  | { readonly type: "property"; readonly name: string }
  | { readonly type: "loadgroup"; readonly name: string }
  | { readonly type: "macro"; readonly name: Macro }
  | { readonly type: "objects" }
  | { readonly type: "group"; readonly of: Expression; readonly block: BlockNode }
  | { readonly type: "unary"; readonly operator: "-" | "not" | "isnull"; readonly operand: Expression };

/** Any node of a query. */
export type Node = Ast | SnippetNode | BindingNode | OrderingNode | Item | Step | Piece;

/** The node of one `type`. */
export type NodeOf<Type extends Node["type"]> = Extract<Node, { readonly type: Type }>;

/** An AST or a builder. */
export type Query = Ast | HasAst<Ast>;
