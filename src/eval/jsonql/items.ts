/** Builds one row of a construct. */
import type { PairNode } from "../../ast/jsonql/nodes.js";
import { errorAt } from "../../ast/spans.js";
import { getOwn, type Json, setOwn } from "../../core/json.js";
import type { Level } from "./gather.js";
import { AS_ID, CONTAINER, written, writtenObject } from "./output.js";
import type { Datum, Entity } from "./source.js";
import type { Item, Pattern, Shape, Term } from "./terms.js";
import { isList, toText } from "./values.js";

export interface RowCompiler {
  readonly level: Level;
  term(term: Term): () => Datum;
  nested(pattern: Pattern): () => Json;
}

export function compileRow(pattern: Pattern, compiler: RowCompiler): () => Json {
  const { ast, items, subject, depth } = pattern;
  const { machine } = compiler.level;
  const own = (): Entity => machine.bindings[subject!.slot]!;
  const compileShape = (shape: Shape): (() => Json) => {
    if (shape.type === "wildcard") return () => writtenObject(own(), depth, machine);
    if (shape.type === "pattern") return compiler.nested(shape);
    const compute = compiler.term(shape);
    const reach =
      shape.type === "property" ? (shape.isId ? AS_ID : depth) : /^(variable|set|follow)$/.test(shape.type) ? AS_ID : 0;
    return () => written(compute(), reach, machine);
  };
  if (ast.type === "value") return compileShape(items[0]!.value);
  if (ast.type === "object") return compileObject(pattern, compiler, compileShape);

  const parts = items.map(({ value }) => (value.type === "wildcard" ? undefined : compileShape(value)));
  return () => {
    machine.run.hold(CONTAINER);
    const row: Json[] = [];
    for (const part of parts) {
      if (part) row.push(part());
      else for (const value of Object.values(own().properties)) row.push(written(value, depth, machine));
    }
    return row;
  };
}

/** Null or `''` drops the item. */
function compileKey({ key, node }: Item, compiler: RowCompiler): () => string {
  const compute = compiler.term(key!);
  return () => {
    const value = compute();
    if (isList(value) && value.length > 1)
      throw errorAt(node, "value", `a key must be one value, and this has ${value.length}`);
    const only = isList(value) ? (value[0] ?? null) : value;
    return only === null ? "" : toText(only);
  };
}

function compileObject(
  { items, subject, depth }: Pattern,
  compiler: RowCompiler,
  compileShape: (shape: Shape) => () => Json,
): () => Json {
  const { machine } = compiler.level;
  const pairs = items
    .filter(({ key }) => key)
    .map((item) => {
      const { omitNull = false, forceList = false } = item.node as PairNode;
      const name =
        item.key!.type === "constant" && typeof item.key!.value === "string"
          ? Object.keys({ [item.key!.value]: 0 })[0]
          : undefined;
      const { value } = item;
      const isOwn = value.type === "property" && value.path.length === 1 && value.variable.root === subject?.root;
      const shows = isOwn ? value.path[0] : undefined;
      return { name, key: compileKey(item, compiler), value: compileShape(value), omitNull, forceList, shows };
    });
  const hasWildcard = pairs.length < items.length;
  return () => {
    machine.run.hold(CONTAINER);
    const row: Record<string, Json> = {};
    const shown = hasWildcard ? new Set<string | undefined>() : undefined;
    for (let i = 0; i < pairs.length; i++) {
      const pair = pairs[i]!;
      const key = pair.name ?? pair.key();
      if (key === "") continue;
      shown?.add(pair.shows);
      const value = pair.value();
      if (value === null && pair.omitNull) continue;
      setOwn(row, key, pair.forceList && !Array.isArray(value) ? (value === null ? [] : [value]) : value);
    }
    if (!shown) return row;
    const { id, properties } = machine.bindings[subject!.slot]!;
    const all: Record<string, Json> = typeof id === "string" ? { id } : {};
    for (const name in properties) {
      if (!shown.has(name) && getOwn(row, name) === undefined && getOwn(all, name) === undefined)
        setOwn(all, name, written(properties[name]!, depth, machine));
    }
    return { ...all, ...row };
  };
}
