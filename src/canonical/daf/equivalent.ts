import { match } from "ts-pattern";
import { phrasesOf } from "../../ast/daf/constructors.js";
import type { OperationNode, Operator, Query } from "../../ast/daf/nodes.js";
import type { LookupPhrase, MaskPhrase, Start, Step } from "../../ast/daf/phrases.js";
import { backslashed } from "./escape.js";
import { printOperator } from "./print.js";

/**
 * Whether two queries must give the same result on any data. It sees past spelling, the order of mask terms that
 * commute, a `=@` that only says what is implied, the two places of a group's default, the two ways to pick an entry
 * of a vector, and `Median` for `Quantile p 0.5`.
 */
export function equivalent(a: Query, b: Query): boolean {
  return keyOf(a) === keyOf(b);
}

function keyOf(query: Query): string {
  const { start, steps } = phrasesOf(query);
  return joined(startKey(start), stepsKey(steps));
}

function joined(...parts: readonly (Operator | string | undefined)[]): string {
  return parts.flatMap((part) => (typeof part === "object" ? printOperator(part) : part || [])).join(" ");
}

function startKey(start: Start): string {
  return match(start)
    .with({ phrase: "names" }, ({ of, axes }) => joined(of, ...axes))
    .with({ phrase: "axis" }, ({ axis }) => joined(axis))
    .with({ phrase: "scalar" }, ({ property, ifMissing }) => joined(property, ifMissing))
    .with({ phrase: "entry" }, ({ property, ifMissing, picks }) =>
      joined(picks.length === 1 ? picks[0].axis : undefined, property, ifMissing, stepsKey(picks)),
    )
    .exhaustive();
}

function stepsKey(steps: readonly Step[]): string {
  return steps.map((step, i) => stepKey(step, steps[i - 1])).join(" ");
}

function stepKey(step: Step, before: Step | undefined): string {
  return match(step)
    .with({ phrase: "lookup" }, (lookup) => lookupKey(lookup, before))
    .with({ phrase: "asAxis" }, ({ asAxis }) => joined(asAxis))
    .with({ phrase: "mask" }, maskKey)
    .with({ phrase: "eltwise" }, ({ operation }) => joined(operation))
    .with({ phrase: "compare" }, ({ compare }) => joined(compare))
    .with({ phrase: "pick" }, ({ axis, entry }) => joined(axis, entry))
    .with({ phrase: "count" }, ({ key }) => `*(${stepsKey(key)})`)
    .with({ phrase: "reduce" }, ({ reduction, ifMissing }) => joined(asQuantile(reduction), ifMissing))
    .with({ phrase: "group" }, (group) =>
      joined(`/(${stepsKey(group.key)})`, asQuantile(group.reduction), group.ifMissing),
    )
    .with({ phrase: "matrix" }, (m) => joined(m.axis, `(${stepsKey(m.steps)})`, m.property, m.ifMissing))
    .exhaustive();
}

function lookupKey({ asAxis, ifNot, property, ifMissing, slice }: LookupPhrase, before: Step | undefined): string {
  const source = before?.phrase === "lookup" ? before.property.name : undefined;
  const isImplied =
    source !== undefined && (asAxis?.name === undefined || (asAxis.name === source && !source.includes(".")));
  const axis = slice?.phrase === "pick" ? slice.axis : undefined;
  const name = `${slice ? "::" : ":"} ${backslashed(property.name)}`;
  return joined(isImplied ? undefined : asAxis, ifNot, name, ifMissing, axis, slice?.entry);
}

/** Terms combine left to right, so those commute that one operator joins in a row. The first belongs to the first row. */
function maskKey({ terms }: MaskPhrase): string {
  const rows: { operator: string; keys: string[] }[] = [];
  terms.forEach(({ node, sub }, i) => {
    const operator = (i === 0 ? (terms[1]?.node ?? node) : node).type;
    if (rows.at(-1)?.operator !== operator) rows.push({ operator, keys: [] });
    rows.at(-1)!.keys.push(`${node.negated ? "!" : ""}(${stepsKey(sub)})`);
  });
  return `[${rows.map(({ operator, keys }) => operator + keys.sort().join("")).join(" ")}]`;
}

function asQuantile(reduction: OperationNode): OperationNode {
  if (reduction.name !== "Median") return reduction;
  return { ...reduction, name: "Quantile", parameters: [...reduction.parameters, { name: "p", value: "0.5" }] };
}
