/** Conditions as SQL. */
import { match, P } from "ts-pattern";
import type { Bound, BoundOf } from "../../../eval/qql/bound.js";
import { execute } from "../../../eval/qql/compile/index.js";
import { readsOf } from "../../../eval/qql/reads.js";
import { elementOf, isNumeric, isScalar, type Type } from "../../../eval/qql/types.js";
import { exists, isFilled } from "./aggregates.js";
import { isKnown, limited, MOST } from "./bounds.js";
import { rawColumn, tried } from "./columns.js";
import { comparison, membership, type Precision } from "./comparisons.js";
import { FALSE, junction, Local, local, negated, type Sql, sql, TRUE } from "./fragment.js";
import type { Entity, List, Scalar, Settings, Term } from "./terms.js";

/** What a condition needs of the translator of values, which in turn hold conditions. */
interface Terms {
  readonly settings: Settings;
  term(bound: Bound): Term;
  scalar(bound: Bound): Scalar;
  entity(bound: Bound): Entity;
  list(bound: Bound): List;
}

/** A Boolean as a condition. Unless it must be exact, a part that cannot be pushed is taken to hold, or not to. */
export function conditionOf(bound: Bound, precision: Precision, terms: Terms): Sql {
  if (precision === "exact") return limited(exactly(bound, precision, terms));
  const made = tried(() => limited(exactly(bound, precision, terms)));
  return made instanceof Local ? (precision === "wider" ? TRUE : FALSE) : made;
}

function exactly(bound: Bound, precision: Precision, terms: Terms): Sql {
  terms.settings.run.tick(16);
  if (isKnown(bound)) return execute(bound, terms.settings.run) === true ? TRUE : FALSE;
  if (readsOf(bound).height > MOST.height) local("it nests too deeply");
  const opposite = precision === "exact" ? precision : precision === "wider" ? "narrower" : "wider";
  return match<Bound, Sql>(bound)
    .with({ op: P.union("and", "or") }, ({ op, operands }) =>
      junction(
        op === "and" ? "AND" : "OR",
        operands.map((each) => conditionOf(each, precision, terms)),
      ),
    )
    .with({ op: "not" }, ({ of }) => negated(conditionOf(of, opposite, terms)))
    .with({ op: P.union("variable", "key") }, ({ value }) => conditionOf(value, precision, terms))
    .with({ op: "chain" }, (chain) => compared(chain, precision, terms))
    .with({ op: "isnull" }, ({ of }) => (of.type.kind === "List" ? TRUE : isNull(of, terms)))
    .with({ op: "empty" }, ({ of }) => (of.type.kind === "List" ? negated(exists(terms.list(of))) : isNull(of, terms)))
    .with({ op: "truth" }, ({ of }) => truth(terms.term(of)))
    .otherwise(() => terms.scalar(bound).sql);
}

function isNull(of: Bound, terms: Terms): Sql {
  if (of.op === "property") {
    const { alias, guard } = terms.entity(of.of);
    return junction("OR", [sql`${rawColumn(alias, of.property)} IS NULL`, negated(guard)]);
  }
  return negated(isFilled(terms.term(of)));
}

function truth(term: Term): Sql {
  if (term.kind !== "scalar") return term.kind === "list" ? exists(term) : term.present;
  if (term.type.kind === "Text") return sql`length(${term.sql}) > 0`;
  return isNumeric(term.type) ? sql`${term.sql} <> 0` : isFilled(term);
}

function compared({ first, rest }: BoundOf<"chain">, precision: Precision, terms: Terms): Sql {
  const { settings } = terms;
  const { operator, operand } = rest.at(-1)!;
  const left: Bound =
    rest.length > 1 ? { op: "chain", first, rest: rest.slice(0, -1), type: rest.at(-2)!.type } : first;
  const anyOf = (list: Bound, test: (element: Term, precision: Precision) => Sql): Sql => {
    if (list.op === "set")
      return junction(
        "OR",
        list.operands.map((each) => test(terms.term(each), precision)),
      );
    const rows = terms.list(list);
    return exists(rows, test(rows.element, precision));
  };
  if (operator.endsWith("matches") && [left, operand].some(isList)) {
    const [values, search] = isList(left) ? [left, operand] : [operand, left];
    if (search.type.kind !== "Text") local("matches is pushed only for text and a constant");
    const texts =
      values.op === "set"
        ? {
            ...values,
            operands: values.operands
              .map(unwidened)
              .filter(({ type }) => !isScalar(type) || /Text|Mixed/.test(type.kind)),
          }
        : values;
    return anyOf(texts, (element, each) => comparison(operator, element, terms.term(search), each, settings));
  }
  if (!/^(?:cs_)?in$/.test(operator))
    return comparison(operator, terms.term(left), terms.term(operand), precision, settings);
  const [sought, equals] = [terms.term(left), operator.replace("in", "=")];
  if (!isList(operand)) return comparison(equals, sought, terms.term(operand), precision, settings);
  if (!isKnown(operand)) return anyOf(operand, (element, each) => comparison(equals, sought, element, each, settings));
  const held: Type = elementOf(operand.type);
  if (sought.kind !== "scalar" || !isScalar(held) || held.kind === "Mixed")
    return local("its set has values of more than one type");
  return membership(sought, (execute(operand, settings.run) ?? []) as unknown[], held, equals !== "=", settings);
}

const isList = ({ type }: Bound): boolean => type.kind === "List";

const unwidened = (bound: Bound): Bound => (bound.op === "widen" ? bound.of : bound);
