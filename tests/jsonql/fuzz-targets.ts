import fc from "fast-check";
import * as jsonql from "querent/jsonql";
import { awkwardText } from "../support/awkward.js";
import type { FuzzTarget } from "../support/fuzz.js";
import { source } from "./data.js";

type Made = (subject: jsonql.AnyExpr) => jsonql.AnyExpr;

const name = fc.oneof(
  fc.constantFrom("name", "by", "tags", "score", "id", "limit", "group"),
  awkwardText.filter(Boolean),
);
const constant = fc.oneof(
  awkwardText,
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.constantFrom(null, true, 0, 1),
);
const infix = fc.constantFrom(..."eq ne lt gte and or plus minus times mod in notIn trim".split(" "));
const { expression } = fc.letrec<{ expression: Made }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    name.map(
      (key): Made =>
        (s) =>
          s.get(key),
    ),
    constant.map(
      (value): Made =>
        () =>
          jsonql.literal(value),
    ),
    fc.constantFrom<Made>(
      (s) => s.id!,
      (s) => s.by!.name!.maybe(),
      () => jsonql.label("x"),
      () => jsonql.label("x").age!,
      () => jsonql.param("p"),
    ),
    fc.tuple(tie("expression"), infix, tie("expression")).map(
      ([a, how, b]): Made =>
        (s) =>
          a(s)[how as "eq"](b(s)),
    ),
    fc.tuple(tie("expression"), fc.constantFrom("not", "negate", "string")).map(
      ([a, how]): Made =>
        (s) =>
          a(s)[how as "not"](),
    ),
    tie("expression").map(
      (inner): Made =>
        () =>
          jsonql.join((s) => inner(s)) as never,
    ),
  ),
}));
const generated = fc.tuple(awkwardText, expression, expression, expression).map(
  ([key, a, b, c]) =>
    jsonql
      .object((s) => [
        jsonql.pair(key, a(s).forceList()),
        jsonql.pair(b(s), jsonql.array((inner) => [a(inner), s.name!]).where(c)),
      ])
      .where(b)
      .orderBy((s) => c(s).desc()).ast,
);

const corpus = [
  "{id, name, maybe age, omitnull boss, [omitnull home], 'all' : * where (type = 'user') orderby (name desc, id) limit 2 offset 1}",
  "{?p, title, 'said' : [{text WHERE maybe on = ?p}], 'who' : by.name, <by> : by.id DEPTH 1}",
  "[?u *, -age * 2 + 1, age / 4 % 3 where id in ('u1', @u2) and not boss]",
  "(title where by = {?u, age => :least or name != \"x\"} and tags not in ('b') and ?u.name)",
  "{by, 'n' : count(*), 's' : sum(score), 't' : total(score), 'a' : avg(score), 'lo' : min(title), 'hi' : max(title), title GROUP BY by ORDER BY count(*) DESC}",
  "{name : upper(name), 1 + 1 : lower(trim(name, 'ah')) mergeall}",
  "{'up' : follow(id, boss, true), 'down' : rfollow(id, boss, false, true) where 'u1' in follow(id, boss)}",
  "[if(isref(on), string(1), number('2')), bool(text), isbnode(id), ref(on), ltrim(text), rtrim(text), add(1, mod(7, 2)), negate(1)]",
  "{<x:tle> where not {on = 'p2'} or by not in {age = 30} namemap = {propertypatterns : {'x:' : 'ti'}}} // note",
  "{name, 'posts' : {by, 'n' : count(score) where by = ?u groupby (by, tags)} where id = ?u /* note */}",
];

export const targets: FuzzTarget<jsonql.Ast>[] = [
  {
    name: "jsonql",
    api: jsonql,
    corpus,
    dictionary: ["?x", "?u", ":p", "<id>", "home", "town", "#", "=="],
    generated,
    run: (ast, options) =>
      jsonql.evaluateSync(ast, source, { ...options, params: { least: 18, p: ["a", { k: 1 }] } }).map(jsonql.toJson),
  },
];
