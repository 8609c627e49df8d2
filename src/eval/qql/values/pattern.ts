/** The patterns of `matchesregex`: the subset of .NET's that the handbook lists. */
import { QueryError } from "../../../core/error.js";
import { quoted } from "../../../core/text.js";

/** The inside of a character group for each class escape. As in .NET, a word has letters of any script. */
const CLASSES: Readonly<Record<string, string>> = {
  w: String.raw`\p{L}\p{Mn}\p{Nd}\p{Pc}`,
  W: String.raw`\p{Mc}\p{Me}\p{Nl}\p{No}\p{Pd}\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{Po}\p{S}\p{Z}\p{C}`,
};

const PIECE = /\\.?|\[\^?\]?(?:[^\]\\]|\\.){0,9999}\]|\(\?|(?:[*+?]|\{\d+(?:,\d*)?\})[?+]?|./gsu;

/** The same pattern in RE2's syntax. What the handbook does not list is refused. */
export function translatePattern(pattern: string): string {
  const refuse = (piece: string): never => {
    throw new QueryError("value", `bad regular expression ${quoted(pattern)}: QQL has no ${piece}`, {
      hint: String.raw`it has [ ] . ^ $ \d \D \w \W \s \S \n \r \t ( ) | * + ? and {n,m}`,
    });
  };
  const translateEscape = (piece: string): string => {
    const character = piece.slice(1);
    if (/^[wW]$/.test(character)) return CLASSES[character]!;
    if (/^[dDsSnrt]$/.test(character)) return piece;
    return /^[\p{L}\p{N}]?$/u.test(character) ? refuse(piece) : `\\x{${character.codePointAt(0)!.toString(16)}}`;
  };
  return pattern.replace(PIECE, (piece) => {
    if (piece.startsWith("\\")) return `[${translateEscape(piece)}]`;
    if (piece === "[") return refuse("[ without ]");
    if (piece.startsWith("[")) {
      return `[${piece.slice(1).replace(/\\.|\[/gsu, (inner) => (inner === "[" ? "\\[" : translateEscape(inner)))}`;
    }
    return /^.+[?+]$/.test(piece) ? refuse(piece) : piece;
  });
}
