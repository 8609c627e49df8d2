/** A stand-in for DHIS2's list endpoint, with its quirks. It shares no code with the evaluator. */
import type { ServerResponse } from "node:http";
import { type Seen, sendJson } from "../support/server.js";

type Row = Record<string, unknown>;

const text = (name: string, more?: object) => ({ name, propertyType: "TEXT", simple: true, persisted: true, ...more });
const link = (name: string, klass: string) => ({
  name,
  propertyType: "REFERENCE",
  klass,
  simple: false,
  persisted: true,
});
const OTHER = { klass: "Other", singular: "other", properties: [text("id"), text("name")] };
const THING = {
  klass: "Thing",
  singular: "thing",
  plural: "things",
  relativeApiEndpoint: "/things",
  properties: [
    text("id"),
    text("name"),
    text("code"),
    text("displayCode", { persisted: false }),
    text("level", { propertyType: "INTEGER" }),
    text("open", { propertyType: "BOOLEAN" }),
    link("parent", "Other"),
    link("owner", "Other"),
    {
      name: "group",
      collectionName: "groups",
      propertyType: "COLLECTION",
      itemKlass: "Other",
      collection: true,
      persisted: true,
    },
  ],
};

function likePattern(value: string): RegExp {
  const parts = value.replaceAll("%", "").match(/\\?./gs) ?? [];
  return new RegExp(parts.map((part) => (part === "_" ? "." : part.at(-1)!.replace(/\W/, "\\$&"))).join(""), "i");
}

function passes(row: Row, filter: string, inMemory: boolean): boolean {
  const [path = "", operator = "", ...rest] = filter.split(":");
  const raw = rest.join(":");
  const value = raw.startsWith("[") ? raw.slice(1, raw.indexOf("]")) : raw.split(",")[0]!;
  const [first = "", second] = path.split(".");
  const property = THING.properties.find(
    (each) => ("collectionName" in each ? each.collectionName : each.name) === first,
  );
  if (!property) throw new Error(`Unknown path property: ${path}`);
  const isSize = first === "groups" && !second;
  const read = (given: string): unknown => {
    if (property.propertyType === "BOOLEAN") return given.toLowerCase() === "true";
    if (property.propertyType !== "INTEGER" && !isSize) return given;
    if (!/^-?\d+$/.test(given)) throw new Error(`Unable to parse ${given}`);
    return Number(given);
  };
  const own = row[first];
  const found = isSize
    ? [(own as Row[]).length]
    : second
      ? [own].flat().map((item) => (item as Row | undefined)?.[second])
      : [own];
  return found.some((item) => {
    if (item === undefined) return operator === "ne" && inMemory;
    if (operator === "!null") return true;
    if (operator === "ilike") return likePattern(value).test(String(item));
    if (operator === "in") return value.split(",").map(read).includes(item);
    const [a, b] = [item, read(value)] as [number, number];
    return { eq: a === b, ne: a !== b, lt: a < b, le: a <= b, gt: a > b, ge: a >= b }[operator];
  });
}

/** Reads `a,b[c,d]` from the front of the tokens, and gives what it picks of a row. */
function picker(tokens: string[]): (row: Row) => Row {
  const picks = new Map<string, ((row: Row) => Row) | undefined>();
  for (let token = tokens.shift(); token !== undefined && token !== "]"; token = tokens.shift()) {
    if (token !== "[") picks.set(token, tokens[0] === "[" ? picker(tokens) : undefined);
  }
  const cut = (value: unknown, pick = (row: Row): Row => ({ id: row.id })): unknown =>
    Array.isArray(value) ? value.map((item) => pick(item)) : typeof value === "object" ? pick(value as Row) : value;
  return (row) =>
    Object.fromEntries(
      Object.entries(row).flatMap(([key, value]) =>
        picks.has(key) || picks.has("*") ? [[key, cut(value, picks.get(key))]] : [],
      ),
    );
}

function list(rows: readonly Row[], query: URLSearchParams): object {
  const filters = query.getAll("filter");
  const isOr = query.get("rootJunction") === "OR";
  const isLocal = (filter: string): boolean => /^(displayCode|groups\.)/.test(filter);
  const references = new Set(filters.flatMap((filter) => /^(\w+)\./.exec(filter)?.[1] ?? []));
  const allInMemory = references.size > 1 || (isOr && filters.some(isLocal));
  const found = rows.filter((row) =>
    filters[isOr ? "some" : "every"]((filter) => passes(row, filter, allInMemory || isLocal(filter))),
  );
  for (const key of (query.get("order")?.split(",") ?? []).reverse()) {
    const [name = "", direction] = key.split(":");
    const rank = (a: Row, b: Row): number =>
      a[name] === b[name] ? 0 : a[name] === undefined || (a[name] as number) > (b[name] as number) ? 1 : -1;
    found.sort((a, b) => (direction === "desc" ? rank(b, a) : rank(a, b)));
  }
  const pageSize = Number(query.get("pageSize") ?? 50);
  const pageCount = Math.ceil(found.length / pageSize);
  const page = Math.max(1, Math.min(Number(query.get("page") ?? 1), pageCount));
  const pick = picker((query.get("fields") ?? "id").match(/[\w*]+|[[\]]/g)!);
  return {
    pager: { page, pageCount, pageSize, total: found.length },
    things: found.slice((page - 1) * pageSize, page * pageSize).map(pick),
  };
}

export function dhis2(rows: readonly Row[], hasSchemas = true): (request: Seen, response: ServerResponse) => void {
  return ({ url }, response) => {
    if (hasSchemas && url.pathname.endsWith("/api/schemas")) return sendJson(response, { schemas: [THING, OTHER] });
    if (!url.pathname.endsWith("/api/things")) return sendJson(response, { message: "No such endpoint" }, 404);
    try {
      sendJson(response, list(rows, url.searchParams));
    } catch (thrown) {
      sendJson(response, { httpStatusCode: 409, message: (thrown as Error).message, errorCode: "E1003" }, 409);
    }
  };
}
