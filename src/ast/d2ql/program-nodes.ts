import type { EntryNode, Expression, ExpressionPart, ObjectNode } from "./nodes.js";

/** A resource or a definition, by its name. */
export interface NamedSourceNode {
  /** The kind of node. */
  readonly type: "namedSource";
  /** A resource of this name comes before a definition. */
  readonly name: string;
}

/** `read("file")` */
export interface FileSourceNode {
  /** The kind of node. */
  readonly type: "fileSource";
  /** Within the granted folder. */
  readonly path: string;
}

/** `analytics(dx: …)` or `dataValues(dataSet: …)` */
export interface CallSourceNode {
  /** The kind of node. */
  readonly type: "callSource";
  /** The endpoint. */
  readonly name: string;
  /** The named arguments, at least one. */
  readonly entries: readonly EntryNode[];
}

/** An expression whose items are the rows. */
export interface ExpressionSourceNode {
  /** The kind of node. */
  readonly type: "expressionSource";
  /** Evaluated on an empty focus. */
  readonly value: Expression;
}

/** Where the rows of a pipeline come from. */
export type SourceNode = NamedSourceNode | FileSourceNode | CallSourceNode | ExpressionSourceNode;

/** `where p`. An inline filter, `source[p]`, is stored as one. */
export interface WhereNode {
  /** The kind of node. */
  readonly type: "where";
  /** What a row must pass. */
  readonly predicate: Expression;
}

/** `value` or `value as alias` */
export interface ColumnNode {
  /** The kind of node. */
  readonly type: "column";
  /** What the column holds, once collapsed. */
  readonly value: Expression;
  /** Absent where the column has the name that its value gives it. */
  readonly alias?: string;
}

/** `select a, b as c` */
export interface SelectNode {
  /** The kind of node. */
  readonly type: "select";
  /** At least one. */
  readonly columns: readonly ColumnNode[];
}

/** `transform e` */
export interface TransformNode {
  /** The kind of node. */
  readonly type: "transform";
  /** What each row becomes, once collapsed. */
  readonly value: Expression;
}

/** `by` or `by desc` */
export interface OrderKeyNode {
  /** The kind of node. */
  readonly type: "orderKey";
  /** What is compared. */
  readonly by: Expression;
  /** Which way. */
  readonly direction: "asc" | "desc";
}

/** `order a, b desc` */
export interface OrderNode {
  /** The kind of node. */
  readonly type: "order";
  /** At least one. Later keys break ties. */
  readonly keys: readonly OrderKeyNode[];
}

/** `limit n` or `skip n` */
export interface PagingNode {
  /** The kind of node. */
  readonly type: "limit" | "skip";
  /** A whole number of rows. */
  readonly count: number;
}

/** `count` */
export interface CountNode {
  /** The kind of node. */
  readonly type: "count";
}

/** `group by key { … }` */
export interface GroupNode {
  /** The kind of node. */
  readonly type: "group";
  /** Evaluated on each row. */
  readonly key: Expression;
  /** Evaluated on the rows of each group. */
  readonly fields: ObjectNode;
}

/** `fold { … }` */
export interface FoldNode {
  /** The kind of node. */
  readonly type: "fold";
  /** Evaluated on all the rows. */
  readonly fields: ObjectNode;
}

/** One stage of a pipeline. */
export type Stage = WhereNode | SelectNode | TransformNode | OrderNode | PagingNode | CountNode | GroupNode | FoldNode;

/** What a sink can write. */
export type SinkFormat = "json" | "ndjson" | "csv";

/** `>> "file"` or `>> stdout`, with or without `as format` */
export interface SinkNode {
  /** The kind of node. */
  readonly type: "sink";
  /** Absent: standard output. */
  readonly path?: string;
  /** Absent: that of the file's extension, or the host's default. */
  readonly format?: SinkFormat;
}

/** `source | stage | … >> sink` */
export interface PipelineNode {
  /** The kind of node. */
  readonly type: "pipeline";
  /** Where the rows come from. */
  readonly source: SourceNode;
  /** In the order in which they run. */
  readonly stages: readonly Stage[];
  /** Where the result goes. */
  readonly sink?: SinkNode;
}

/** `define Name: body`: a scalar if the body is an expression with no stage or sink, and otherwise a query. */
export interface DefineNode {
  /** The kind of node. */
  readonly type: "define";
  /** A scalar is read as `$Name`, and either kind serves as the source `Name`. */
  readonly name: string;
  /** What the name stands for. */
  readonly body: PipelineNode;
}

/** `define function name(a, b): body` */
export interface DefineFunctionNode {
  /** The kind of node. */
  readonly type: "defineFunction";
  /** What it is called by. */
  readonly name: string;
  /** Without the `$`. */
  readonly parameters: readonly string[];
  /** Evaluated with the call's input as its focus. */
  readonly body: Expression;
}

/** A definition of either kind. */
export type Definition = DefineNode | DefineFunctionNode;

/** A whole d2ql program. */
export interface Ast {
  /** The kind of node. */
  readonly type: "program";
  /** In written order. */
  readonly definitions: readonly Definition[];
  /** Absent in a library, which is run by the option `define`. */
  readonly pipeline?: PipelineNode;
}

/** Any node of a program. */
export type Node =
  Ast | Definition | PipelineNode | SourceNode | Stage | ColumnNode | OrderKeyNode | SinkNode | ExpressionPart;
