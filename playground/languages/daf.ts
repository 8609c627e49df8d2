import * as daf from "querent/daf";
import type { Api } from "../language.js";
import type { Answer } from "../result/answer.js";

/** A sparse matrix is laid out in full to be shown. */
const MOST_CELLS = 50_000_000;

function present(value: daf.Value): Answer {
  switch (value.kind) {
    case "names":
      return { shape: "grid", columns: ["name"], rows: value.names.map((name) => [name]) };
    case "scalar": {
      const json = daf.toJson(value) as { readonly value: daf.Json };
      return { shape: "json", dtype: value.dtype, value: json.value };
    }
    case "vector":
      return { shape: "vector", dtype: value.dtype, axis: value.axis, names: value.names, values: value.values };
    case "matrix": {
      const { dtype, rowsAxis, rows, columns } = value;
      if (rows.length * columns.length > MOST_CELLS) {
        const hint = "mask, group or reduce it, or write it to a file with querent run";
        throw new daf.QueryError("limit", `a matrix of ${rows.length} by ${columns.length} is too large to show`, {
          hint,
        });
      }
      return { shape: "matrix", dtype, rowsAxis, rows, columns, values: value.values };
    }
  }
}

export const api: Api = {
  ...daf,
  present,
  filesSource: (files, options) => daf.filesSource(files, { ...options, h5wasm: () => import("h5wasm") }),
};
