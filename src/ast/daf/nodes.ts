import type { Dtype } from "./dtypes.js";

/** What a query gives. */
export type Kind = "names" | "scalar" | "vector" | "matrix";

/** A whole query: a sequence of operators that group into phrases. */
export interface Ast<K extends Kind = Kind, D extends Dtype = Dtype> {
  /** The kind of node. */
  readonly type: "daf";
  /** What the query gives. */
  readonly kind: K;
  /** The operators, in the order written. */
  readonly operators: readonly Operator[];
  /** Never present. It tells the compiler the dtype of the result. */
  readonly "~dtype"?: D;
}

/** `@ axis`. Before `= entry`, the two pick an entry. */
export interface AxisNode {
  /** The kind of node. */
  readonly type: "axis";
  /** The name of the axis. */
  readonly name: string;
}

/** `=@` or `=@ axis`: the values are entries of an axis. */
export interface AsAxisNode {
  /** The kind of node. */
  readonly type: "asAxis";
  /** The name of the axis. Without one, the name of the property tells it. */
  readonly name?: string;
}

/** An operator that names a property: `.`, `:`, `::`, `/`, `-/`, `|/` or `*`. */
export interface PropertyNode {
  /** The kind of node. */
  readonly type:
    | "lookupScalar"
    | "lookupVector"
    | "lookupMatrix"
    | "groupBy"
    | "groupRowsBy"
    | "groupColumnsBy"
    | "countBy";
  /** The name of the property. */
  readonly name: string;
}

/** The start of a term of a mask: `[`, `&`, `|` or `^`, perhaps `!`, and a property. */
export interface MaskNode {
  /** The kind of node. */
  readonly type: "beginMask" | "andMask" | "orMask" | "xorMask";
  /** The name of the property. */
  readonly name: string;
  /** Whether `!` negates the whole term. */
  readonly negated: boolean;
}

/** `]` */
export interface EndMaskNode {
  /** The kind of node. */
  readonly type: "endMask";
}

/** `@| entry` or `@- entry`: a column or a row of a square matrix. */
export interface SquareNode {
  /** The kind of node. */
  readonly type: "squareColumnIs" | "squareRowIs";
  /** The entry. */
  readonly value: string;
}

/** The symbol of a comparison. */
export type Comparison = "<" | "<=" | "=" | "!=" | ">=" | ">" | "~" | "!~";

/** A comparison with a value. */
export interface CompareNode {
  /** The kind of node. */
  readonly type: "compare";
  /** Which comparison. */
  readonly operator: Comparison;
  /** The value as written, without quotes or escapes. */
  readonly value: string;
}

/** `|| value`: stands in for a missing property, or for the reduction of nothing. */
export interface IfMissingNode {
  /** The kind of node. */
  readonly type: "ifMissing";
  /** The value, as canonical text of its dtype. */
  readonly value: string;
  /** The dtype, whether stated or implied. */
  readonly dtype: Dtype;
}

/** `??` or `?? value`: what becomes of empty values at the next lookup. */
export interface IfNotNode {
  /** The kind of node. */
  readonly type: "ifNot";
  /** Their final value, as written. Without one, they are dropped. */
  readonly value?: string;
}

/** `. ?`, `@ ?`, `: ?` or `:: ?` */
export interface NamesNode {
  /** The kind of node. */
  readonly type: "names";
  /** What to list. */
  readonly of: "scalars" | "axes" | "vectors" | "matrices";
}

/** A parameter of an operation. */
export interface Parameter {
  /** Its name. */
  readonly name: string;
  /** Its value as canonical text: a dtype for `type`, else a number, `e` or `pi`. */
  readonly value: string;
}

/** An element-wise operation after `%`, or a reduction after `>>`, `>-` or `>|`. */
export interface OperationNode {
  /** The kind of node. */
  readonly type: "eltwise" | "reduce" | "reduceToRow" | "reduceToColumn";
  /** The name of the operation. */
  readonly name: string;
  /** `type` if it was given, and then every other parameter, defaults included. */
  readonly parameters: readonly Parameter[];
}

/** An operator with its operands. */
export type Operator =
  | AxisNode
  | AsAxisNode
  | PropertyNode
  | MaskNode
  | EndMaskNode
  | SquareNode
  | CompareNode
  | IfMissingNode
  | IfNotNode
  | NamesNode
  | OperationNode;

/** Any node of an AST. */
export type Node = Ast | Operator;

/** An AST, or a builder of a whole query. */
export type Query<K extends Kind = Kind, D extends Dtype = Dtype> =
  | Ast<K, D>
  | {
      /** The query built so far. */
      readonly ast: Ast<K, D>;
    };
