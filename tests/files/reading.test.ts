import fc from "fast-check";
import { type FileOptions, parseData, parseText } from "querent/files";
import { describe, expect, test } from "vitest";
import { streamNdjson } from "../../src/sources/formats/ndjson.js";
import { must, refusal } from "../support/results.js";

const utf8 = (text: string): Buffer => Buffer.from(text);
const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");
const fault = async (name: string, bytes: Uint8Array, options?: FileOptions): Promise<string> =>
  refusal(await parseData(bytes, name, options)).render();

const SAVED: Record<string, (text: string) => Uint8Array> = {
  "a BOM": (text) => utf8(`\ufeff${text}`),
  "UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 and no BOM": utf16,
  CRLF: (text) => utf8(text.replaceAll("\n", "\r\n")),
  "CR alone": (text) => utf8(text.replaceAll("\n", "\r")),
  "blank lines": (text) => utf8(`\n${text.replaceAll("\n", "\n \n")}\n`),
};

describe.each(Object.entries(SAVED))("a file with %s reads as a clean one", (_, save) => {
  test.each([
    ["a.json", '[{"name": "Zoë", "age": 3},\n{"name": "李", "age": null}]\n'],
    ["a.NDJSON", '{"name": "Zoë", "age": 3}\n{"name": "李", "age": null}\n'],
    ["a.csv", "name,age\nZoë,3\n李,\n"],
    ["a.tsv", "name\tage\nZoë\t3\n李\t\n"],
  ])("%s", async (name, text) => {
    expect(must(await parseData(save(text), name))).toEqual([
      { name: "Zoë", age: 3 },
      { name: "李", age: null },
    ]);
  });
});

describe("decoding", () => {
  test("text loses its BOM, and its lines end in LF", () => {
    expect(must(parseText(utf16("\ufeffa\r\nb"), "q"))).toBe("a\nb");
  });

  test("bytes that are not UTF-8 are refused with their line, and read once the encoding is named", () => {
    const bytes = Buffer.from([0x61, 0x0a, 0xc4, 0xe0]);
    expect(refusal(parseText(bytes, "q")).message).toBe("q, line 2: the text is not valid UTF-8");
    expect(must(parseText(bytes, "q", { encoding: "windows-1251" }))).toBe("a\nДа");
  });

  test("an unknown encoding is the caller's mistake", () => {
    expect(refusal(parseText(utf8("a"), "q", { encoding: "klingon" })).code).toBe("usage");
  });

  test("a workbook is named for what it is", async () => {
    expect(await fault("a.csv", Buffer.from("PK\x03\x04..."))).toMatch(/^a.csv is a workbook.*\nsave the sheet as CSV/);
  });
});

describe("JSON", () => {
  test.each([
    ["[1,\n 2,]", 'line 2, column 4: invalid JSON: expected another item, found "]"\nJSON allows no comma'],
    ["// hi\n1", "JSON has no comments"],
    ['{"a": “b”}', "straight double quotes"],
    ['{"a": NaN}', "missing value as null"],
    ['{"a": "b', "expected the string's closing quote, found the end"],
    ["{}\n{}", "an .ndjson file one a line"],
    [" \n", "a.json is empty"],
  ])("%j is refused with its cause", async (text, message) => {
    expect(await fault("a.json", utf8(text))).toContain(message);
  });

  test("nesting past the limit is refused", async () => {
    const deep = utf8("[".repeat(100_000) + "]".repeat(100_000));
    expect(await fault("a.json", deep)).toBe("a.json nests too deeply (limits.maxDepth is 200)");
  });
});

describe("NDJSON", () => {
  test("a fault has its line, with blank lines counted", async () => {
    expect(await fault("a.jsonl", utf8('1\n\n{"a":'))).toMatch(/^a.jsonl, line 3, column 6: .*\n.*cut short/);
  });

  test("a stream gives the same rows wherever its chunks are cut", async () => {
    const rows = fc.array(fc.record({ text: fc.string({ unit: "grapheme" }) }), { minLength: 1, size: "medium" });
    const property = fc.asyncProperty(
      rows,
      fc.integer({ min: 1, max: 700 }),
      fc.constantFrom(...Object.values(SAVED)),
      async (written, size, save) => {
        const bytes = save(written.map((row) => `${JSON.stringify(row)}\n`).join(""));
        async function* chunks(): AsyncGenerator<Uint8Array> {
          for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
        }
        const read = [];
        for await (const batch of streamNdjson(chunks(), "a.ndjson")) read.push(...batch);
        expect(read).toEqual(written);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
