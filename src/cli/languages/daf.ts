import {
  type Ast,
  canonical,
  complete,
  type DafData,
  equivalent,
  evaluate,
  explain,
  generateTypes,
  type JsonElement,
  type MatrixValue,
  memorySource,
  parse,
  type Source,
  toBuilderCode,
  toJson,
  tokenize,
  type Value,
  type VectorValue,
} from "../../daf.js";
import { loadData } from "../../node.js";
import { type Answer, type Language, must } from "../language.js";

export const language: Language<Ast, Source> = {
  dataHelp: "a JSON file of scalars, axes, vectors and matrices",
  parse,
  canonical,
  equivalent,
  toBuilderCode,
  tokenize,
  complete,
  open: async ({ location, options }) => must(memorySource(must(await loadData(location, options)) as DafData)),
  run: async (query, source, { options }) => answerOf(must(await evaluate(query, source, options))),
  explain: (query, source, { options }) => explain(query, source, options),
  types: (source, { options }) => generateTypes(source, options),
};

function answerOf(value: Value): Answer {
  const json = () => toJson(value);
  switch (value.kind) {
    case "scalar":
      return { shape: "value", value: shown(toJson(value).value, value), json };
    case "names":
      return { shape: "grid", columns: ["name"], rows: value.names.map((name) => [name]), json };
    case "vector": {
      const columns = [titleOf(value.axis, ["value"]), "value"];
      return { shape: "grid", columns, rows: vectorRows(value), count: value.length, json };
    }
    case "matrix": {
      const columns = [titleOf(value.rowsAxis, value.columns), ...value.columns];
      return { shape: "grid", columns, rows: matrixRows(value), count: value.rows.length, json };
    }
  }
}

/** The title over the names. It differs from the others, since the titles are keys in NDJSON. */
function titleOf(axis: string | undefined, others: readonly string[]): string {
  let title = axis ?? "name";
  while (others.includes(title)) title = `_${title}`;
  return title;
}

function* vectorRows(vector: VectorValue): Generator<JsonElement[]> {
  const { names, values } = toJson(vector);
  for (const [i, name] of names.entries()) yield [name, shown(values[i]!, vector)];
}

/** A row at a time, so that a sparse matrix is never held dense. */
function* matrixRows(matrix: MatrixValue): Generator<JsonElement[]> {
  for (const [name, row] of matrix) yield [name, ...toJson(row).values.map((value) => shown(value, matrix))];
}

/** A `Float32` in the fewest digits that mean it: 0.1, and not 0.10000000149011612. */
function shown(value: JsonElement, { dtype }: { readonly dtype: string }): JsonElement {
  if (dtype !== "Float32" || typeof value !== "number" || Number.isInteger(value)) return value;
  const short = [6, 7, 8].map((digits) => Number(value.toPrecision(digits))).find((it) => Math.fround(it) === value);
  return short ?? Number(value.toPrecision(9));
}
