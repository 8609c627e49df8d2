import fc from "fast-check";
import * as qql from "querent/qql";
import { awkwardText } from "../support/awkward.js";
import type { FuzzTarget } from "../support/fuzz.js";
import { source } from "./data.js";
import { RULES } from "./rules.js";

type Made = (row: qql.AnyExpr) => qql.AnyExpr;

const name = fc.constantFrom(
  "Id",
  "Name",
  "Built",
  "Draft",
  "Sister",
  "Voyages",
  "limit",
  "predecessor",
  "__proto__",
  "x",
);
const constant = fc.oneof(awkwardText, fc.double(), fc.integer(), fc.constantFrom(null, true, 2n ** 70n, new Date(0)));
const infix = fc.constantFrom(
  ..."eq ne lt in like matches and or orElse plus minus times mod formattedAs at pos".split(" "),
);
/** The rows of the nested callbacks that are running. Only the innermost has macros and a count. */
const inners: Parameters<Made>[0][] = [];
const { expression } = fc.letrec<{ expression: Made }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    name.map(
      (key): Made =>
        (row) =>
          row[key]!,
    ),
    constant.map(
      (value): Made =>
        () =>
          qql.literal(value),
    ),
    fc.constantFrom<Made>(
      (row) => (inners.at(-1) ?? row).default(),
      (row) => row.predecessor(),
      (row) => (inners.at(-1) ?? row).count(),
      () => qql.classOf("Voyage"),
      () => qql.param("p"),
    ),
    fc.tuple(tie("expression"), name).map(
      ([of, key]): Made =>
        (row) =>
          of(row)[key]!,
    ),
    fc.tuple(tie("expression"), infix, tie("expression")).map(
      ([a, how, b]): Made =>
        (row) =>
          a(row)[how as "eq"](b(row)),
    ),
    fc.tuple(tie("expression"), fc.constantFrom(..."not negate isNull isEmpty count first sum".split(" "))).map(
      ([a, how]): Made =>
        (row) =>
          a(row)[how as "not"](),
    ),
    fc.tuple(tie("expression"), tie("expression")).map(
      ([a, b]): Made =>
        (row) =>
          row.Voyages!.where((inner) => {
            inners.push(inner);
            const conditions = [a(inner), b(row)];
            inners.pop();
            return conditions;
          }),
    ),
    fc.tuple(awkwardText, tie("expression")).map(
      ([text, a]): Made =>
        (row) =>
          qql.formatted([text, a(row), { group: [[text], [a(row), text]] }]),
    ),
    fc.array(tie("expression"), { maxLength: 2 }).map(
      (items): Made =>
        (row) =>
          qql.literal(items.map((item) => item(row))),
    ),
  ),
}));
const generated = fc.tuple(expression, expression, expression, fc.boolean()).map(
  ([a, b, c, isGrouped]) =>
    qql
      .from("Ship")
      .pipe((ships) => (isGrouped ? ships.groupBy(a) : ships.distinct(b)))
      .select((row) => [a(row).as("x")])
      .where(b)
      .orderBy((row) => c(row).desc()).ast,
);

const corpus = [
  ...Object.values(RULES).flatMap((rules) => rules.map(([, query]) => query)),
  String.raw`Port.Ship { a:= "\u00e9\t{Name}<{Flag}, {Draft:N2}??<{Voyages \{ where Fee > 1_000.5m \}.Count}>>"; b:= @"""{{{Id}}}"; c:= @'it''s' } // note`,
  "Ship { a:= [Round(Draft, digits: 1), Math.Abs(-1e3f), Floor(.5), Ceil(2)]; b:= Format('{0:d}', Built); c:= Name.SubString(1).Pos('r'); d:= Cast(Id, 'Text') }",
  "Ship { all; x:= [Sister, Id, Voyages] ?? relatedobjects; where defaulttext cs_matches 'e' or Name matchesregex '^[a-t]+$' or $p in loadgroup Card }",
  "Voyage { a:= (Now - Ship.Built).Years formattedas 'D2'; b:= Date('2024-01-01') + Took; c:= Int(Note) ?? Float(Fee); where Note beginswith 5 or Note endswith '' }",
];

export const targets: FuzzTarget<qql.Ast>[] = [
  {
    name: "qql",
    api: qql,
    corpus,
    dictionary: [
      "selectobjects",
      "relatedlists",
      "cs_",
      "asc",
      "Median",
      "Any",
      "Empty",
      "Min",
      "Aggregate",
      "IsNaN",
      "Month",
      "$n",
      "@",
    ],
    generated,
    run: (ast, options) => qql.evaluateSync(ast, source, { ...options, params: { p: "tern", n: 1 } }).map(qql.toJson),
  },
];
