/** Groups operators into phrases, by recursive descent. The parser and the builder both go through it. */
import type { Kind, OperationNode, Operator } from "./nodes.js";
import type { EntryPhrase, NamesPhrase, Phrases, Start, Step } from "./phrases.js";
import { OperatorReader, type Written } from "./reader.js";
import { readElementStep, readEltwise, readGroup, readPick, readStep, readSteps, readSub } from "./steps.js";

/** A step, and the kind of value that it leaves. */
type Move = readonly [Step, Kind] | undefined;

const NEXT_MOVE: Readonly<Record<Kind, (reader: OperatorReader) => Move>> = {
  names: () => undefined,
  scalar: (reader) => leaving("scalar", readEltwise(reader)),
  vector: readVectorMove,
  matrix: readMatrixMove,
};

const MAY_FOLLOW: Readonly<Record<Kind, string>> = {
  names: `nothing after "?"`,
  scalar: `nothing but "%" after a scalar`,
  vector: "an operator that applies to a vector",
  matrix: "an operator that applies to a matrix",
};

/** query = names | scalar | vector | matrix. Throws if the operators are no whole query. */
export function readPhrases(operators: readonly Operator[], written?: Written): Phrases {
  const reader = new OperatorReader(operators, written);
  const start = readStart(reader);
  const steps: Step[] = [];
  let kind: Kind = start.phrase === "axis" ? "vector" : start.phrase === "names" ? "names" : "scalar";
  for (let move = NEXT_MOVE[kind](reader); move; move = NEXT_MOVE[kind](reader)) {
    steps.push(move[0]);
    kind = move[1];
  }
  if (reader.peek()) throw reader.expected(MAY_FOLLOW[kind]);
  return { kind, start, steps };
}

function readStart(reader: OperatorReader): Start {
  const start = readNames(reader) ?? readEntry(reader);
  if (start) return start;
  const axis = reader.take("axis");
  if (axis) return { phrase: "axis", axis };
  const property = reader.take("lookupScalar");
  if (property) return { phrase: "scalar", property, ifMissing: reader.take("ifMissing") };
  throw reader.expected(`"@ axis" or ". scalar" to start the query`);
}

const AXES_BEFORE_NAMES = { scalars: 0, axes: 0, vectors: 1, matrices: 2 };

/** names = "." "?" | "@" "?" | axis ":" "?" | axis axis "::" "?" */
function readNames(reader: OperatorReader): NamesPhrase | undefined {
  let count = 0;
  while (reader.at("axis", count)) count++;
  const names = reader.peek(count);
  if (names?.type !== "names" || AXES_BEFORE_NAMES[names.of] !== count) return undefined;
  const axes = Array.from({ length: count }, () => reader.take("axis")!);
  reader.take("names");
  return { phrase: "names", of: names.of, axes };
}

/** entry = ":" NAME [dflt] pick | "::" NAME [dflt] pick pick */
function readEntry(reader: OperatorReader): EntryPhrase | undefined {
  const property = reader.take("lookupVector", "lookupMatrix");
  if (!property) return undefined;
  const ifMissing = reader.take("ifMissing");
  const pick = () => {
    const found = readPick(reader);
    if (!found) throw reader.expected(`"@ axis = entry"`, "for all the entries, start with the axis: @ cell : age");
    return found;
  };
  return {
    phrase: "entry",
    property,
    ifMissing,
    picks: property.type === "lookupVector" ? [pick()] : [pick(), pick()],
  };
}

function readVectorMove(reader: OperatorReader): Move {
  return (
    leaving("vector", readStep(reader)) ??
    leaving("scalar", readReduce(reader, "reduce") ?? readPick(reader)) ??
    leaving("matrix", readColumns(reader) ?? readCount(reader))
  );
}

/** mstep = lookup | elt | cmp | "-/" sub ">-" OP [dflt] | "|/" sub ">|" OP [dflt] */
function readMatrixMove(reader: OperatorReader): Move {
  const step =
    readElementStep(reader) ??
    readGroup(reader, "groupRowsBy", "reduceToRow") ??
    readGroup(reader, "groupColumnsBy", "reduceToColumn");
  return (
    leaving("matrix", step) ??
    leaving("vector", readReduce(reader, "reduceToRow", "reduceToColumn") ?? readPick(reader)) ??
    leaving("scalar", readReduce(reader, "reduce"))
  );
}

/** columns = axis {step} "::" NAME [dflt] */
function readColumns(reader: OperatorReader): Step | undefined {
  const axis = reader.take("axis");
  if (!axis) return undefined;
  const steps = readSteps(reader, true);
  const property = reader.take("lookupMatrix");
  if (!property) throw reader.expected(`"::" and a matrix after two axes`);
  return { phrase: "matrix", axis, steps, property, ifMissing: reader.take("ifMissing") };
}

/** count = "*" sub, which only the end of the query, ">-", ">|", "-/" or "|/" closes. */
function readCount(reader: OperatorReader): Step | undefined {
  const property = reader.take("countBy");
  if (!property) return undefined;
  const key = readSub(reader, property);
  const closer = reader.peek()?.type;
  if (closer && !["reduceToRow", "reduceToColumn", "groupRowsBy", "groupColumnsBy"].includes(closer)) {
    const hint = closer === "reduce" ? "to total the counts, write >- Sum >> Sum" : undefined;
    throw reader.expected(`">-", ">|", "-/", "|/" or the end of the query after "*"`, hint);
  }
  return { phrase: "count", key };
}

/** reduce = (">>" | ">-" | ">|") OP [dflt] */
function readReduce(reader: OperatorReader, ...types: OperationNode["type"][]): Step | undefined {
  const reduction = reader.take(...types);
  return reduction && { phrase: "reduce", reduction, ifMissing: reader.take("ifMissing") };
}

function leaving(kind: Kind, step: Step | undefined): Move {
  return step && [step, kind];
}
