import { join } from "node:path";
import { zipSync } from "fflate";
import { describe, expect, onTestFinished, test } from "vitest";
import * as daf from "../../src/daf.js";
import { openDaf } from "../../src/node.js";
import { folderWith } from "../support/folder.js";
import { must, refusal } from "../support/results.js";
import { serve } from "../support/server.js";
import { bytes, FILES_DAF, type Files, indexOf, LEVEL_SHARD, ZARR_DAF } from "./write-stores.js";

const LEVEL = "@ cell @ gene :: level";
const UMIS = "@ cell @ gene :: UMIs";
const LEVELS = {
  values: [
    [1, 4],
    [2, 5],
    [3, 6],
  ],
};

const ask = (location: string, query: string, options?: daf.DafOpenOptions) =>
  openDaf(location, options)
    .andThen((source) => daf.evaluate(query, source))
    .map((result) => daf.toJson(result));
const under = (folder: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
const zipped = (files: Files, level: 0 | 6 = 6): Uint8Array =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, content]) => [path, Buffer.from(content)])), { level });
const packed = (packed_format: string, content: Uint8Array): Files => ({
  ...FILES_DAF,
  "matrices/cell/gene/level.json": JSON.stringify({
    format: "dense",
    eltype: "Float32",
    packed_format,
    chunk_shape: [3, 1],
    compression: "gzip",
  }),
  "matrices/cell/gene/level.zip": content,
});

