import { openQql } from "querent/node";
import { evaluateSync, type Model, memorySource } from "querent/qql";
import { expect, test } from "vitest";
import { folderWith } from "../support/folder.js";
import { must, refusal } from "../support/results.js";

const A = { key: "Id", properties: { Id: "Integer", Name: "Text" } } as const;
const model = { classes: { A } };

test.each<[object, string]>([
  [{ properties: { Id: "Int" } }, "classes.A.properties.Id"],
  [{ keys: "Id" }, "classes.A.keys"],
  [{ key: "Idd" }, 'classes.A.key names the unknown property "Idd"'],
  [{ properties: { Id: "Integer", id: "Text" } }, "classes.A.properties.id has the name of another"],
  [{ properties: { Id: "Integer", "a b": "Text" } }, 'classes.A.properties["a b"] is no name'],
  [{ properties: { Id: { type: "Integer", format: "Q" } } }, "classes.A.properties.Id.format is wrong"],
  [{ relations: { R: { one: "B", by: "Id" } } }, 'classes.A.relations.R.one names the unknown class "B"'],
  [
    { relations: { R: { many: "A", by: "Name" } } },
    "classes.A.relations.R.by is Text, but the key that it holds is Integer",
  ],
  [{ relations: { R: { many: "A", through: "A", by: "Id" } } }, "classes.A.relations.R.to is missing"],
  [{ loadgroups: { L: ["Id", "X"] } }, 'classes.A.loadgroups.L[1] names the unknown member "X"'],
  [{ orderby: "Id desc desc" }, "classes.A.orderby is wrong"],
  [{ filter: "Nmae" }, 'classes.A is wrong: unknown name "Nmae"'],
  [{ filter: "R.Name", relations: { R: { one: "A", by: "Id" } } }, "the filter of A reaches A again"],
  [{ loadgroups: { default: ["R"] }, relations: { R: { one: "A", by: "Id" } } }, "would never end"],
  [{ base: "A" }, "classes.A.base leads back to the class itself"],
])("the model %j is refused with its path", (change, message) => {
  expect(refusal(memorySource({ model: { classes: { A: { ...A, ...change } } } as Model })).message).toContain(message);
});

test.each<[object, string]>([
  [{ A: [{ Id: 7, Name: 1 }] }, "the A with the key 7 has 1 for Name, which must be Text: a string"],
  [{ A: [{ Id: 7, Nmae: "" }] }, 'the A with the key 7 has "Nmae", which is no property of its class'],
  [{ A: [{ Id: 1 }, {}] }, "the A at index 1 has no Id, which is in its key"],
  [{ A: [{ Id: 1 }, { Id: 1 }] }, "the A with the key 1 is there twice"],
  [{ B: [] }, 'the model has no class "B"'],
])("the objects %j are refused", (objects, message) => {
  expect(refusal(memorySource({ model, objects: objects as never })).message).toBe(message);
});

test("a class's filter may take a parameter, and no variable of a query changes it", () => {
  const source = must(
    memorySource({ model: { classes: { A: { ...A, filter: "Id = $me" } } }, objects: { A: [{ Id: 1 }, { Id: 2 }] } }),
  );
  expect(must(evaluateSync("A { x:= property Id; var Id:= 2 }", source, { params: { me: 2 } }))).toEqual([{ x: 2 }]);
});

test("objects are read with their model, beside it, or from a folder", async () => {
  const objects = { A: [{ Id: 1, Name: "42" }] };
  const folder = folderWith({
    "all.json": JSON.stringify({ model, objects }),
    "objects.json": JSON.stringify(objects),
    "tables/A.csv": "Id;Name\r\n1;42\r\n",
  });
  for (const opened of [
    openQql(`${folder}/all.json`),
    openQql(`${folder}/objects.json`, { model }),
    openQql(`${folder}/tables`, { model }),
  ]) {
    expect(must(evaluateSync("A", must(await opened)))).toEqual(objects.A);
  }
});
