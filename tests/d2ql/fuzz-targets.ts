import fc from "fast-check";
import * as make from "../../src/ast/d2ql/constructors.js";
import * as program from "../../src/ast/d2ql/program-constructors.js";
import { LEVELS } from "../../src/ast/d2ql/vocabulary.js";
import * as d2path from "../../src/d2path.js";
import * as d2ql from "../../src/d2ql.js";
import { awkwardText } from "../support/awkward.js";
import type { FuzzTarget } from "../support/fuzz.js";
import { source, UNITS } from "./data.js";

const name = fc.constantFrom("name", "level", "tags", "beds", "staff", "parent", "then", "__proto__", "é");
const leaf = fc.oneof(
  fc
    .oneof(
      awkwardText,
      fc.integer({ min: -3, max: 9 }),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.constantFrom(null, true),
    )
    .map(make.literal),
  name.map((it) => make.path(undefined, [make.field(it)])),
);

const { expression } = fc.letrec<{ expression: d2path.Ast }>((tie) => {
  const inner = tie("expression");
  const step = fc.oneof(
    fc.oneof(name, fc.constant("order")).map(make.field),
    inner.map(make.index),
    fc.constantFrom("first", "count", "upper", "distinct", "toString", "sum", "toChars").map((it) => make.call(it, [])),
    fc
      .tuple(fc.constantFrom("where", "select", "union", "take", "max", "not", "split", "round"), inner)
      .map(([it, arg]) => make.call(it, [arg])),
  );
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc
        .tuple(inner, fc.constantFrom(...LEVELS.flat()), inner)
        .map(([a, operator, operand]) => make.operation(a, [{ operator, operand }])),
      fc.tuple(inner, step).map(([from, it]) => make.path(from, [it])),
      fc.tuple(fc.constantFrom<"-" | "+">("-", "+"), inner).map(([sign, it]) => make.unary(sign, it)),
      fc.array(inner, { maxLength: 2 }).map(make.array),
      fc.tuple(awkwardText, inner).map(([key, it]) => make.object([make.entry(key, it)])),
    ),
  };
});

const fields = expression.map((it) => make.object([make.entry("out", it)]));
const stage = fc.oneof(
  expression.map(program.where),
  expression.map(program.transform),
  expression.map((it) => program.select([program.column(it)])),
  expression.map((it) => program.order([program.orderKey(it, "desc")])),
  fc.tuple(expression, fields).map(([key, it]) => program.group(key, it)),
  fields.map(program.fold),
  fc.constantFrom(program.count(), program.paging("limit", 2), program.paging("skip", 1)),
);
const pipeline = fc
  .tuple(
    fc.oneof(fc.constantFrom("units", "odd").map(program.namedSource), expression.map(program.expressionSource)),
    fc.array(stage, { maxLength: 3 }),
  )
  .map(([from, stages]) => program.pipeline(from, stages));
const generated = fc
  .tuple(fc.option(pipeline), pipeline)
  .map(([body, main]) => program.program(body ? [program.define("D", body)] : [], main));

const expressions = [
  'name.where($this like "h" or $this !~ "a").upper().lower().trim().length()',
  "staff.select(n * 2 + 1 - 3 / 2 div 1 mod 5).sum() + -level.min().abs()",
  'tags contains "x" and level in [1, 2] xor beds >= 9 implies level is Integer',
  'staff.exists(role = "nurse") and staff.all(n <= $index + 2) and not(parent.empty())',
  "tags.union(name).combine(tags).distinct().tail().skip(1).take(2).last()",
  'iif(tags.isDistinct(), tags.join("-"), null).replace("-", "+").split("+")[-1]',
  '{ "2": name.first().substring(1, 2).toChars(), "1": [today(), now(), @2024-01-31 < "2025"] }',
  'name.select(startsWith("H") or endsWith("y") or contains("o") or matches("^[a-z]+$") or indexOf("l") > 0)',
  '$this["a-b"].toDecimal().round(1).toInteger().toString() != staff.max(n) + avg(level)',
];

export const targets: FuzzTarget[] = [
  {
    name: "d2ql",
    api: d2ql,
    corpus: [
      ...expressions.map((it) => `units | transform ${it}`),
      "units[level > 1] | select id, parent.name as up, level + 1, $this.order | order up desc, id asc | skip 1 | limit 5",
      "units | group by parent.name { n: count(), beds: sum(beds), all: name, top: name.first() } >> csv",
      "odd | fold { n: $rows.count(), rows: $rows, kinds: distinct().count() } >> stdout as json",
      "define Min: 2 define function deep(n): level + $n >= $Min define Deep: units | where deep(0) Deep | count",
      "1 + 2",
    ],
    dictionary: ["read", "analytics", "$rows", "$index", ">>", "ndjson", "function", "Decimal"],
    generated,
    run: (ast, options) => d2ql.evaluateSync(ast, source, options),
  } satisfies FuzzTarget<d2ql.Ast>,
  {
    name: "d2path",
    api: d2path,
    corpus: expressions,
    generated: expression,
    run: (ast, options) => d2path.evaluateSync(ast, UNITS, options),
  } satisfies FuzzTarget<d2path.Ast>,
];
