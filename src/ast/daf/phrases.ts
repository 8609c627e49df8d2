/**
 * A query as its phrases: the operators, grouped by the grammar. Phrases hold the AST's own nodes, each of which
 * knows the place of its operand in the text.
 */
import type {
  AsAxisNode,
  AxisNode,
  CompareNode,
  IfMissingNode,
  IfNotNode,
  Kind,
  MaskNode,
  NamesNode,
  OperationNode,
  PropertyNode,
  SquareNode,
} from "./nodes.js";

/** A start, and steps that each take the value so far. */
export interface Phrases {
  readonly kind: Kind;
  readonly start: Start;
  readonly steps: readonly Step[];
}

export type Start = NamesPhrase | AxisPhrase | ScalarPhrase | EntryPhrase;

export type Step =
  | LookupPhrase
  | AsAxisPhrase
  | MaskPhrase
  | EltwisePhrase
  | ComparePhrase
  | GroupPhrase
  | CountPhrase
  | MatrixPhrase
  | ReducePhrase
  | PickPhrase;

/** What a mask term, a group or a count computes for each entry of an axis. It starts as a lookup from `@ axis`. */
export type Sub = readonly [LookupPhrase, ...Step[]];

/** `. ?`, `@ ?`, `@ a : ?` or `@ a @ b :: ?` */
export interface NamesPhrase {
  readonly phrase: "names";
  readonly of: NamesNode["of"];
  readonly axes: readonly AxisNode[];
}

/** `@ axis` */
export interface AxisPhrase {
  readonly phrase: "axis";
  readonly axis: AxisNode;
}

/** `. name || default` */
export interface ScalarPhrase {
  readonly phrase: "scalar";
  readonly property: PropertyNode;
  readonly ifMissing: IfMissingNode | undefined;
}

/** `: vector @ a = e`, or `:: matrix @ a = e @ b = f` */
export interface EntryPhrase {
  readonly phrase: "entry";
  readonly property: PropertyNode;
  readonly ifMissing: IfMissingNode | undefined;
  readonly picks: readonly [PickPhrase] | readonly [PickPhrase, PickPhrase];
}

/** `@ axis = entry`. As a step, it makes a scalar of a vector, or a vector of a matrix. */
export interface PickPhrase {
  readonly phrase: "pick";
  readonly axis: AxisNode;
  readonly entry: CompareNode;
}

/** `=@ a ?? f : vector || d`, or the same with a matrix and a slice of it. */
export interface LookupPhrase {
  readonly phrase: "lookup";
  readonly asAxis: AsAxisNode | undefined;
  readonly ifNot: IfNotNode | undefined;
  readonly property: PropertyNode | MaskNode;
  readonly ifMissing: IfMissingNode | undefined;
  /** With a slice, the property is a matrix. */
  readonly slice: PickPhrase | SquarePhrase | undefined;
}

/** `@| entry` or `@- entry` */
export interface SquarePhrase {
  readonly phrase: "square";
  readonly entry: SquareNode;
}

/** A `=@` that no {@link LookupPhrase} follows. It is never a step of a matrix. */
export interface AsAxisPhrase {
  readonly phrase: "asAxis";
  readonly asAxis: AsAxisNode;
}

/** `[ a & ! b ]`. The node of each term says how it combines with those before it. */
export interface MaskPhrase {
  readonly phrase: "mask";
  readonly terms: readonly { readonly node: MaskNode; readonly sub: Sub }[];
}

/** `% Op` */
export interface EltwisePhrase {
  readonly phrase: "eltwise";
  readonly operation: OperationNode;
}

/** `> value` and the like. */
export interface ComparePhrase {
  readonly phrase: "compare";
  readonly compare: CompareNode;
}

/** `/ key >> Op`, `-/ key >- Op` or `|/ key >| Op`: the `type` of the reduction tells which. */
export interface GroupPhrase {
  readonly phrase: "group";
  readonly key: Sub;
  readonly reduction: OperationNode;
  /** For empty groups, whether it was written before the reduction or after it. */
  readonly ifMissing: IfMissingNode | undefined;
}

/** `* key` */
export interface CountPhrase {
  readonly phrase: "count";
  readonly key: Sub;
}

/** `@ columns … :: name || d`, after the vector of the rows. */
export interface MatrixPhrase {
  readonly phrase: "matrix";
  /** The vector of the columns is this axis and these steps. */
  readonly axis: AxisNode;
  readonly steps: readonly Step[];
  readonly property: PropertyNode;
  readonly ifMissing: IfMissingNode | undefined;
}

/** `>> Op`, `>- Op` or `>| Op`, with no group. */
export interface ReducePhrase {
  readonly phrase: "reduce";
  readonly reduction: OperationNode;
  readonly ifMissing: IfMissingNode | undefined;
}
