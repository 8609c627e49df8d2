/** The patterns of `matchesregex`: the subset of .NET's that the handbook lists. */
import type { Budget } from "../../../core/budget.js";
import { QueryError } from "../../../core/error.js";
import { compileRegex, type TextTest } from "../../../core/regex.js";
import { quoted } from "../../../core/text.js";

/** The inside of a character group for each class escape. As in .NET, they hold the characters of any script. */
const CLASSES: Readonly<Record<string, string>> = {
  d: String.raw`\p{Nd}`,
  D: String.raw`\P{Nd}`,
  s: String.raw`\s\v\x85\p{Z}`,
  S: String.raw`\x00-\x08\x0e-\x1f!-\x84\x86-\x9f\xa1-\x{167f}\x{1681}-\x{1fff}\x{200b}-\x{2027}\x{202a}-\x{202e}\x{2030}-\x{205e}\x{2060}-\x{2fff}\x{3001}-\x{10ffff}`,
  w: String.raw`\p{L}\p{Mn}\p{Nd}\p{Pc}`,
  W: String.raw`\p{Mc}\p{Me}\p{Nl}\p{No}\p{Pd}\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{Po}\p{S}\p{Z}\p{C}`,
};

const PIECE = /\\.?|\[\^?\]?(?:[^\]\\]|\\.){0,9999}\]|\(\?|(?:[*+?]|\{\d+(?:,\d*)?\})[?+]?|./gsu;

/** An error quotes the pattern as it was written, and not its translation. */
export function compilePattern(pattern: string, isSensitive: boolean, budget: Budget): TextTest {
  const translated = translatePattern(pattern);
  try {
    return compileRegex(translated, budget, { ignoreCase: !isSensitive });
  } catch (thrown) {
    if (!(thrown instanceof QueryError) || thrown.code !== "value" || translated === pattern) throw thrown;
    const [, problem = ""] = thrown.message.split(`${quoted(translated)}: `);
    throw new QueryError("value", `bad regular expression ${quoted(pattern)}: ${problem.replace(/: `.*/s, "")}`);
  }
}

/** The same pattern in RE2's syntax. What the handbook does not list is refused. */
function translatePattern(pattern: string): string {
  const refuse = (piece: string): never => {
    throw new QueryError("value", `bad regular expression ${quoted(pattern)}: QQL has no ${piece}`, {
      hint: String.raw`it has [ ] . ^ $ \d \D \w \W \s \S \n \r \t ( ) | * + ? and {n,m}`,
    });
  };
  const translateEscape = (piece: string): string => {
    const character = piece.slice(1);
    if (/^[dDsSwW]$/.test(character)) return CLASSES[character]!;
    if (/^[nrt]$/.test(character)) return piece;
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
