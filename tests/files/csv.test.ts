import fc from "fast-check";
import { type FileOptions, parseData, toCsv } from "querent/files";
import { describe, expect, test } from "vitest";
import { must, refusal } from "../support/results.js";

const attempt = (text: string | Buffer, options?: FileOptions) => parseData(Buffer.from(text), "a.csv", options);
const read = async (text: string | Buffer, options?: FileOptions) => must(await attempt(text, options));
const fault = async (text: string | Buffer) => refusal(await attempt(text)).render();
const column = async (...cells: string[]) =>
  ((await read(`k\tv\n${cells.map((cell) => `x\t${cell}\n`).join("")}`)) as { v: unknown }[]).map(({ v }) => v);

describe("a sheet as it is saved", () => {
  test.each([
    ["commas", "town,rate\nBo,1.5\nKono,20\n"],
    ["semicolons and decimal commas", "town;rate\nBo;1,5\nKono;20\n"],
    ["commas and quoted decimal commas", 'town,rate\nBo,"1,5"\nKono,20\n'],
    ["Excel's sep= line", "sep=|\ntown|rate\nBo|1.5\nKono|20\n"],
    ["a title", "Rates, by town\n\ntown;rate\nBo;1,5\nKono;20\n"],
    ["a title padded with delimiters", "Rates,\n,\ntown,rate\nBo,1.5\nKono,20\n,\n"],
    ["empty columns at the end", "town,rate,,\nBo,1.5,,\nKono,20,,\n"],
    ["spaces after the commas", "town, rate\nBo, 1.5\nKono, 20"],
    ["a Markdown fence", "```csv\ntown,rate\nBo,1.5\nKono,20\n```\n"],
  ])("with %s", async (_, text) => {
    expect(await read(text)).toEqual([
      { town: "Bo", rate: 1.5 },
      { town: "Kono", rate: 20 },
    ]);
  });

  test("in windows-1252", async () => {
    expect(await read(Buffer.from("name;fee\nZo\xeb;5 \x80\n", "latin1"))).toEqual([{ name: "Zoë", fee: "5 €" }]);
  });

  test("a quoted cell holds delimiters, quotes and line breaks", async () => {
    expect(await read('a,b\r\n"x,""y""\r\nz",1\r\n')).toEqual([{ a: 'x,"y"\nz', b: 1 }]);
  });

  test("__proto__ is a column like any other", async () => {
    expect(JSON.stringify(await read("__proto__,b\nx,1\n"))).toBe('[{"__proto__":"x","b":1}]');
  });
});

describe("a column's type", () => {
  test.each([
    ["numbers with gaps", ["1", "", "NA", "#DIV/0!", "-2.5"], [1, null, null, null, -2.5]],
    ["thousands", ["1,234.5", "7"], [1234.5, 7]],
    ["an account's negatives", ["(3.5)", "4-", "1"], [-3.5, -4, 1]],
    ["labels in brackets", ["(1)", "(2)"], ["(1)", "(2)"]],
    ["booleans", ["TRUE", "false"], [true, false]],
    ["codes with a leading zero", ["007", "12"], ["007", "12"]],
    ["identifiers past 2^53", ["9007199254740993", "1"], ["9007199254740993", "1"]],
    ["text, where NA is Namibia", ["NA", "ZA"], ["NA", "ZA"]],
  ])("%s", async (_, cells, values) => expect(await column(...cells)).toEqual(values));

  test("textColumns keeps numbers as text", async () => {
    expect(await read("pe,n\n202401,3\n", { textColumns: ["pe"] })).toEqual([{ pe: "202401", n: 3 }]);
  });
});

describe("an ambiguous sheet is refused with the line, and an option settles it", () => {
  test("a decimal mark or a thousands separator", async () => {
    const text = "a;b\nx;7\ny;1.234\n";
    expect(await fault(text)).toMatch(/^a.csv, line 3: "1.234" in the column "b" could hold a decimal mark/);
    expect(await read(text, { decimal: "," })).toMatchObject([{ b: 7 }, { b: 1234 }]);
  });

  test("a code page that is not Western", async () => {
    const bytes = Buffer.from("a,b\n\xcc\xee\xf1\xea\xe2\xe0,1\n", "latin1");
    expect(await fault(bytes)).toMatch(/^a.csv, line 2: the encoding is not UTF-8/);
    expect(await read(bytes, { encoding: "windows-1251" })).toEqual([{ a: "Москва", b: 1 }]);
  });

  test("a header of two rows", async () => {
    const text = "Place,,Cases\ndistrict,town,all\nBo,Bo,1\nBo,Tikonko,2\n";
    expect(await fault(text)).toMatch(/^a.csv, line 2: this has words above the numbers/);
    expect(await read(text, { headerLine: 2 })).toMatchObject([{ all: 1 }, { all: 2 }]);
  });

  test.each([
    ["a,b\n1,2\n1,2\n3,4,5\n", "line 4: 3 cells, but the header on line 1 has 2"],
    ["a,a\n1,2\n", 'line 1: two columns are named "a"'],
    ['a,b\n1,2\n3,"x\n', "line 3: a quoted cell is not closed"],
  ])("%j", async (text, message) => expect(await fault(text)).toContain(message));
});

describe("writing", () => {
  test("text that a spreadsheet would run stays text, and numbers are left alone", () => {
    expect(toCsv([["=1+1", "@a", "+x", " =a", "\tb", "-2+3", "-5", -5, "a=b"]])).toBe(
      "'=1+1,'@a,'+x,' =a,'\tb,'-2+3,-5,-5,a=b\r\n",
    );
  });

  test("allowFormulas opts out", () => expect(toCsv([["=1+1"]], { allowFormulas: true })).toBe("=1+1\r\n"));

  test("null is empty, and a nested value is JSON", () => {
    expect(toCsv([[null, { a: [1] }], [null]])).toBe(',"{""a"":[1]}"\r\n""\r\n');
  });

  test("what is written reads back", async () => {
    const text = fc.string({ unit: fc.constantFrom(...'a ,;"\n\té|') }).map((cell) => `x${cell}`);
    const rows = fc.array(fc.record({ a: text, b: fc.integer(), c: text }));
    const property = fc.asyncProperty(rows, async (written) => {
      expect(await read(toCsv([["a", "b", "c"], ...written.map(({ a, b, c }) => [a, b, c])]))).toEqual(written);
    });
    await fc.assert(property, { seed: 2, numRuns: 300 });
  });
});
