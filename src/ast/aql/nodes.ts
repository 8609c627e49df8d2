/** A whole query. */
export interface Ast {
  /** The kind of node. */
  readonly type: "select";
  /** `SELECT DISTINCT` */
  readonly distinct?: true;
  /** `TOP n`, which never goes with `limit`. */
  readonly top?: number;
  /** `TOP n BACKWARD` */
  readonly backward?: true;
  /** At least one. */
  readonly columns: readonly ColumnNode[];
  /** `FROM …` */
  readonly from: ContainmentNode;
  /** `WHERE …` */
  readonly where?: ConditionNode;
  /** `ORDER BY …`, with at least one key. */
  readonly orderBy?: readonly OrderKeyNode[];
  /** `LIMIT n`, 1 or more. */
  readonly limit?: number;
  /** `OFFSET n`, 1 or more. */
  readonly offset?: number;
}

/** `value AS alias` */
export interface ColumnNode {
  /** The kind of node. */
  readonly type: "column";
  /** What is selected. */
  readonly value: Exclude<OperandNode, ParameterNode | RelativePathNode> | AggregateNode;
  /** As written. */
  readonly alias?: string;
}

/** `path DESC` */
export interface OrderKeyNode {
  /** The kind of node. */
  readonly type: "orderKey";
  /** What is sorted by. An alias has been replaced by its path. */
  readonly path: PathNode;
  /** `DESC` */
  readonly descending?: true;
}

/** `CLASS variable[predicate] CONTAINS …` */
export interface ClassNode {
  /** The kind of node. */
  readonly type: "class";
  /** In upper case. */
  readonly name: string;
  /** As written. */
  readonly variable?: string;
  /** `[…]`. A `VERSION` with neither this nor `allVersions` is the latest. */
  readonly predicate?: PredicateNode;
  /** `[ALL_VERSIONS]` */
  readonly allVersions?: true;
  /** `NOT CONTAINS` */
  readonly negated?: true;
  /** `CONTAINS …` */
  readonly contains?: ContainmentNode;
}

/** `a AND b AND …` or `a OR b OR …`, in FROM, in WHERE or in a predicate. */
export interface JunctionNode<Operand> {
  /** The kind of node. */
  readonly type: "and" | "or";
  /** Two or more, and none of the junction's own type. */
  readonly operands: readonly Operand[];
}

/** `NOT condition` */
export interface NotNode {
  /** The kind of node. */
  readonly type: "not";
  /** What is denied. */
  readonly operand: ConditionNode;
}

/** `EXISTS path` */
export interface ExistsNode {
  /** The kind of node. */
  readonly type: "exists";
  /** What is sought. */
  readonly path: PathNode;
}

/** An operator that compares. */
export type ComparisonOperator = "=" | "!=" | "<" | "<=" | ">" | ">=";

/** `left = right`, in WHERE or in a predicate. */
export interface ComparisonNode {
  /** The kind of node. */
  readonly type: "comparison";
  /** A path or a call; in a predicate, a relative path. */
  readonly left: OperandNode;
  /** How the two are compared. */
  readonly operator: ComparisonOperator;
  /** The other side. */
  readonly right: OperandNode;
}

/** `path LIKE pattern` */
export interface LikeNode {
  /** The kind of node. */
  readonly type: "like";
  /** The text to test. */
  readonly path: PathNode;
  /** A string, in which `\*`, `\?` and `\\` are plain characters, or a parameter. */
  readonly pattern: LiteralNode | ParameterNode;
}

/** `path MATCHES {…}` */
export interface MatchesNode {
  /** The kind of node. */
  readonly type: "matches";
  /** The value to test. */
  readonly path: PathNode;
  /** At least one. A URI stands alone. */
  readonly items: readonly (LiteralNode | LongNumberNode | ParameterNode | TerminologyNode | UriNode)[];
}

/** `[at0001]` or `[openEHR-EHR-OBSERVATION.pulse.v2]`. The name in `[at0001, 'name']` is a comparison beside it. */
export interface NodeIdNode {
  /** The kind of node. */
  readonly type: "nodeId";
  /** An at-code, an id-code or an archetype id. */
  readonly id: string;
}

