import type { Expression, FormattedNode, Piece } from "../../ast/qql/nodes.js";
import { escaped, type Setting, settingOf } from "../../ast/qql/strings.js";

/** In the text of a hole: a nested double-quoted string, a single-quoted one, or a brace. */
const HOLE_PARTS = /@"[^"]*(?:""[^"]*)*"|"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'|["{}]/gs;
const FORMAT_PARTS = /'[^']*'|["{}]/g;

/** A double-quoted string. The expressions in its holes are normalized like any other. */
export function printFormatted({ pieces, verbatim }: FormattedNode, print: (value: Expression) => string): string {
  const protect = (part: string): string => {
    if (verbatim) return part.replace(part[0] === "'" ? /"/g : /["{}]/g, "$&$&");
    return part.replace(part[0] === "'" ? /"|(?<=\\)[{}]/g : /["{}]/g, "\\$&");
  };
  const printPiece = (piece: Piece, setting: Setting): string => {
    if (piece.type === "constant") {
      return verbatim ? piece.value.replace(/["{}<>]/g, "$&$&") : (piece.spelling ?? escaped(piece.value, setting));
    }
    if (piece.type === "hole") {
      const format = piece.format === undefined ? "" : `:${piece.format.replace(FORMAT_PARTS, protect)}`;
      return `{${print(piece.value).replace(HOLE_PARTS, protect)}${format}}`;
    }
    const { parts } = piece;
    return `<${parts.map((part, i) => part.map((each, j) => printPiece(each, settingOf(parts, i, j))).join("")).join("??")}>`;
  };
  return `${verbatim ? "@" : ""}"${pieces.map((piece) => printPiece(piece, "plain")).join("")}"`;
}
