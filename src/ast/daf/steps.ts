/** The steps of a vector. Each is greedy, and belongs to the innermost open sub-query. */
import type { MaskNode, OperationNode, PropertyNode } from "./nodes.js";
import type { GroupPhrase, LookupPhrase, MaskPhrase, PickPhrase, Step, Sub } from "./phrases.js";
import type { OperatorReader } from "./reader.js";
import { SYMBOLS } from "./symbols.js";

/** {step}. Among the steps of a matrix's columns, `::` is left for the lookup of the matrix. */
export function readSteps(reader: OperatorReader, ofColumns = false): Step[] {
  const steps: Step[] = [];
  for (let step = readStep(reader, ofColumns); step; step = readStep(reader, ofColumns)) steps.push(step);
  return steps;
}

/** step = lookup | mask | elt | cmp | as | "/" sub ">>" OP [dflt] */
export function readStep(reader: OperatorReader, ofColumns = false): Step | undefined {
  const step = readElementStep(reader, ofColumns) ?? readMask(reader) ?? readGroup(reader, "groupBy", "reduce");
  const asAxis = step ? undefined : reader.take("asAxis");
  return asAxis ? { phrase: "asAxis", asAxis } : step;
}

/** lookup | elt | cmp: the steps that a matrix has too. */
export function readElementStep(reader: OperatorReader, ofColumns = false): Step | undefined {
  const compare = reader.take("compare");
  if (compare) return { phrase: "compare", compare };
  return readEltwise(reader) ?? readLookup(reader, ofColumns);
}

/** elt = "%" OP */
export function readEltwise(reader: OperatorReader): Step | undefined {
  const operation = reader.take("eltwise");
  return operation && { phrase: "eltwise", operation };
}

/** lookup = [as] ["??" [VALUE]] ( ":" NAME [dflt] | "::" NAME [dflt] slice ) */
function readLookup(reader: OperatorReader, ofColumns: boolean): LookupPhrase | undefined {
  const start = reader.index;
  const asAxis = reader.take("asAxis");
  const ifNot = reader.take("ifNot");
  const property = reader.take("lookupVector") ?? (ofColumns ? undefined : reader.take("lookupMatrix"));
  if (!property) {
    if (ifNot)
      throw reader.expected(`a lookup after "??"`, `"??" goes before the lookup of a chain: : type ?? : color`);
    reader.index = start;
    return undefined;
  }
  const ifMissing = reader.take("ifMissing");
  const isMatrix = property.type === "lookupMatrix";
  const slice = isMatrix ? readSlice(reader) : undefined;
  if (isMatrix && !slice) {
    throw reader.expected(
      `"@ axis = entry", "@|" or "@-" to slice the matrix`,
      "a whole matrix is @ rows @ columns :: name",
    );
  }
  return { phrase: "lookup", asAxis, ifNot, property, ifMissing, slice };
}

/** slice = pick | "@|" ENTRY | "@-" ENTRY */
function readSlice(reader: OperatorReader): LookupPhrase["slice"] {
  const entry = reader.take("squareColumnIs", "squareRowIs");
  return entry ? { phrase: "square", entry } : readPick(reader);
}

/** pick = "@" NAME "=" ENTRY */
export function readPick(reader: OperatorReader): PickPhrase | undefined {
  const entry = reader.peek(1);
  const axis = entry?.type === "compare" && entry.operator === "=" && reader.take("axis");
  return axis ? { phrase: "pick", axis, entry: reader.take("compare")! } : undefined;
}

/** sub = NAME [dflt] [slice] {step}, where the name came with the operator that opens it. */
export function readSub(reader: OperatorReader, property: PropertyNode | MaskNode): Sub {
  return reader.nested(() => {
    const ifMissing = reader.take("ifMissing");
    const slice = readSlice(reader);
    return [
      { phrase: "lookup", asAxis: undefined, ifNot: undefined, property, ifMissing, slice },
      ...readSteps(reader),
    ];
  });
}

/** mask = "[" ["!"] sub { ("&" | "|" | "^") ["!"] sub } "]" */
function readMask(reader: OperatorReader): MaskPhrase | undefined {
  const terms = [];
  for (let node = reader.take("beginMask"); node; node = reader.take("andMask", "orMask", "xorMask")) {
    terms.push({ node, sub: readSub(reader, node) });
  }
  if (terms.length === 0) return undefined;
  if (!reader.take("endMask"))
    throw reader.expected(
      `"]" to close the mask`,
      undefined,
      `"||" gives a default; for either of two terms, write one "|"`,
    );
  return { phrase: "mask", terms };
}

/** group = "/" sub ">>" OP [dflt], and likewise for rows and columns. After `=@`, the default may come first. */
export function readGroup(
  reader: OperatorReader,
  opener: PropertyNode["type"],
  closer: OperationNode["type"],
): GroupPhrase | undefined {
  const property = reader.take(opener);
  if (!property) return undefined;
  const key = readSub(reader, property);
  const early = reader.at("asAxis", -1) ? reader.take("ifMissing") : undefined;
  const reduction = reader.take(closer);
  if (!reduction) throw reader.expected(`"${SYMBOLS[closer]}" and a reduction to close "${SYMBOLS[opener]}"`);
  return { phrase: "group", key, reduction, ifMissing: early ?? reader.take("ifMissing") };
}
