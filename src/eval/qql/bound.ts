/**
 * The bound plan: a query with its names resolved and its types checked, which does not know where the data lives.
 * Class filters, default orderings, default selections and parameters are all spelt
 * out. It is a graph: the uses of a variable share one node.
 *
 * Unless its comment says otherwise, a node whose `of` is null is null.
 */
import type { InfixOperator } from "../../ast/qql/nodes.js";
import type { Run } from "../run.js";
import type { Property, Relation, Table } from "./catalog.js";
import type { Scope, Type } from "./types.js";

export const AGGREGATES = ["Any", "Empty", "First", "Last", "Min", "Max", "Count", "Sum", "Average", "Median"] as const;
export type AggregateName = (typeof AGGREGATES)[number];

export type Bound = {
  readonly type: Type;
  /** The node of the AST to underline. */
  readonly at?: object | undefined;
} & (Datum | Reference | Query | Computation | Output);

export type BoundOf<Op extends Bound["op"]> = Extract<Bound, { readonly op: Op }>;

/** What comes from the source. Objects come in the order of their key, and without their class's filter. */
type Datum =
  | { readonly op: "constant"; readonly value: unknown }
  | { readonly op: "all"; readonly table: Table }
  | { readonly op: "property"; readonly of: Bound; readonly property: Property }
  | { readonly op: "related"; readonly of: Bound; readonly relation: Relation }
  /** The targets of a many-to-many relation, given the list of its links. */
  | { readonly op: "linked"; readonly of: Bound; readonly relation: Relation }
  /** What a source has worked out for the row `of`, or for the whole run. The binder makes none. */
  | { readonly op: "supplied"; readonly of: Bound; readonly read: (of: never) => unknown };

type Reference =
  /** The element at which an enclosing query stands. In a group or a summary, it is the first member. */
  | { readonly op: "row"; readonly scope: Scope }
  /** That element as a value that remembers its block, whose variables and selected items are `uses`. */
  | { readonly op: "self"; readonly scope: Scope; readonly uses: readonly Bound[] }
  /** The plain object behind one that remembers its block. */
  | { readonly op: "bare"; readonly of: Bound }
  /** `body`, as it is in the block that `of` remembers. */
  | { readonly op: "enter"; readonly of: Bound; readonly body: Bound }
  /** `value`, worked out at most once for an element of the scope. */
  | { readonly op: "variable"; readonly name: string; readonly scope: Scope; readonly value: Bound }
  /** `value`, which is a grouping expression, and so may be read on a group. */
  | { readonly op: "key"; readonly scope: Scope; readonly value: Bound }
  /** `objects`: the members of the scope's group. */
  | { readonly op: "members"; readonly scope: Scope }
  /** `body`, with the member `of` as the row of the scope's group. */
  | { readonly op: "onMember"; readonly scope: Scope; readonly of: Bound; readonly body: Bound };

/** Nulls are largest, and ties keep their order. */
export interface Ordering {
  readonly by: Bound;
  readonly descending: boolean;
}

/** Every block, relation and step into a list is a query. Its parts apply in the order of these fields. */
interface Query {
  readonly op: "query";
  readonly scope: Scope;
  /** A list; or with `isSingle` one value, and the result is then one value or null. */
  readonly of: Bound;
  readonly isSingle: boolean;
  /** Booleans, as are `having` and the operands of `and`, `or` and `not`. Null is false. */
  readonly where: readonly Bound[];
  readonly orderby: readonly Ordering[];
  readonly distinct: readonly Bound[] | undefined;
  readonly grouping: Grouping | undefined;
  readonly offset: number;
  /** `Infinity` if there is none. */
  readonly limit: number;
  /** Whether the rows that are left make one element, even if there are none. */
  readonly isSummary: boolean;
  /** What the result has for each element. For a null in place of an object or a list, it has null. */
  readonly yields: Bound;
}

export interface Grouping {
  readonly keys: readonly Bound[];
  readonly having: readonly Bound[];
  /** It ends with the keys. */
  readonly orderby: readonly Ordering[];
}

export type Operator = Exclude<InfixOperator, "and" | "or" | "??">;

/** One step of a chain. `type` is that of the chain up to here. */
export interface Operation {
  readonly operator: Operator;
  readonly operand: Bound;
  readonly type: Type;
}

export interface Aggregation {
  readonly name: AggregateName;
  /** Whether the elements are aggregates, of which those that had nothing to aggregate are left out. */
  readonly skipsEmpty: boolean;
}

/** One overload of a function, with its arguments in order and converted. */
export interface Callable {
  readonly name: string;
  readonly isUsers: boolean;
  /** Otherwise a null argument gives null. */
  readonly takesNull: boolean;
  make(types: readonly Type[], run: Run): (...values: never[]) => unknown;
}

type Computation =
  /** Over the elements of the list `of`. */
  | ({ readonly op: "aggregate"; readonly of: Bound } & Aggregation)
  /** A row aggregate: over `each` on the members of the scope's group, or else on all rows that its query leaves. */
  | ({ readonly op: "total"; readonly scope: Scope; readonly each: Bound } & Aggregation)
  | { readonly op: "index"; readonly of: Bound; readonly position: Bound }
  | { readonly op: "and" | "or" | "coalesce" | "set" | "concatenate"; readonly operands: readonly Bound[] }
  /** These are never null. `truth` is the value as a condition, and `empty` holds for null or an empty list. */
  | { readonly op: "not" | "isnull" | "truth" | "empty"; readonly of: Bound }
  /** `convert` is `Cast` to `type`; `widen` keeps the value, as one of the wider `type`. */
  | { readonly op: "negate" | "convert" | "widen"; readonly of: Bound }
  /** Arithmetic, comparisons, text operators and `formattedas`, applied from the left. */
  | { readonly op: "chain"; readonly first: Bound; readonly rest: readonly Operation[] }
  | { readonly op: "call"; readonly callable: Callable; readonly operands: readonly Bound[] }
  /** The first of the parts that is not empty. A string in a part is a constant, which may be left out. */
  | { readonly op: "formattingGroup"; readonly parts: readonly (readonly FormattingPiece[])[] };

export type FormattingPiece = string | Bound;

type Output =
  /** A scalar, in the form of the result. */
  | { readonly op: "show"; readonly of: Bound }
  | { readonly op: "record"; readonly names: readonly string[]; readonly operands: readonly Bound[] }
  /** For a Mixed `of`: the case of its option, with the value as the row of that case's scope. */
  | { readonly op: "cases"; readonly of: Bound; readonly cases: readonly { scope: Scope; body: Bound }[] };

export const constant = (value: unknown, type: Type): Bound => ({ op: "constant", value, type });
export const rowOf = (scope: Scope): Bound => ({ op: "row", scope, type: scope.element });

/** A query that gives what it is given. */
export function plainQuery(of: Bound, scope: Scope): BoundOf<"query"> {
  return {
    op: "query",
    type: of.type,
    scope,
    of,
    isSingle: of.type.kind !== "List",
    where: [],
    orderby: [],
    distinct: undefined,
    grouping: undefined,
    offset: 0,
    limit: Number.POSITIVE_INFINITY,
    isSummary: false,
    yields: rowOf(scope),
  };
}