/** `[path MATCHES {/pattern/}]` */
export interface RegexNode {
  /** The kind of node. */
  readonly type: "regex";
  /** The text to test. */
  readonly path: RelativePathNode;
  /** As written between the slashes. */
  readonly pattern: string;
}

/** `variable[predicate]/step/step` */
export interface PathNode {
  /** The kind of node. */
  readonly type: "path";
  /** As FROM spells it. */
  readonly variable: string;
  /** A predicate on the variable itself. */
  readonly predicate?: PredicateNode;
  /** None for the variable alone. */
  readonly steps: readonly StepNode[];
}

/** A path in a predicate, from the node that is tested. */
export interface RelativePathNode {
  /** The kind of node. */
  readonly type: "relativePath";
  /** At least one. */
  readonly steps: readonly StepNode[];
}

/** `attribute[predicate]` */
export interface StepNode {
  /** The kind of node. */
  readonly type: "step";
  /** As written. */
  readonly attribute: string;
  /** `[…]` */
  readonly predicate?: PredicateNode;
}

/** A string, number, boolean or `NULL`. Dates and times are strings. */
export interface LiteralNode {
  /** The kind of node. */
  readonly type: "literal";
  /** With escapes undone. */
  readonly value: string | number | boolean | null;
}

/** A number with more digits than JavaScript's numbers keep. */
export interface LongNumberNode {
  /** The kind of node. */
  readonly type: "longNumber";
  /** Its exact value. */
  readonly text: string;
}

/** `$name` */
export interface ParameterNode {
  /** The kind of node. */
  readonly type: "parameter";
  /** Without the `$`. */
  readonly name: string;
}

/** A call of a single-row function. */
export interface CallNode {
  /** The kind of node. */
  readonly type: "call";
  /** In upper case. */
  readonly name: string;
  /** The arguments. */
  readonly operands: readonly OperandNode[];
}

/** `COUNT(DISTINCT path)`, `MAX(path)` and the like. */
export interface AggregateNode {
  /** The kind of node. */
  readonly type: "aggregate";
  /** The function. */
  readonly name: "COUNT" | "MIN" | "MAX" | "SUM" | "AVG";
  /** `COUNT(DISTINCT …)` */
  readonly distinct?: true;
  /** Absent in `COUNT(*)`. */
  readonly path?: PathNode;
}

/** `TERMINOLOGY(operation, service, parameters)` */
export interface TerminologyNode {
  /** The kind of node. */
  readonly type: "terminology";
  /** Such as `expand`. */
  readonly operation: string;
  /** A kind of service, such as `hl7.org/fhir/4.0`; never an address. */
  readonly service: string;
  /** A value set's URL, or `name=value&…`. */
  readonly parameters: string;
}

/** The URI in `MATCHES {terminology://…}`. */
export interface UriNode {
  /** The kind of node. */
  readonly type: "uri";
  /** As written. */
  readonly uri: string;
}

/** What follows FROM or CONTAINS. */
export type ContainmentNode = ClassNode | JunctionNode<ContainmentNode>;

/** What follows WHERE. */
export type ConditionNode =
  ComparisonNode | LikeNode | MatchesNode | ExistsNode | NotNode | JunctionNode<ConditionNode>;

/** What stands in brackets. It has no parentheses, so an `and` holds no `or`. */
export type PredicateNode = NodeIdNode | ComparisonNode | RegexNode | JunctionNode<PredicateNode>;

/** What is compared, or given to a function. */
export type OperandNode =
  PathNode | RelativePathNode | LiteralNode | LongNumberNode | ParameterNode | CallNode | TerminologyNode;

/** Any node. */
export type Node =
  | Ast
  | ColumnNode
  | OrderKeyNode
  | ContainmentNode
  | ConditionNode
  | PredicateNode
  | OperandNode
  | StepNode
  | AggregateNode
  | UriNode;
