import type { Json } from "querent";
import stringWidth from "string-width";
import { describe, expect, test } from "vitest";
import type { Answer } from "../../src/cli/language.js";
import { writeAnswer } from "../../src/cli/output/answer.js";
import { progressLine } from "../../src/cli/output/progress.js";
import type { Screen } from "../../src/cli/output/screen.js";

type Style = Parameters<typeof writeAnswer>[2];

async function written(answer: Answer, style: Style = {}, screen: Partial<Screen> = {}): Promise<string> {
  let text = "";
  const write = async (piece: string): Promise<void> => {
    text += piece;
  };
  await writeAnswer(answer, { isTerminal: false, hasColour: false, width: Infinity, write, ...screen }, style);
  return text;
}

const rows = (...items: Json[]): Answer => ({ shape: "rows", rows: items });
const lines = (...texts: string[]): string => `${texts.join("\n")}\n`;
const numbered = (length: number, from = 0): Json[] => Array.from({ length }, (_, i) => ({ n: from + i }));

function streamed(...batches: Json[][]): Answer {
  async function* stream(): AsyncGenerator<Json[]> {
    yield* batches;
  }
  return { shape: "rows", rows: stream() };
}

describe("a table", () => {
  test("sets numbers right, and tells null from missing", async () => {
    expect(await written(rows({ town: "Bo", n: 5 }, { town: null, n: 120, tags: ["a"] }))).toBe(
      lines("town    n  tags", "────  ───  ─────", "Bo      5", 'null  120  ["a"]'),
    );
  });

  test("cuts its widest text to fit, and never a number", async () => {
    expect(await written(rows({ note: "a very long remark indeed", n: 123456789.125 }), {}, { width: 28 })).toBe(
      lines("note                       n", "─────────────  ─────────────", "a very long …  123456789.125"),
    );
  });

  test("leaves out the columns that do not fit, and says so", async () => {
    expect(await written(rows([1000001, 1000002, 1000003, 1000004, 1000005]), {}, { width: 24 })).toBe(
      lines("      1        2  …", "───────  ───────", "1000001  1000002  …", "(1 row, 2 of 5 columns)"),
    );
  });

  test("counts wide characters as two columns", async () => {
    const text = await written(rows({ a: "東京都の病院".repeat(9), b: 1 }, { a: "e\u0301", b: 2 }), {}, { width: 30 });
    expect(
      text
        .trimEnd()
        .split("\n")
        .map((line) => stringWidth(line)),
    ).toEqual([30, 30, 30, 30]);
  });

  test("shows 100 rows in a terminal, and all in a pipe", async () => {
    expect(await written(rows(...numbered(2500)), {}, { isTerminal: true })).toMatch(/\n99\n\(100 of 2,500 rows; /);
    expect((await written(rows(...numbered(2500)))).split("\n")).toHaveLength(2503);
  });

  test("stops reading a stream once it has its rows", async () => {
    async function* endless(): AsyncGenerator<Json[]> {
      for (;;) yield numbered(2);
    }
    expect(await written({ shape: "rows", rows: endless() }, { rows: 3 })).toBe(
      lines("n", "─", "0", "1", "0", "(the first 3 rows; --format csv gives all)"),
    );
  });

  test("gets a new header when a late row brings a column", async () => {
    expect(await written(streamed(numbered(1000), [{ late: true }]))).toMatch(/\n999\n\nn {2}late\n.*\n {3}true\n$/);
  });

  test("of nothing says so", async () => expect(await written(rows())).toBe("(0 rows)\n"));
});

describe("control characters", () => {
  const hostile = rows({ "k\x1b": "\x1b[2J\x9b\x07\u202e\r" });

  test.each(["table", "json", "ndjson", "csv"] as const)("do not reach a terminal in %s", async (format) => {
    const text = await written(hostile, { format }, { isTerminal: true });
    expect(text.replace(/\r?\n/g, "")).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(text).toContain("\\u001b[2J\\u009b\\u0007\\u202e");
  });

  test("are kept exactly in CSV for a file", async () => {
    expect(await written(rows({ a: "x\x07" }), { format: "csv" })).toBe("a\r\nx\x07\r\n");
  });
});

describe("formats", () => {
  test.each<[string, Json]>([
    ["a long list", numbered(2500)],
    ["an object of lists", { kind: "m", none: [], values: [[1, 2], [3]], inner: { a: [1] } }],
    ["an empty object", {}],
    ["a scalar", "a\nb"],
  ])("JSON of %s is indented by two", async (_, value) => {
    expect(await written({ shape: "value", value }, { format: "json" })).toBe(lines(JSON.stringify(value, null, 2)));
  });

  test("streamed rows are one JSON array", async () => {
    expect(JSON.parse(await written(streamed([], [1], [], [2, 3]), { format: "json" }))).toEqual([1, 2, 3]);
    expect(await written(streamed([]), { format: "json" })).toBe("[]\n");
  });

  test("the header of streamed CSV has the keys of even the last row", async () => {
    const records = (await written(streamed(numbered(15_000), [{ late: "x" }]), { format: "csv" })).split("\r\n");
    expect([records[0], records[12_001], ...records.slice(15_000)]).toEqual(["n,late", "12000,", "14999,", ",x", ""]);
  });

  test("a grid's NDJSON keeps the order of its columns, and loses none to a repeated name", async () => {
    const grid: Answer = { shape: "grid", columns: ["a", "2024", "a"], rows: [[1, 2, 3]], json: () => null };
    expect(await written(grid, { format: "ndjson" })).toBe('{"a":1,"2024":2,"a_2":3}\n');
  });

  test("CSV keeps a formula as text, unless that is allowed", async () => {
    expect(await written(rows({ a: "=1", b: -5 }), { format: "csv" })).toBe("a,b\r\n'=1,-5\r\n");
    expect(await written(rows({ a: "=1" }), { format: "csv", allowFormulas: true })).toBe("a\r\n=1\r\n");
  });

  test("the user's format goes before the query's", async () => {
    expect(await written({ ...rows(1), format: "csv" })).toBe("value\r\n1\r\n");
    expect(await written({ ...rows(1), format: "csv" }, { format: "ndjson" })).toBe("1\n");
  });
});

test("progress is a bar if the total is known, and otherwise a count", () => {
  expect(progressLine({ done: 25e7, total: 1e9, unit: "bytes" })).toBe(
    "██████░░░░░░░░░░░░░░░░░░  25%  250 of 1,000 MB",
  );
  expect(progressLine({ done: 12_000, unit: "rows" })).toBe("12,000 rows");
});
