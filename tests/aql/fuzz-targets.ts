import fc from "fast-check";
import * as aql from "../../src/aql.js";
import { awkwardText } from "../support/awkward.js";
import type { FuzzTarget } from "../support/fuzz.js";
import { DIASTOLIC, SYSTOLIC, source } from "./data.js";
import { PRESSURE } from "./records.js";

type Variables = Record<"x" | "y", aql.Path>;
type Made<Part> = (variables: Variables) => Part;

const literal = fc.oneof(
  awkwardText,
  fc.integer(),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.constantFrom(null, true, 2n ** 70n),
);
const step = fc.oneof(
  fc
    .constantFrom("name", "value", "content", "data", "events", "items", "uid", "select", "constructor")
    .map((name) => (path: aql.Path) => path.get(name)),
  awkwardText.map((name) => (path: aql.Path) => path.items.at("at0004", name)),
  literal.map(
    (value) => (path: aql.Path) => path.content.where((n) => n.name.value.ne(value).or(n.uid.matchesPattern("a/.*"))),
  ),
);
const path = fc.tuple(fc.constantFrom<"x" | "y">("x", "y"), fc.array(step, { maxLength: 3 })).map(
  ([name, steps]): Made<aql.Path> =>
    (variables) =>
      steps.reduce((before, next) => next(before), variables[name]),
);

const { condition } = fc.letrec<{ condition: Made<aql.Condition<never>> }>((tie) => ({
  condition: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(path, literal).map(
      ([left, value]) =>
        (v: Variables) =>
          left(v).gte(value),
    ),
    fc.tuple(path, path).map(
      ([left, right]) =>
        (v: Variables) =>
          aql.LENGTH(left(v)).eq(right(v)),
    ),
    fc.tuple(path, fc.array(literal, { minLength: 1, maxLength: 3 })).map(
      ([left, items]) =>
        (v: Variables) =>
          left(v).matches(items),
    ),
    path.map((left) => (v: Variables) => left(v).exists()),
    tie("condition").map((inner) => (v: Variables) => inner(v).not()),
    fc.tuple(tie("condition"), fc.constantFrom<"and" | "or">("and", "or"), tie("condition")).map(
      ([a, how, b]) =>
        (v: Variables) =>
          a(v)[how](b(v)),
    ),
  ),
}));

const [x, y] = [aql.COMPOSITION("x"), aql.OBSERVATION("y", PRESSURE)];
const containment = fc.constantFrom<aql.Containment<unknown, never>>(
  x.contains(y),
  x.notContains(y),
  aql.EHR().contains(x.or(y)),
  aql.FOLDER().contains(x.contains(aql.ELEMENT()).and(y)),
  aql.VERSION("x").allVersions().contains(y.at("at0001", "a")),
);

const generated = fc.tuple(containment, condition, path, literal, fc.boolean()).map(
  ([from, test, column, constant, counts]) =>
    aql
      .from(from as aql.Containment<Record<"x" | "y", "ANY">, never>)
      .where(test)
      .select((v) => [column(v), aql.alias(counts ? aql.COUNT() : constant, "k")])
      .orderBy((v) => column(v).desc())
      .limit(5, 1).ast,
);

const corpus = [
  `SELECT e/ehr_id/value AS id, ${SYSTOLIC}/magnitude FROM EHR e CONTAINS OBSERVATION o[${PRESSURE}] WHERE ${DIASTOLIC} > 80 ORDER BY id DESC LIMIT 5 OFFSET 1`,
  "SELECT DISTINCT TOP 2 BACKWARD c/name, 'x', -1.5e3, true, NULL, 12345678901234567890 FROM COMPOSITION c NOT CONTAINS (EVALUATION OR HISTORY h)",
  `SELECT COUNT(*), COUNT(DISTINCT o/name), MIN(${SYSTOLIC}), MAX(${SYSTOLIC}), SUM(${SYSTOLIC}), AVG(${DIASTOLIC}), o/nothing FROM OBSERVATION o`,
  "SELECT v/uid/value FROM EHR[ehr_id/value = $id] CONTAINS VERSION v[ALL_VERSIONS] CONTAINS COMPOSITION WHERE v/uid/value MATCHES {'c', $id}",
  "SELECT class[name/value != 'a']/name/value FROM FOLDER f CONTAINS COMPOSITION class CONTAINS (OBSERVATION AND ELEMENT[at0002, ICD::J45])",
  "SELECT c/content[name/value matches {/Blood.*/} or at0001, 'x']/name FROM COMPOSITION c WHERE NOT EXISTS c/links AND (c/name/value LIKE 'V?s*' OR c/name = 1)",
  "SELECT LENGTH(c/name/value), POSITION('i', c/name/value), SUBSTRING(c/name/value, 2, 2), CONCAT('a', 'b'), CONCAT_WS('-', 'a', NULL) FROM COMPOSITION c",
  "SELECT ABS(-1), MOD(7, 2), CEIL(1.5), FLOOR(1.5), ROUND(1.005, 2), CURRENT_DATE(), CURRENT_TIME(), CURRENT_TIMEZONE() FROM EHR",
  "SELECT c FROM COMPOSITION c WHERE c/context/start_time < NOW() AND CONTAINS(c/name/value, 'a') = true AND LENGTH('a') != 'a'",
  "SELECT x/value FROM ELEMENT x WHERE x/value/defining_code MATCHES {terminology://icd/all} OR x/name/value MATCHES TERMINOLOGY('expand', 's', 'u')",
];

export const targets: FuzzTarget<aql.Ast>[] = [
  {
    name: "aql",
    api: aql,
    corpus,
    dictionary: ["LATEST_VERSION", "LOCATABLE", "EHR_STATUS", "directory", "compositions", "'2024-01'", "'P1D'", "--"],
    generated,
    run: (ast, options) =>
      aql
        .evaluateSync(ast, source, { ...options, params: { id: "e2" }, terminology: { resolve: () => ["J45"] } })
        .map(aql.toJson),
  },
];
