import {
  type Ast,
  canonical,
  complete,
  type DafData,
  describe,
  equivalent,
  evaluate,
  explain,
  generateTypes,
  type JsonElement,
  type MatrixValue,
  memorySource,
  type PropertyInfo,
  parse,
  type Source,
  toBuilderCode,
  toJson,
  tokenize,
  type Value,
  type VectorValue,
} from "../../daf.js";
import { loadData, openDaf } from "../../node.js";
import { type Answer, credentials, type Data, isWebAddress, type Language, must } from "../language.js";

export const language: Language<Ast, Source> = {
  dataHelp:
    "a FilesDaf or ZarrDaf folder, archive or URL (credentials: DAF_TOKEN, or DAF_USERNAME and DAF_PASSWORD), an .h5ad file, or a JSON file",
  flags: [
    { spec: "--follow-base", help: "read the store on top of its base_daf_repository" },
    { spec: "--no-follow-base", help: "read the store alone, even if it has a base_daf_view" },
    { spec: "--make-unique", help: "AnnData: rename repeated names to name-1, name-2 and so on" },
    { spec: "--obs-axis <name>", help: "AnnData: the name of the axis of observations" },
    { spec: "--var-axis <name>", help: "AnnData: the name of the axis of variables" },
    { spec: "--x-matrix <name>", help: "AnnData: the name of the main matrix" },
  ],
  parse,
  canonical,
  equivalent,
  toBuilderCode,
  tokenize,
  complete,
  open,
  run: async (query, source, { options }) => answerOf(must(await evaluate(query, source, options))),
  explain: (query, source, { options }) => explain(query, source, options),
  types: (source, { options }) => generateTypes(source, options),
  describe: async (source, { options }) => listing(must(await describe(source, options))),
};

async function open({ location, options, flags }: Data): Promise<Source> {
  if (/\.json$/i.test(location) && !isWebAddress(location)) {
    const data = must(await loadData(location, options));
    // The marker of a store is left to openDaf, which says to open its folder.
    const isMarker = ["version", "zarr_format"].some((key) => Object.hasOwn(Object(data), key));
    if (!isMarker) return must(memorySource(data as DafData));
  }
  const [obs, variables, X] = [flags.obsAxis, flags.varAxis, flags.xMatrix] as (string | undefined)[];
  const opened = await openDaf(location, {
    ...credentials("DAF"),
    encoding: options.encoding,
    limits: options.limits,
    followBase: flags.followBase as boolean | undefined,
    makeUnique: flags.makeUnique === true,
    names: { obs, var: variables, X },
  });
  return must(opened);
}

function listing(properties: readonly PropertyInfo[]): Answer {
  const rows = properties.map(({ kind, name, axes, dtype, shape, sparse, bytes }) => [
    kind,
    axes.join(", "),
    name,
    sparse ? `${dtype}, sparse` : dtype,
    shape.join(" x "),
    bytes ?? null,
  ]);
  const json = () => properties.map((property) => ({ ...property, bytes: property.bytes ?? null }));
  return { shape: "grid", columns: ["kind", "axes", "name", "dtype", "shape", "bytes"], rows, json };
}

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