describe("on a disk", () => {
  test.each<[string, object]>([
    [". seed", { value: "9007199254740993" }],
    ["@ cell : note", { values: ["", "odd", ""] }],
    [
      UMIS,
      {
        values: [
          [1, 0],
          [0, 5],
          [2, 0],
        ],
      },
    ],
    [
      `${UMIS} -/ kind >- Sum`,
      {
        values: [
          [3, 0],
          [0, 5],
        ],
      },
    ],
  ])("a FilesDaf answers %s", async (query, expected) => {
    expect(must(await ask(folderWith(FILES_DAF), query))).toMatchObject(expected);
  });

  test.each<[string, string, Files]>([
    ["a packed FilesDaf", "", packed("indexed+zipped", LEVEL_SHARD)],
    [
      "a shard with no index",
      "",
      packed("zipped", zipped({ a: bytes(Float32Array.of(1, 2, 3)), b: bytes(Float32Array.of(4, 5, 6)) })),
    ],
    ["a FilesDaf in an archive", "s.daf.zip", { "s.daf.zip": zipped(FILES_DAF, 0) }],
    [
      "one store of several",
      "s.dafs.zip#/b",
      { "s.dafs.zip": zipped({ "a/daf.json": "{}", ...under("b", FILES_DAF) }) },
    ],
    ["a sharded ZarrDaf", "", ZARR_DAF],
    ["a zipped ZarrDaf", "s.daf.zarr.zip", { "s.daf.zarr.zip": zipped(ZARR_DAF) }],
  ])("%s is read", async (_, path, files) => {
    expect(must(await ask(`${folderWith(files)}/${path}`, LEVEL))).toMatchObject(LEVELS);
  });

  test("a sparse Bool with no values is true where it is stored", async () => {
    expect(must(await ask(folderWith(ZARR_DAF), "@ cell : flag"))).toMatchObject({ values: [false, false, true] });
  });

  test.each([
    ["a BOM and CRLF", Buffer.from("\ufeffc1\r\nc2\r\nc3\r\n")],
    ["UTF-16", Buffer.from("\ufeffc1\nc2\nc3\n", "utf16le")],
    ["blank lines", Buffer.from("c1\nc2\nc3\n\n\n")],
  ])("an axis saved with %s reads as a clean one", async (_, content) => {
    const folder = folderWith({ ...FILES_DAF, "axes/cell.txt": content });
    expect(must(await ask(folder, "@ cell : kind"))).toMatchObject({ names: ["c1", "c2", "c3"] });
  });

  test.each([
    ["first", "\nb\nc\n", ["", "b", "c"]],
    ["in the middle", "a\n\nc\n", ["a", "", "c"]],
    ["of spaces", "a\n\n \n", ["a", "", " "]],
  ])("a blank entry %s keeps a sparse vector under its names", async (_, content, names) => {
    const sparse = Object.entries(FILES_DAF).filter(([path]) => path === "daf.json" || path.includes("/note."));
    const folder = folderWith({ ...Object.fromEntries(sparse), "axes/cell.txt": content });
    expect(must(await ask(folder, "@ cell : note"))).toMatchObject({ names, values: ["", "odd", ""] });
  });

  test.each([
    ["UMIs", "A\n\n", ["A", ""]],
    ["UMIs", "\nA\nB\n", ["A", "B"]],
    ["level", "A\n\n", ["A", ""]],
    ["level", "A\n\nB\n", ["A", "B"]],
  ])("the matrix %s tells which lines of %j are entries", async (name, content, columns) => {
    const others = name === "UMIs" ? "/level." : "/UMIs.";
    const files = Object.entries(FILES_DAF).filter(([path]) => !path.includes(others));
    const folder = folderWith({ ...Object.fromEntries(files), "axes/gene.txt": content });
    expect(must(await ask(folder, `@ cell @ gene :: ${name}`))).toMatchObject({ columns });
  });

  test.each<[string, string, Files, string]>([
    ["a truncated file", LEVEL, { "matrices/cell/gene/level.data": new Uint8Array(20) }, "level.data is truncated"],
    [
      "an index out of range",
      UMIS,
      { "matrices/cell/gene/UMIs.rowval": bytes(Int32Array.of(1, 4, 2)) },
      "UMIs.rowval holds the index 4",
    ],
    [
      "an absurd size",
      UMIS,
      { "matrices/cell/gene/UMIs.json": String(FILES_DAF["matrices/cell/gene/UMIs.json"]).replaceAll(":3", ":3e15") },
      "UMIs.colptr is truncated",
    ],
    [
      "a failed checksum",
      LEVEL,
      packed(
        "indexed+zipped",
        LEVEL_SHARD.map((byte, i) => (i === 0 ? byte + 1 : byte)),
      ),
      "level.zip is damaged",
    ],
    ["a newer version", LEVEL, { "daf.json": '{"version":[1,2]}' }, "daf.json declares format version 1.2"],
    ["a view", LEVEL, { "scalars/base_daf_view.json": '{"type":"String","value":"{}"}' }, "base_daf_view"],
  ])("%s is an error that names the file", async (_, query, changes, message) => {
    expect(refusal(await ask(folderWith({ ...FILES_DAF, ...changes }), query)).message).toContain(message);
  });

  test("a property is read only when a query needs it", async () => {
    const folder = folderWith({ ...FILES_DAF, "matrices/cell/gene/level.data": "" });
    expect(must(await ask(folder, `${UMIS} >> Sum`))).toMatchObject({ value: 8 });
  });

  test("a name cannot reach outside the store", async () => {
    const folder = folderWith({ ...under("store", FILES_DAF), "outside.json": '{"type":"Int64","value":1}' });
    expect(refusal(await ask(join(folder, "store"), '. "../../outside"')).code).toBe("name");
  });

  test("an .h5df file is refused by name", async () => {
    expect(refusal(await openDaf(join(folderWith({ "a.h5df": "" }), "a.h5df"))).message).toContain(".h5df");
  });

  test("a store is read on top of its base, and a cycle is refused", async () => {
    const leaf = (base: string): Files => ({
      "daf.json": '{"version":[1,0]}',
      "scalars/base_daf_repository.json": JSON.stringify({ type: "String", value: base }),
      "scalars/seed.json": '{"type":"Int8","value":2}',
    });
    const folder = folderWith({
      ...under("root", FILES_DAF),
      ...under("leaf", leaf("root")),
      ...under("loop", leaf("loop")),
    });
    expect(must(await ask(join(folder, "leaf"), LEVEL, { followBase: true }))).toMatchObject(LEVELS);
    expect(must(await ask(join(folder, "leaf"), ". seed", { followBase: true }))).toMatchObject({ value: 2 });
    expect(refusal(await openDaf(join(folder, "loop"), { followBase: true })).message).toContain("cycle");
  });

  test("a chain refuses axes that differ", async () => {
    const other = must(daf.memorySource({ axes: { gene: ["B", "A"] } }));
    const chain = await daf.chainDaf([must(await openDaf(folderWith(FILES_DAF))), other]);
    expect(refusal(chain).message).toContain('the axis "gene" differs');
  });

  test("a scan reports progress, and can be cancelled", async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    const result = await daf.evaluate(`${LEVEL} >- Sum`, must(await openDaf(folderWith(FILES_DAF))), options);
    expect(refusal(result).code).toBe("aborted");
  });
});

