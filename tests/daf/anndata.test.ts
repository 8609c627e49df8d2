import { expect, test } from "vitest";
import { type DafOpenOptions, evaluate, toJson } from "../../src/daf.js";
import { openDaf } from "../../src/node.js";
import { must, refusal } from "../support/results.js";
import { writeAnnData } from "./write-anndata.js";

const ask = async (query: string, genes = ["A", "B"], options?: DafOpenOptions) =>
  openDaf(await writeAnnData(genes), options)
    .andThen((source) => evaluate(query, source))
    .map((result) => toJson(result));

const MATRIX = {
  values: [
    [1, 0],
    [0, 5],
    [2, 3],
  ],
};

test.each<[string, string, object]>([
  ["a dense X", "@ obs @ var :: X", MATRIX],
  ["a CSR layer with unsorted indices", "@ obs @ var :: csr", MATRIX],
  ["a CSC layer", "@ obs @ var :: csc", MATRIX],
  ["a categorical", "@ obs : kind", { values: ["B", "", "T"] }],
  ["a nullable column", "@ obs : count", { values: [4, 0, 6] }],
  ["a row of obsp in CSR", "@ obs :: csr @| c1", { values: [0, 0, 7] }],
  ["a row of obsp in CSC", "@ obs :: csc @| c1", { values: [0, 0, 7] }],
  ["a scalar of uns", ". title", { value: "tiny" }],
])("%s is read", async (_, query, expected) => expect(must(await ask(query))).toMatchObject(expected));

test("repeated names are listed, and an option makes them unique", async () => {
  expect(refusal(await ask("@ var", ["A", "A"])).message).toContain('repeats "A"');
  const options = { makeUnique: true, names: { var: "gene" } };
  expect(must(await ask("@ gene", ["A", "A"], options))).toMatchObject({ names: ["A", "A-1"] });
});

test("a column that the virtual name hides is reported", async () => {
  const warnings: string[] = [];
  const names = await ask("@ var : name", ["A", "B"], { onWarning: (message) => warnings.push(message) });
  expect(must(names)).toMatchObject({ values: ["A", "B"] });
  expect(warnings.map((message) => message.split("#")[1])).toEqual([
    '/var/name is skipped: every axis has its own "name"',
  ]);
});
