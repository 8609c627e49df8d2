/** Double-quoted strings. */
import type { FormattedNode, NodeOf, Piece } from "../../../ast/qql/nodes.js";
import { errorAt, within } from "../../../ast/spans.js";
import { type Bound, constant, type FormattingPiece } from "../bound.js";
import { isScalar, TEXT, typeName } from "../types.js";
import { formatter } from "../values/convert.js";
import { convert } from "./library.js";
import type { Place } from "./place.js";

export function bindFormatted(node: FormattedNode, place: Place): Bound {
  const pieces = node.pieces.map((piece) => bindPiece(piece, place));
  if (pieces.every((piece) => typeof piece === "string")) return constant(pieces.join(""), TEXT);
  return {
    op: "concatenate",
    operands: pieces.map((piece) => (typeof piece === "string" ? constant(piece, TEXT) : piece)),
    type: TEXT,
    at: node,
  };
}

function bindPiece(piece: Piece, place: Place): FormattingPiece {
  if (piece.type === "constant") return piece.value;
  if (piece.type === "hole") return bindHole(piece, place);
  return {
    op: "formattingGroup",
    parts: piece.parts.map((part) => part.map((each) => bindPiece(each, place))),
    type: TEXT,
  };
}

function bindHole({ value, format: own }: NodeOf<"hole">, place: Place): Bound {
  const { bound, format: usual } = place.binder.expression(value, place);
  if (!isScalar(bound.type)) throw errorAt(value, "type", `a hole takes a scalar, and this is ${typeName(bound.type)}`);
  const format = own ?? usual;
  if (!format) return convert(bound, TEXT);
  within(value, () => formatter(bound.type, format));
  return {
    op: "chain",
    first: bound,
    rest: [{ operator: "formattedas", operand: constant(format, TEXT), type: TEXT }],
    type: TEXT,
    at: value,
  };
}
