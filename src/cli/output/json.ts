import { printable } from "../../files.js";
import type { Json } from "../../shared.js";
import { type Batches, inPages, isRecord, type Page, repaged } from "./records.js";
import type { Screen } from "./screen.js";

/** `JSON.stringify` leaves these raw. They occur only in strings, where an escape means the same. */
const escaped = (json: string): string => json.replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, printable);

/** Writes JSON indented by two. Long lists go a page at a time, since the whole may be more than a string can hold. */
export async function writeJson(value: unknown, screen: Screen): Promise<void> {
  const members = isRecord(value) ? Object.entries(value).filter(([, member]) => member !== undefined) : [];
  for (const [i, [key, member]] of members.entries()) {
    await screen.write(`${i === 0 ? "{" : ","}\n  ${escaped(JSON.stringify(key))}: `);
    await writeMember(member, "\n  ", screen);
  }
  if (members.length === 0) await writeMember(value, "\n", screen);
  await screen.write(members.length === 0 ? "\n" : "\n}\n");
}

export async function writeJsonRows(batches: Batches<Json>, screen: Screen): Promise<void> {
  await writeList(repaged(batches), "\n", screen);
  await screen.write("\n");
}

function writeMember(value: unknown, lineBreak: string, screen: Screen): Promise<void> {
  if (!Array.isArray(value) || value.length === 0) return screen.write(indented(value, lineBreak));
  return writeList(inPages(value, Array.isArray(value[0]) ? value[0].length : 1), lineBreak, screen);
}

async function writeList(pages: Batches<unknown>, lineBreak: string, screen: Screen): Promise<void> {
  const end = `${lineBreak}]`;
  let isFirst = true;
  for await (const page of pages) {
    await screen.write((isFirst ? "[" : ",") + indented(page, lineBreak).slice(1, -end.length));
    isFirst = false;
  }
  await screen.write(isFirst ? "[]" : end);
}

function indented(value: unknown, lineBreak: string): string {
  const text = escaped(JSON.stringify(value, null, 2));
  return lineBreak === "\n" ? text : text.replaceAll("\n", lineBreak);
}

export async function writeNdjson(batches: Batches<Json>, screen: Screen): Promise<void> {
  for await (const page of repaged(batches)) {
    await screen.write(escaped(`${page.map((row) => JSON.stringify(row)).join("\n")}\n`));
  }
}

/** An object a row. The text is put together here, because an object would move keys such as `2024` to the front. */
export async function writeNdjsonGrid(pages: Iterable<Page>, screen: Screen): Promise<void> {
  for (const { columns, rows } of pages) {
    const keys = distinct(columns).map((name) => JSON.stringify(name));
    const lines = rows.map(
      (cells) => `{${keys.map((key, i) => `${key}:${JSON.stringify(cells[i] ?? null)}`).join()}}\n`,
    );
    await screen.write(escaped(lines.join("")));
  }
}

/** A repeated name gets `_2`, `_3` and so on, as one key would hide the other. */
function distinct(columns: readonly string[]): string[] {
  const names = new Set<string>();
  for (const column of columns) {
    let name = column;
    for (let count = 2; names.has(name); count++) name = `${column}_${count}`;
    names.add(name);
  }
  return [...names];
}
