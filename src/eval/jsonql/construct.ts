/** A construct: its rows, then ORDERBY, OFFSET, LIMIT, building and MERGEALL. */
import { printCriteria } from "../../canonical/jsonql/print.js";
import { type Json, type JsonObject, setOwn } from "../../core/json.js";
import { firstByKeys } from "../order.js";
import type { PlanStep } from "../plan.js";
import { compileGathered, type Level } from "./gather.js";
import { compileRow, type RowCompiler } from "./items.js";
import type { Next } from "./machine.js";
import { loneRow, memberRows, type Rows, subjectRows } from "./rows.js";
import { optionalGroupsOf } from "./search.js";
import { aggregatesOf, type Pattern, type Shape, type Term, termKey, type Variable, variablesOf } from "./terms.js";
import { collapse, compare } from "./values.js";

const shapesOf = ({ items }: Pattern): Shape[] => items.flatMap(({ key, value }) => (key ? [key, value] : [value]));

/** Every variable that shaping a pattern mentions. */
function mentioned(shape: Shape, found = new Set<Variable>()): Set<Variable> {
  if (shape.type !== "pattern") return shape.type === "wildcard" ? found : variablesOf(shape, true, found);
  if (shape.subject) found.add(shape.subject.root);
  for (const part of [...shapesOf(shape), ...shape.orderBy, ...(shape.groupBy ?? [])]) mentioned(part, found);
  return found;
}

/** Whether a nested construct is tied to nothing outside it, and so gives the same for every row. */
function isIndependent(pattern: Pattern, level: Level): boolean {
  const variables = mentioned(pattern);
  const groups = optionalGroupsOf(variables, level);
  const own = new Set(groups.flatMap((group) => group.variables));
  return (
    variables.size > 0 && [...variables, ...groups.flatMap(({ needs }) => [...needs])].every((each) => own.has(each))
  );
}

function usesVariables(shape: Shape, level: Level): boolean {
  if (shape.type === "pattern") return mentioned(shape).size > 0 && !isIndependent(shape, level);
  return shape.type === "wildcard" || variablesOf(shape).size > 0;
}

export function compileConstruct(pattern: Pattern, level: Level, isTop: boolean): () => readonly Json[] {
  const { subject, groupBy, orderBy } = pattern;
  const shapes = shapesOf(pattern);
  const aggregates = [...shapes, ...orderBy].flatMap(aggregatesOf);
  const isOnlyTotals =
    !groupBy &&
    shapes.some((shape) => aggregatesOf(shape).length > 0) &&
    !shapes.some((shape) => usesVariables(shape, level));
  const shaped = <Row>(rows: Rows<Row>) => compileResults(pattern, rows, isOnlyTotals, isTop);
  if (!subject) return shaped(loneRow(aggregates, isOnlyTotals, level, isTop));
  if (groupBy || level.members) return shaped(memberRows(pattern, aggregates, level, isTop));
  return shaped(subjectRows(subject.root, aggregates, level, isTop));
}

function compileResults<Row>(
  pattern: Pattern,
  rows: Rows<Row>,
  isOnlyTotals: boolean,
  isTop: boolean,
): () => readonly Json[] {
  const { ast } = pattern;
  const { offset = 0, limit = Number.POSITIVE_INFINITY } = ast;
  const compiler = rowCompiler(pattern, rows);
  const sorted = compileOrder(pattern, rows, compiler, offset + limit);
  const { where: _, ...clauses } = ast;
  for (const text of printCriteria(clauses)) rows.level.steps.push({ kind: "local", text });
  const build = compileRow(pattern, compiler);
  const buildRow = (row: Row): Json => {
    rows.enter(row);
    return build();
  };
  const buildFound = (): readonly Json[] => {
    const found = rows.find(sorted ? Number.POSITIVE_INFINITY : offset + limit);
    if (isOnlyTotals && pattern.subject) return [build()].slice(offset, offset + limit);
    const ordered = sorted ? sorted(found) : found;
    return (offset === 0 && ordered.length <= limit ? ordered : ordered.slice(offset, offset + limit)).map(buildRow);
  };
  const { each } = rows;
  const buildAll = each && !sorted && offset === 0 && limit > 0 ? buildAsFound(each, build, limit) : buildFound;
  if (!ast.mergeAll) return buildAll;
  return () => {
    const built = buildAll();
    return isTop || built.length > 0 ? [merged(built, ast.type === "array")] : built;
  };
}

/** Builds each row while its objects are still in the processor's cache. */
function buildAsFound(each: (next: Next) => boolean, build: () => Json, limit: number): () => readonly Json[] {
  return () => {
    const built: Json[] = [];
    each(() => built.push(build()) >= limit);
    return built;
  };
}

function merged(rows: readonly Json[], areArrays: boolean): Json {
  if (areArrays) return rows.flat() as Json[];
  const all: Record<string, Json> = {};
  for (const row of rows as JsonObject[]) for (const key of Object.keys(row)) setOwn(all, key, row[key]!);
  return all;
}

function rowCompiler<Row>({ groupBy = [] }: Pattern, { level, keys }: Rows<Row>): RowCompiler {
  const places = new Map(groupBy.map((key, i) => [termKey(key), i]));
  return {
    level,
    term(term: Term) {
      const place = keys && places.get(termKey(term));
      return place === undefined ? compileGathered(term, level) : () => keys!.current[place]!;
    },
    nested(pattern) {
      const steps: PlanStep[] = [];
      const isShared = isIndependent(pattern, level);
      level.steps.push({
        kind: "local",
        text: `a nested ${pattern.ast.type}, ${isShared ? "once" : "for each row"}`,
        steps,
      });
      const results = compileConstruct(pattern, { ...level, steps, ...(isShared && { members: undefined }) }, false);
      return isShared ? shared(() => collapse(results()), level) : () => collapse(results());
    },
  };
}

/** Builds a value once, and counts it each time that it is used. */
function shared(build: () => Json, { machine: { run } }: Level): () => Json {
  let made: { readonly value: Json; readonly weight: number } | undefined;
  return () => {
    if (made) run.hold(made.weight);
    else {
      const mark = run.mark();
      made = { value: build(), weight: run.mark() - mark };
    }
    return made.value;
  };
}

function compileOrder<Row>(
  { ast, orderBy }: Pattern,
  rows: Rows<Row>,
  compiler: RowCompiler,
  wanted: number,
): ((found: readonly Row[]) => Row[]) | undefined {
  if (!ast.orderBy) return undefined;
  const { run } = rows.level.machine;
  const keys = ast.orderBy.map(({ direction }, i) => ({
    read: compiler.term(orderBy[i]!),
    compare,
    descending: direction === "desc",
  }));
  return (found) => {
    run.fit(Math.min(found.length, wanted * 2) * (2 + keys.length));
    return firstByKeys(found, rows.enter, keys, wanted, run);
  };
}
