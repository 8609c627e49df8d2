import * as aql from "querent/aql";
import type { Api } from "../language.js";
import type { Answer } from "../result/answer.js";

function present({ columns, rows }: aql.Value): Answer {
  return {
    shape: "grid",
    columns: columns.map(({ name, path }) => (name.startsWith("#") && path) || name),
    rows: rows as aql.Json[][],
  };
}

export const api: Api = { ...aql, present };
