import { plainOperator, wholeQuery } from "../../ast/daf/constructors.js";
import type { Ast } from "../../ast/daf/nodes.js";
import { errorAt } from "../../ast/spans.js";
import { setOwn } from "../../core/json.js";
import { quoted } from "../../core/text.js";
import type { Run } from "../run.js";
import { Catalog } from "./catalog.js";
import { type EvaluateOptions, evaluateQuery } from "./evaluate.js";
import type { Store } from "./source.js";
import type { Task } from "./task.js";
import type { ElementOf, VectorValue } from "./value.js";

/** A table with a row for each of some entries of an axis. Iterating gives each row as an object. */
export interface DataFrame extends Iterable<Record<string, ElementOf>> {
  /** The axis. */
  readonly axis: string;
  /** The entries, in order. */
  readonly names: readonly string[];
  /** The columns by title, in order. */
  readonly columns: ReadonlyMap<string, VectorValue>;
}

/** `rows` is an axis query. Without columns, there are `name` and then all the vectors of the axis, sorted. */
export function* evaluateFrame(
  rows: Ast,
  given: ReadonlyMap<string, Ast> | undefined,
  store: Store,
  run: Run,
  options: EvaluateOptions | undefined,
): Task<DataFrame> {
  const entries = (yield* evaluateQuery(rows, store, run, options)) as VectorValue;
  const { names } = entries;
  const axis = entries.axis!;
  const columns = new Map<string, VectorValue>();
  for (const [title, query] of given ?? everyColumn(rows, axis, new Catalog(store, run))) {
    const column = (yield* evaluateQuery(query, store, run, options)) as VectorValue;
    run.hold(column.dtype === "String" ? column.length : 0);
    if (column.length !== names.length || column.names.some((name, i) => name !== names[i])) {
      throw errorAt(
        query,
        "value",
        `the names of the column ${quoted(title)} are not the entries of the frame, in order`,
      );
    }
    columns.set(title, column);
  }
  return Object.freeze({ axis, names, columns, [Symbol.iterator]: () => rowsOf(columns, names.length) });
}

function everyColumn({ operators }: Ast, axis: string, catalog: Catalog): [string, Ast][] {
  const names = catalog.names({ phrase: "names", of: "vectors", axes: [{ type: "axis", name: axis }] });
  return ["name", ...names].map((name) => [
    name,
    wholeQuery([...operators, plainOperator({ type: "lookupVector", name })]),
  ]);
}

function* rowsOf(columns: ReadonlyMap<string, VectorValue>, length: number): Iterator<Record<string, ElementOf>> {
  for (let i = 0; i < length; i++) {
    const row: Record<string, ElementOf> = {};
    for (const [title, column] of columns) setOwn(row, title, column.at(i)!);
    yield row;
  }
}