describe("on a server", () => {
  async function host(files: Files, honoursRange: boolean): Promise<{ url: string; sent: number }> {
    const server = await serve(({ url, headers }, response) => {
      const file = files[decodeURIComponent(url.pathname.slice(1))];
      if (file === undefined) return response.writeHead(404).end();
      const whole = Buffer.from(file);
      const range = honoursRange ? /(\d+)-(\d+)/.exec(headers.range ?? "") : null;
      const body = range ? whole.subarray(Number(range[1]), Number(range[2]) + 1) : whole;
      state.sent += body.length;
      return response
        .writeHead(range ? 206 : 200, range ? { "content-range": `bytes ${range[0]}/${whole.length}` } : {})
        .end(body);
    });
    onTestFinished(server.close);
    const state = { url: server.url, sent: 0 };
    return state;
  }

  const descriptors = Object.fromEntries(Object.entries(FILES_DAF).filter(([path]) => path.endsWith(".json")));
  const stores: [string, Files][] = [
    ["metadata.json", { ...FILES_DAF, "metadata.json": indexOf(FILES_DAF) }],
    [
      "metadata.zip",
      { ...FILES_DAF, "metadata.zip": zipped({ ...descriptors, "axes/metadata.json": '["cell","gene"]' }) },
    ],
    ["consolidated metadata", ZARR_DAF],
  ];

  test.each(stores)("a store is listed by its %s, with or without Range", async (_, files) => {
    for (const honoursRange of [true, false]) {
      expect(must(await ask((await host(files, honoursRange)).url, LEVEL))).toMatchObject(LEVELS);
    }
  });

  test("one gene costs one column", async () => {
    const lines = (count: number): string => Array.from({ length: count }, (_, i) => `e${i}\n`).join("");
    const files: Files = {
      "daf.json": '{"version":[1,0]}',
      "axes/cell.txt": lines(1000),
      "axes/gene.txt": lines(500),
      "matrices/cell/gene/level.json": '{"format":"dense","eltype":"Float32"}',
      "matrices/cell/gene/level.data": bytes(Float32Array.from({ length: 500_000 }, (_, i) => Math.floor(i / 1000))),
    };
    const server = await host({ ...files, "metadata.json": indexOf(files) }, true);
    const source = must(await daf.openDaf(server.url));
    must(await daf.describe(source));
    server.sent = 0;
    expect(must(await daf.evaluate("@ cell :: level @ gene = e7 >> Sum", source)).value).toBe(7000);
    expect(server.sent).toBe(4000);
  });
});

test.each([
  ["the files of a folder", FILES_DAF],
  ["an archive", { "store.zip": zipped(FILES_DAF) }],
])("filesSource reads %s", async (_, files) => {
  const given = Object.entries(files).map(([name, content]) => new File([Buffer.from(content)], name));
  expect(daf.toJson(must(await daf.evaluate(LEVEL, must(await daf.filesSource(given)))))).toMatchObject(LEVELS);
});
