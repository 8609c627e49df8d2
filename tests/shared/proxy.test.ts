import { inspect } from "node:util";
import { expect, test } from "vitest";
import { fieldProxy, type ProxyRules, stateOf } from "../../src/builders/proxy.js";

type Probe = { readonly [Name in "count" | "name" | "length" | "then"]: Probe } & (() => Probe);

const rules: ProxyRules<string> = {
  field: (path, name) => `${path}/${name}`,
  method: (path, name) => fieldProxy(`${name}(${path})`, rules),
  describe: (path) => path,
};
const row = fieldProxy("row", rules) as Probe;

test("a member is a field and a call is a method, whatever the name", () => {
  expect(stateOf(row.name.length.then.count, rules)).toBe("row/name/length/then/count");
  expect(stateOf(row.count.count(), rules)).toBe("count(row/count)");
});

test("awaiting or logging a field is harmless", async () => {
  expect(stateOf(await (row.name as unknown), rules)).toBe("row/name");
  expect([inspect(row.name), `${row.name}`, JSON.stringify(row.name)]).toEqual(["row/name", "row/name", '"row/name"']);
});

test("a field of another language is no field of this one", () => {
  expect(stateOf(row, { ...rules })).toBeUndefined();
});
