/** Resolves a query's names and checks its types against a model, before any row is read. */
import type { Ast } from "../../../ast/qql/nodes.js";
import { errorAt } from "../../../ast/spans.js";
import { NODES_A_LEVEL } from "../../../ast/walk.js";
import { QueryError } from "../../../core/error.js";
import { limitError } from "../../../core/limits.js";
import type { Functions } from "../../../types/qql/functions.js";
import type { Run } from "../../run.js";
import { type Bound, plainQuery, rowOf } from "../bound.js";
import type { Catalog, Class } from "../catalog.js";
import { readsOf } from "../reads.js";
import { isScalar, OUTPUT } from "../types.js";
import { bindBlock, reach } from "./block.js";
import { bindExpression } from "./expression.js";
import { inheritedFields } from "./items.js";
import { enter, mapElements, yielding } from "./lists.js";
import { bindClass } from "./names.js";
import { type Binder, type Field, keyIfGrouped, Place } from "./place.js";
import { libraryWith } from "./user-functions.js";

/** The plan of a query. Its value is the result. */
export function bind(ast: Ast, catalog: Catalog, run: Run, functions?: Functions): Bound {
  if (ast.type !== "query")
    throw errorAt(ast.snippets[0], "syntax", "this text has only snippets, and no query to run");
  const binder = binderFor(catalog, run, functions);
  const role = ast.grouped ? { objectsName: "Objects" } : {};
  return binder.output(bindBlock(bindClass(ast.from, binder).bound, ast.block, role, undefined, binder));
}

export function binderFor(catalog: Catalog, run: Run, functions: Functions = {}): Binder {
  const { maxDepth } = run.limits;
  const checkDepth = (depth: number): void => {
    run.tick();
    if (depth > (maxDepth + 2) * NODES_A_LEVEL)
      throw limitError("maxDepth", maxDepth, "with its variables and steps written out, the query nests too deeply");
  };
  let open = 0;
  const binder: Binder = {
    catalog,
    run,
    library: libraryWith(functions, catalog),
    places: new Map(),
    expanding: new Set(),
    expression(node, place) {
      checkDepth(++open);
      run.hold(1);
      const named = binder.checked(keyIfGrouped(bindExpression(node, place), node, place));
      open--;
      return named;
    },
    block: (of, block, role, around) => bindBlock(of, block, role, around, binder),
    reach: (of, target) => reach(of, target, binder),
    output: (of) => output(of, binder),
    checked(made) {
      checkDepth(readsOf(made.bound).height);
      return made;
    },
  };
  return binder;
}

function output(of: Bound, binder: Binder): Bound {
  const { type } = of;
  binder.run.hold(1);
  if (isScalar(type)) return { op: "show", of, type: OUTPUT };
  if (type.kind === "List") return mapElements(of, binder.output);
  if (type.kind === "Mixed") {
    const cases = type.options
      .map((element) => ({ element }))
      .map((scope) => ({ scope, body: output(rowOf(scope), binder) }));
    return { op: "cases", of, cases, type: OUTPUT };
  }
  const via = "via" in type ? type.via : undefined;
  if (!via) return defaultOutput(of, (type as { class: Class }).class, binder);
  const place = binder.places.get(via)!;
  place.record ??= recordOf(place.fields, binder);
  return enter(of, via, place.record);
}

function recordOf(fields: readonly Field[], binder: Binder): Bound {
  return {
    op: "record",
    names: fields.map(({ name }) => name),
    operands: fields.map(({ bound }) => output(bound, binder)),
    type: OUTPUT,
  };
}

/** An object with no block has its class's default selection. */
function defaultOutput(of: Bound, own: Class, binder: Binder): Bound {
  if (binder.expanding.has(own))
    throw new QueryError("data", `the default loadgroup of ${own.name} leads back to ${own.name}, and would never end`);
  binder.expanding.add(own);
  const place = new Place(binder, { element: of.type });
  const record = recordOf(inheritedFields(place), binder);
  binder.expanding.delete(own);
  return yielding(plainQuery(of, place.scope), record);
}
